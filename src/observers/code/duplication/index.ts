import scales from "../../../../calibration/code.json";
import { locationsOf, type Location, type Measurement } from "../../../model/finding.js";
import type { Observer } from "../../../model/observer.js";
import { MIN_CLONE_TOKENS } from "../../../model/prints.js";
import type { Project } from "../../../model/project.js";
import type { Floors } from "../../../model/settings.js";
import { count } from "../../../model/words.js";
import { atFunction } from "../../sections.js";
import type { CloneGroup, Copy } from "./clones/candidates.js";
import { editsSection } from "./clones/edited.js";
import { cloneGroups } from "./clones/groups.js";
import { reachesCopy } from "./clones/reach.js";
import { isOldCopy, isPastedFunction, regrouped } from "./regrouping.js";
import { onlyDiverged } from "./diverging.js";
import { maxSeverityOf, PASTED_FUNCTION, scoreOf, SUBSTANTIAL_TOKENS, weightOf } from "./severity.js";

function measure(group: CloneGroup, key: string, project: Project, floors: Floors): Measurement {
  const locate = (copy: Copy): Location => atFunction(project.code[copy.file]!.path, copy);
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
    maxSeverity: maxSeverityOf(group, floors),
    weight: weightOf(group),
    fingerprint: (group.hash >>> 0).toString(36),
  };
}

/** A group is named after the function of its first copy, and numbered if another starts there too. */
function observe(project: Project, floorsOf: (scale: string) => Floors): Measurement[] {
  const floors = floorsOf("duplication");
  const seen = new Map<string, number>();
  const first = (group: CloneGroup): Copy => group.copies[0]!;
  return cloneGroups(project)
    .sort((a, b) => first(a).file - first(b).file || first(a).start - first(b).start)
    .map((group) => {
      const name = first(group).symbol ?? "";
      const ordinal = (seen.get(`${first(group).file} ${name}`) ?? 0) + 1;
      seen.set(`${first(group).file} ${name}`, ordinal);
      return measure(group, ordinal === 1 ? name : `${name}#${ordinal}`, project, floors);
    });
}

export const duplication: Observer = {
  metric: "duplication",
  family: "code",
  reads: ["code"],
  what: `A group of copies of ${MIN_CLONE_TOKENS} or more identical tokens, or of functions that are mostly the same around such a run, judged on tokens × extra copies.`,
  held: `short copies (under ${SUBSTANTIAL_TOKENS} tokens), forwarders and a little wiring are often an idiom`,
  why: "A fix made in one copy is easily missed in the others.",
  remedy:
    "Keep one copy as a function, or a method of a shared base, and call it from the other places. " +
    "Where the copies differ, make that a parameter, or report it if it is a fix that only one of them got. " +
    "Copies that are meant to part ways are for the team to accept.",
  task: {
    action: ([first]) => `merge the copies${first!.location.symbol ? ` of ${first!.location.symbol}` : ""}`,
    places: "copies",
  },
  reducible: true,
  scales: { duplication: scales.duplication },
  peers: true,
  observe,
  mayWorsen: reachesCopy,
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
  compare: {
    counts: ["copies"],
    cancelled: regrouped,
    isInherited: isOldCopy,
    isAlwaysTold: isPastedFunction,
    isUnfixed: onlyDiverged,
  },
  verify: async () => (await import("./verify.js")).rules,
};
