import { amountOf, bagOf } from "../../../model/bags.js";
import type { Change } from "../../../model/change.js";
import { groupBy, oncePer, sum } from "../../../model/collections.js";
import { locationsOf, type ChangedFinding, type Changes, type Finding } from "../../../model/finding.js";
import { rollingHashes } from "../../../model/prints.js";
import { bothSides } from "../../../model/versions.js";
import { SUBSTANTIAL_TOKENS } from "./severity.js";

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

const RUN_TOKENS = 10;

/** How often each run of tokens stands in the edited files of one side. */
const runsIn = oncePer((change: Change) =>
  bothSides(change, ({ project }) =>
    bagOf(
      project.code
        .filter(({ path }) => change.edited.has(path))
        .flatMap((file) => [...rollingHashes(file.tokens().hashes, RUN_TOKENS)]),
    ),
  ),
);

/** An edit near a copy changes where it starts and ends, and with that its id and size. Most of it was copied before. */
export function isOldCopy(finding: Finding, change: Change): boolean {
  const { before, after } = runsIn(change);
  return locationsOf(finding)
    .filter(({ file }) => change.edited.has(file))
    .every(({ file, line, end_line }) => {
      const { hashes, lines } = change.after.project.codeFile(file)!.tokens();
      const runs = rollingHashes(
        hashes.filter((_, at) => line <= lines[at]! && lines[at]! <= end_line),
        RUN_TOKENS,
      );
      return runs.filter((run) => amountOf(after, run) > amountOf(before, run)).length < runs.length / 2;
    });
}

/** The share of a new function's lines that make it a copy, and not a function that holds one. */
const PASTED_SHARE = 0.75;

/** Whether one of a substantial copy's places is most of a function that the change added. */
export function isPastedFunction(finding: Finding, change: Change): boolean {
  if (Number(finding.values.tokens) < SUBSTANTIAL_TOKENS) return false;
  const isPasted = change
    .functions()
    .added.some(({ file, unit }) =>
      locationsOf(finding).some(
        ({ file: path, line, end_line, symbol }) =>
          path === file.path &&
          symbol === unit.symbol &&
          unit.kind !== "callback" &&
          end_line - line + 1 >= PASTED_SHARE * (unit.endLine - unit.line + 1),
      ),
    );
  return isPasted && !isOldCopy(finding, change);
}
