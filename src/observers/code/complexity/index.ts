import scales from "../../../../calibration/code.json";
import { groupBy } from "../../../model/collections.js";
import { isScored, NOTABLE, type FunctionScore, type PathScores } from "../../../model/facts.js";
import type { Measurement } from "../../../model/finding.js";
import type { Observer, Samples } from "../../../model/observer.js";
import { namesOfFindings } from "../../../model/plan.js";
import type { CodeFile } from "../../../model/project.js";
import type { Floors } from "../../../model/settings.js";
import { effectiveScores } from "../effort.js";
import { isSplitOff } from "../inherited.js";

/** In tokens. The same decisions are harder to follow over a longer body. */
const USUAL_LENGTH = 400;

export function measureFunction(file: string, unit: FunctionScore): Measurement {
  const { key, symbol, line, endLine, ccn, cognitive, nesting, discount, body } = unit;
  const scores = effectiveScores(unit);
  const discounted = discount && {
    effective_ccn: scores.ccn,
    effective_cognitive: scores.cognitive,
    discount: discount.share,
    discount_reason: discount.shape,
  };
  return {
    key,
    location: { file, line, end_line: endLine, symbol },
    summary: `ccn ${ccn}, cognitive ${cognitive}`,
    values: { ccn, cognitive, nesting, ...discounted },
    scores,
    weight: Math.sqrt((unit.length || USUAL_LENGTH) / USUAL_LENGTH),
    fingerprint: (body >>> 0).toString(36),
  };
}

type Measurable = Pick<CodeFile, "path" | "digest" | "facts">;

/** Those whose raw scores reach a lower floor, whether or not they rank above Ok. */
function measureFunctions(files: readonly Measurable[], floorsOf: (scale: string) => Floors): Measurement[] {
  const [ccn, cognitive] = [floorsOf("ccn"), floorsOf("cognitive")];
  const unitsOf = (file: Measurable): FunctionScore[] =>
    Math.min(ccn.ok, cognitive.ok) < NOTABLE ? file.facts().functions.filter(isScored) : file.digest.notable;
  return files.flatMap((file) =>
    unitsOf(file)
      .filter((unit) => unit.ccn >= ccn.ok || unit.cognitive >= cognitive.ok)
      .map((unit) => measureFunction(file.path, unit)),
  );
}

function samplesIn(workspace: string, files: readonly CodeFile[]): Samples[] {
  const [ccn, cognitive]: [number[], number[]] = [[], []];
  for (const { digest } of files) digest.samples.forEach((value, at) => (at % 2 === 0 ? ccn : cognitive).push(value));
  return [
    { scale: "ccn", workspace, values: ccn },
    { scale: "cognitive", workspace, values: cognitive },
  ];
}

export const complexity: Observer = {
  metric: "complexity",
  family: "code",
  reads: ["file"],
  drift: { scale: "ccn", counts: "functions" },
  what: "A function whose nested decisions cost much to read (cognitive), or that has very many paths (ccn).",
  held: "many paths alone, with little nesting, are at most High",
  why: "Each path needs a test, and each level of nesting is one more condition to hold in mind while changing it.",
  remedy:
    "Return early to flatten the nesting, extract each costly block whole into a function named for what it does, " +
    "and turn a chain that only picks values into a table.",
  task: { action: (findings) => `simplify ${namesOfFindings(findings, "function")}` },
  reducible: true,
  scales: { ccn: scales.ccn, cognitive: scales.cognitive },
  observe: ({ code }, floorsOf) => measureFunctions(code, floorsOf),
  samples: ({ code }) =>
    [...groupBy(code, (file) => file.workspace)].flatMap(([name, files]) => samplesIn(name, files)),
  measureFunction,
  async restate(acceptance, { fingerprint, scores }, project) {
    if (fingerprint === acceptance.fingerprint) return scores;
    const key = `${acceptance.id} ${acceptance.fingerprint} ${fingerprint} ${project.history.complete}`;
    const lookUp = async (): Promise<PathScores | null> =>
      (await import("./accepted.js")).scoresWhenAccepted(acceptance, project);
    return (await project.memo<PathScores | null>("accepted-scores").getAsync(key, lookUp)) ?? acceptance.ceiling;
  },
  compare: { ofFunction: true, counts: ["ccn", "cognitive"], isInherited: isSplitOff },
  verify: async () => (await import("./verify/index.js")).rules,
};
