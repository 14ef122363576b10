import scales from "../../../calibration/code.json";
import type { FunctionFacts } from "../../model/facts.js";
import { locationsOf, type Location, type Measurement } from "../../model/finding.js";
import type { Observer } from "../../model/observer.js";
import { extensionOf } from "../../model/paths.js";
import { MIN_CLONE_TOKENS } from "../../model/prints.js";
import type { Project } from "../../model/project.js";
import { count } from "../../model/words.js";
import { cloneGroups, wasteOf, type CloneGroup, type Copy } from "./clones/groups.js";

/** A few lines that many functions open with are an idiom more often than a hazard. */
const IDIOM_TOKENS = 75;

/** A pasted function is no idiom, and calling the first is all the fix takes, so it scores at least this. */
const PASTED_FUNCTION = scales.duplication.reference.p75;
/** Of a function's tokens. The rest allows for another name. */
const WHOLE_SHARE = 0.9;

function holdsFunction(project: Project, { file, start }: Copy, length: number): boolean {
  const source = project.code[file]!;
  const isHeld = ({ kind, tokens: [from, to] }: FunctionFacts): boolean => {
    const overlap = Math.min(to, start + length) - Math.max(from, start);
    return (kind === "function" || kind === "method") && overlap >= Math.max(IDIOM_TOKENS, WHOLE_SHARE * (to - from));
  };
  const key = `${source.blob}${extensionOf(source.path)} ${start} ${length}`;
  return project.memo<boolean>("pasted-functions").get(key, () => source.facts().functions.some(isHeld));
}

function scoreOf(group: CloneGroup, project: Project): number {
  const waste = wasteOf(group);
  if (waste >= PASTED_FUNCTION || group.tokens < IDIOM_TOKENS) return waste;
  return group.copies.every((copy) => holdsFunction(project, copy, group.tokens)) ? PASTED_FUNCTION : waste;
}

function measure(group: CloneGroup, key: string, project: Project): Measurement {
  const locate = ({ file, line, endLine, symbol }: Copy): Location => ({
    file: project.code[file]!.path,
    line,
    end_line: endLine,
    symbol,
  });
  const [location, ...related] = group.copies.map(locate) as [Location, ...Location[]];
  const [copies, lines] = [group.copies.length, location.end_line - location.line + 1];
  return {
    key,
    location,
    related,
    summary: `${copies} copies of ${count(lines, "line")} (${count(group.tokens, "token")})`,
    values: { tokens: group.tokens, copies, lines },
    scores: { duplication: scoreOf(group, project) },
    ...(group.tokens < IDIOM_TOKENS && { maxSeverity: "high" }),
    fingerprint: (group.hash >>> 0).toString(36),
  };
}

/** A group is named after the function of its first copy, and numbered if another starts there too. */
function observe(project: Project): Measurement[] {
  const seen = new Map<string, number>();
  const first = (group: CloneGroup): Copy => group.copies[0]!;
  return cloneGroups(project)
    .sort((a, b) => first(a).file - first(b).file || first(a).start - first(b).start)
    .map((group) => {
      const name = first(group).symbol ?? "";
      const ordinal = (seen.get(`${first(group).file} ${name}`) ?? 0) + 1;
      seen.set(`${first(group).file} ${name}`, ordinal);
      return measure(group, ordinal === 1 ? name : `${name}#${ordinal}`, project);
    });
}

export const duplication: Observer = {
  metric: "duplication",
  family: "code",
  what: `A group of copies of ${MIN_CLONE_TOKENS} or more identical tokens, judged on tokens × extra copies.`,
  held: `copies of under ${IDIOM_TOKENS} tokens are usually an idiom`,
  why: "A fix made in one copy is easily missed in the others.",
  remedy:
    "Keep one copy as a function, or a method of a shared base, and call it from the other places. " +
    "If the copies are meant to part ways, accept the finding instead.",
  scales: { duplication: scales.duplication },
  peers: true,
  structural: true,
  observe,
  explain(finding, { history }) {
    const describe = ({ file, symbol }: Location): string =>
      `${symbol ?? "outside any function"}, ${count(history.countOf(file), "commit")} to its file`;
    return [
      { title: "Copies", rows: locationsOf(finding).map((location) => ({ text: describe(location), location })) },
    ];
  },
};
