// Prints the share of items that at least two of three blind readers thought worth a comment.
// Usage: npx tsx studies/change-notes/score.ts <key file> <folder of votes-A.txt, votes-B.txt and votes-C.txt> [--misses]
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { groupBy, sum } from "../../src/model/collections.js";
import { GATE } from "./clone.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { misses: { type: "boolean" } },
});
const [keyFile, folder] = positionals;
if (!keyFile || !folder) throw new Error("usage: score.ts <key file> <folder of votes> [--misses]");

const linesOf = (path: string): string[] =>
  readFileSync(path, "utf8")
    .split(/\r?\n/)
    .filter((line) => line.trim() !== "" && !line.startsWith("#"));

const key = linesOf(keyFile).map((line) => line.split("\t") as [string, string, string, string, string]);

function votesOf(reader: string): Map<string, boolean> {
  const path = join(folder!, `votes-${reader}.txt`);
  const votes = new Map<string, boolean>();
  for (const line of linesOf(path)) {
    const [, number, vote] = /^\s*(\d+)\s+([yn])\s*$/i.exec(line) ?? [];
    if (!number || votes.has(number)) throw new Error(`${path}: "${line}" is not the one vote on an item`);
    votes.set(number, vote!.toLowerCase() === "y");
  }
  const missing = key.map(([number]) => number).filter((number) => !votes.has(number));
  if (missing.length > 0) throw new Error(`${path}: no vote on ${missing.join(", ")}`);
  if (votes.size > key.length) throw new Error(`${path}: it has votes on items that the key lacks`);
  return votes;
}

const readers = ["A", "B", "C"].map(votesOf);
const read = groupBy(key, ([, repository, commit, kind]) => `${repository} ${commit} ${kind}`);
const items = key.map((row) => {
  const [number, repository, commit, kind, all] = row;
  const yes = readers.filter((votes) => votes.get(number)).length;
  const weight = Number(all) / read.get(`${repository} ${commit} ${kind}`)!.length;
  return { row, repository, commit, kind, weight, isWorthIt: yes >= 2, isUnanimous: yes % 3 === 0 };
});
type Judged = (typeof items)[number];

const share = (part: number, whole: number): string => (whole > 0 ? `${Math.round((100 * part) / whole)}%` : "-");

function rowOf(name: string, some: readonly Judged[]): string {
  const worthIt = some.filter(({ isWorthIt }) => isWorthIt);
  const weightOf = (all: readonly Judged[]): number => sum(all.map(({ weight }) => weight));
  const uncapped = `${share(weightOf(worthIt), weightOf(some))} of ${Math.round(weightOf(some))}`;
  const unanimous = share(some.filter(({ isUnanimous }) => isUnanimous).length, some.length);
  return `| ${[name, `${worthIt.length} of ${some.length}`, share(worthIt.length, some.length), uncapped, unanimous].join(" | ")} |`;
}

const rowsBy = (some: readonly Judged[], nameOf: (item: Judged) => string): string[] =>
  [...groupBy(some, nameOf)].map(([name, group]) => rowOf(name, group)).sort();

const blocks = items.filter(({ kind }) => kind.startsWith(GATE));
const notes = items.filter((item) => !blocks.includes(item));
const doubtful = notes.filter(({ kind }) => kind.startsWith("doubtful:"));
const sure = notes.filter((item) => !doubtful.includes(item));
const commits = [...groupBy(blocks, ({ repository, commit }) => `${repository} ${commit}`).values()];
const justified = commits.filter((some) => some.some(({ isWorthIt }) => isWorthIt)).length;
console.log(
  [
    "| | Worth a comment | Share | Estimated without the cap | Readers unanimous |",
    "| --- | --- | --- | --- | --- |",
    ...rowsBy(sure, ({ kind }) => kind),
    ...(doubtful.length > 0
      ? [rowOf("**Sure notes**", sure), ...rowsBy(doubtful, ({ kind }) => kind), rowOf("**Doubtful notes**", doubtful)]
      : []),
    rowOf("**All notes**", notes),
    ...rowsBy(blocks, ({ kind }) => kind),
    rowOf("**All blocks**", blocks),
    ...rowsBy(sure, ({ repository }) => `Sure notes in ${repository}`),
    ...rowsBy(blocks, ({ repository }) => `Blocks in ${repository}`),
    "",
    `${justified} of ${commits.length} blocked commits (${share(justified, commits.length)}) had a block worth a comment.`,
    ...(options.misses ? items.filter(({ isWorthIt }) => !isWorthIt).map(({ row }) => row.join(" ")) : []),
  ].join("\n"),
);
