import scales from "../../../calibration/code.json";
import { locationsOf, type Location, type Measurement } from "../../model/finding.js";
import type { Observer } from "../../model/observer.js";
import { MIN_CLONE_TOKENS } from "../../model/prints.js";
import type { Project } from "../../model/project.js";
import { count } from "../../model/words.js";
import { cloneGroups, wasteOf, type CloneGroup, type Copy } from "./clones/groups.js";

/** A few lines that many functions open with are an idiom more often than a hazard. */
const IDIOM_TOKENS = 75;

function measure(group: CloneGroup, key: string, { code }: Project): Measurement {
  const locate = ({ file, line, endLine, symbol }: Copy): Location => ({
    file: code[file]!.path,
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
    scores: { duplication: wasteOf(group) },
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
