import scales from "../../../calibration/code.json";
import type { FunctionFacts } from "../../model/facts.js";
import { locationsOf, type Location, type Measurement } from "../../model/finding.js";
import type { Observer } from "../../model/observer.js";
import { extensionOf } from "../../model/paths.js";
import { MIN_CLONE_TOKENS } from "../../model/prints.js";
import type { Project } from "../../model/project.js";
import { count } from "../../model/words.js";
import type { CloneGroup, Copy } from "./clones/candidates.js";
import { cloneGroups, wasteOf } from "./clones/groups.js";
import { editsSection } from "./clones/edits.js";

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
  return group.edited || group.copies.every((copy) => holdsFunction(project, copy, group.tokens))
    ? PASTED_FUNCTION
    : waste;
}

/** A shorter copy is often an idiom too. */
const SUBSTANTIAL_TOKENS = 100;
/** A loop around a check, and a little more. */
const FULL_LOGIC = 4;
/** Copied logic is a surer finding than a function of the same size on its ladder, and copied wiring is not. */
const WEIGHTS = { wiring: 1, logic: 6 };

function standingOf({ tokens, logic }: CloneGroup): Pick<Measurement, "maxSeverity" | "weight"> {
  if (tokens < IDIOM_TOKENS) return { maxSeverity: "medium", weight: WEIGHTS.wiring / 2 };
  const weight = WEIGHTS.wiring + (WEIGHTS.logic - WEIGHTS.wiring) * Math.min(1, logic / FULL_LOGIC);
  return { maxSeverity: tokens < SUBSTANTIAL_TOKENS ? "high" : "critical", weight };
}

function measure(group: CloneGroup, key: string, project: Project): Measurement {
  const locate = ({ file, line, endLine, symbol }: Copy): Location => ({
    file: project.code[file]!.path,
    line,
    end_line: endLine,
    symbol,
  });
  const [location, ...related] = group.copies.map(locate) as [Location, ...Location[]];
  const { tokens, edited } = group;
  const [copies, lines] = [group.copies.length, location.end_line - location.line + 1];
  return {
    key,
    location,
    related,
    summary: edited
      ? `${copies} edited copies of ${count(lines, "line")} (${count(tokens, "token")} shared)`
      : `${copies} copies of ${count(lines, "line")} (${count(tokens, "token")})`,
    values: { tokens, copies, lines, edited },
    scores: { duplication: scoreOf(group, project) },
    ...standingOf(group),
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
  what: `A group of copies of ${MIN_CLONE_TOKENS} or more identical tokens, or of functions that are mostly the same around such a run, judged on tokens × extra copies.`,
  held: `copies of under ${SUBSTANTIAL_TOKENS} tokens are often an idiom, and those under ${IDIOM_TOKENS} usually`,
  why: "A fix made in one copy is easily missed in the others.",
  remedy:
    "Keep one copy as a function, or a method of a shared base, and call it from the other places. " +
    "Where the copies differ, make that a parameter, or report it if it is a fix that only one of them got. " +
    "Copies that are meant to part ways are for the team to accept.",
  scales: { duplication: scales.duplication },
  peers: true,
  structural: true,
  observe,
  explain(finding, project) {
    const describe = ({ file, symbol }: Location): string =>
      `${symbol ?? "outside any function"}, ${count(project.history.countOf(file), "commit")} to its file`;
    const places = locationsOf(finding);
    const isRaised = finding.scores.duplication! > Number(finding.values.tokens) * (places.length - 1);
    const raised = isRaised ? [{ text: `whole functions score at least ${PASTED_FUNCTION}, however short` }] : [];
    return [
      { title: "Copies", rows: [...places.map((location) => ({ text: describe(location), location })), ...raised] },
      ...(finding.values.edited ? editsSection(places, project) : []),
    ];
  },
};
