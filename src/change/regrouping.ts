import { groupBy, sum } from "../model/collections.js";
import { locationsOf, type ChangedFinding, type Changes, type Finding } from "../model/finding.js";

// An edit in the middle of a long copy cuts it in two, and undoing the edit joins them. No code was copied or merged.

/** A few tokens beside the edit belong to neither piece. */
const SLACK = 0.1;

const filesOf = (finding: Finding): string => [...new Set(locationsOf(finding).map(({ file }) => file))].join("\0");

const wasteOf = ({ scores }: Pick<Finding, "scores">): number => scores.duplication ?? 0;

const byFiles = <T extends Finding>(findings: readonly T[]): Map<string, T[]> =>
  groupBy(
    findings.filter(({ metric }) => metric === "duplication"),
    filesOf,
  );

/** The pieces that other groups' change of size accounts for, and those groups too if the pieces are all of it. */
function accountedFor(changed: readonly ChangedFinding[], candidates: readonly Finding[]): Finding[] {
  const wholesIn = byFiles(changed);
  return [...byFiles(candidates)].flatMap(([files, pieces]) => {
    const wholes = wholesIn.get(files) ?? [];
    const change = sum(wholes.map((whole) => Math.abs(wasteOf(whole) - wasteOf(whole.before))));
    const total = sum(pieces.map(wasteOf));
    if (total > change * (1 + SLACK)) return [];
    return total >= change * (1 - SLACK) ? [...wholes, ...pieces] : pieces;
  });
}

/** Without the groups of copies that were only cut from another, or joined to one. */
export function withoutRegrouping(changes: Changes): Changes {
  const same = new Set([
    ...accountedFor(changes.improved, changes.new),
    ...accountedFor(changes.worse, changes.resolved),
  ]);
  const others = <T extends Finding>(findings: T[]): T[] => findings.filter((one) => !same.has(one));
  return {
    new: others(changes.new),
    worse: others(changes.worse),
    improved: others(changes.improved),
    resolved: others(changes.resolved),
  };
}
