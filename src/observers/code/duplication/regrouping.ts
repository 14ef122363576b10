import { groupBy, sum } from "../../../model/collections.js";
import { locationsOf, type ChangedFinding, type Changes, type Finding } from "../../../model/finding.js";

// An edit in the middle of a long copy cuts it in two, and undoing the edit joins them. No code was copied or merged.

/** A few tokens beside the edit belong to neither piece. */
const SLACK = 0.1;

const filesOf = (finding: Finding): string => [...new Set(locationsOf(finding).map(({ file }) => file))].join("\0");

const wasteOf = ({ scores }: Pick<Finding, "scores">): number => scores.duplication ?? 0;

/** The pieces that other groups' change of size accounts for, and those groups too if the pieces are all of it. */
function accountedFor(changed: readonly ChangedFinding[], candidates: readonly Finding[]): Finding[] {
  const wholesIn = groupBy(changed, filesOf);
  return [...groupBy(candidates, filesOf)].flatMap(([files, pieces]) => {
    const wholes = wholesIn.get(files) ?? [];
    const change = sum(wholes.map((whole) => Math.abs(wasteOf(whole) - wasteOf(whole.before))));
    const total = sum(pieces.map(wasteOf));
    if (total > change * (1 + SLACK)) return [];
    return total >= change * (1 - SLACK) ? [...wholes, ...pieces] : pieces;
  });
}

/** The groups of copies that were only cut from another, or joined to one. */
export const regrouped = (changes: Changes): Finding[] => [
  ...accountedFor(changes.improved, changes.new),
  ...accountedFor(changes.worse, changes.resolved),
];
