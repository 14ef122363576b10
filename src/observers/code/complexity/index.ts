import scales from "../../../../calibration/code.json";
import { groupBy } from "../../../model/collections.js";
import { isScored, NOTABLE, type Discount, type FunctionScore } from "../../../model/facts.js";
import type { Measurement } from "../../../model/finding.js";
import type { Observer, Samples } from "../../../model/observer.js";
import { namesOfFindings } from "../../../model/plan.js";
import type { CodeFile } from "../../../model/project.js";
import type { Floors } from "../../../model/settings.js";
import { percent } from "../../../model/words.js";
import { effectiveScores, maxSeverityOf, weightOf } from "../effort.js";
import { isSplitOff } from "../inherited.js";

/** A smaller share is left to `heal explain`: most Go and Rust functions have one. */
const NOTED_SHARE = 0.05;

function discountNote({ shape, share, cognitiveShare }: Discount): string {
  if (Math.max(share, cognitiveShare ?? 0) < NOTED_SHARE) return "";
  return ` (${percent(share)} off${cognitiveShare === undefined ? "" : " ccn"}: ${shape})`;
}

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
    summary: `ccn ${ccn}, cognitive ${cognitive}${discount ? discountNote(discount) : ""}`,
    values: { ccn, cognitive, nesting, ...discounted },
    scores,
    weight: weightOf(unit),
    fingerprint: (body >>> 0).toString(36),
  };
}

type Measurable = Pick<CodeFile, "path" | "digest" | "facts">;

/** Those that reach a lower floor. */
function measureFunctions(files: readonly Measurable[], floorsOf: (scale: string) => Floors): Measurement[] {
  const [ccn, cognitive] = [floorsOf("ccn"), floorsOf("cognitive")];
  const unitsOf = (file: Measurable): FunctionScore[] =>
    Math.min(ccn.ok, cognitive.ok) < NOTABLE ? file.facts().functions.filter(isScored) : file.digest.notable;
  return files.flatMap((file) =>
    unitsOf(file)
      .filter((unit) => unit.ccn >= ccn.ok || unit.cognitive >= cognitive.ok)
      .map((unit) =>
        Object.assign(measureFunction(file.path, unit), { maxSeverity: maxSeverityOf(unit, ccn, cognitive) }),
      ),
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
  what: "A function with many paths (ccn) or many nested decisions (cognitive), at the worse of the two.",
  held:
    "it is mild: High takes half of an upper floor or 5 levels of nesting, Critical takes 70% of one with half of " +
    "cognitive's, and no ccn is Critical whose paths take no effort to follow",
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
  compare: { ofFunction: true, counts: ["ccn", "cognitive"], isInherited: isSplitOff },
  verify: async () => (await import("./verify/index.js")).rules,
};
