// The figures of docs/agreement.md, from a sample's key and votes.
//
//   npx tsx studies/agreement/score.ts <sample> [<heal.cjs> <clones>]
//
// With a build, its lists take the place of those in the key, and a finding that has no label counts as wrong.
// <clones> holds checkouts named owner+name, at the key's commits; a repository that it lacks is left out.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { groupBy } from "../../src/model/collections.js";
import { commitOf, isRead, isUrgent, listOf, readKey, standingIn, TOP, type Entry } from "./sample.js";

const READERS = 3;
const BANDS = [50, 40, 30, 25, 15, 0];

const [sample = "studies/agreement/held-out", heal, clones = "."] = process.argv.slice(2);

/** `yes` is how many readers agreed, or null for a finding that none read. */
type Judged = Entry & { yes: number | null };

function judged(): Judged[] {
  const files = readdirSync(sample).filter((name) => name.startsWith("votes"));
  const lines = files.flatMap((name) => readFileSync(join(sample, name), "utf8").trim().split("\n"));
  const byItem = groupBy(lines, (line) => parseInt(line));
  return readKey(sample).map((entry, at) => {
    const votes = (byItem.get(at + 1) ?? []).join(" ").match(/\b[yn]\b/g) ?? [];
    if (votes.length !== READERS) throw new Error(`item ${at + 1} has ${votes.length} votes, not ${READERS}`);
    return { ...entry, yes: votes.filter((vote) => vote === "y").length };
  });
}

function relisted(build: string, repository: string, labelled: Judged[]): Judged[] {
  const [clone, { commit }] = [join(clones, repository.replace("/", "+")), labelled[0]!];
  if (!existsSync(clone)) return [];
  if (commitOf(clone) !== commit) throw new Error(`${clone} is not at ${commit}`);
  const list = listOf(build, clone);
  const unread = list
    .slice(0, TOP)
    .filter(({ id }) => !labelled.some((one) => one.id === id))
    .map(({ id }) => ({ repository, commit, id, before: null, yes: null }));
  return [...labelled, ...unread].map((one) => ({ ...one, ...standingIn(list, one.id) }));
}

const isAgreed = ({ yes }: Judged): boolean => (yes ?? 0) > READERS / 2;
const metricOf = ({ id }: Judged): string => id.split("-")[0]!;

function tally(items: Judged[], holds = isAgreed): string {
  const amount = items.filter(holds).length;
  return `${amount} of ${items.length}${items.length > 0 ? ` (${((100 * amount) / items.length).toFixed(1)}%)` : ""}`;
}

function printBy(title: string, items: Judged[], nameOf: (item: Judged) => string, show = tally): void {
  console.log(`\n${title}`);
  for (const [name, own] of [...groupBy(items, nameOf)].sort()) console.log(`  ${name}: ${show(own)}`);
}

const labels = judged();
const all = heal ? [...groupBy(labels, (one) => one.repository)].flatMap((own) => relisted(heal, ...own)) : labels;
const heads = all.filter(({ now }) => isRead(now) && isUrgent(now));
const earlier = all.filter(({ before }) => isRead(before));
const kept = (items: Judged[]): string => tally(items.filter(isAgreed), ({ now }) => isUrgent(now));

console.log(`Critical and High in the first ${TOP}, agreed with: ${tally(heads)}`);
console.log(`  of them without a label: ${heads.filter(({ yes }) => yes === null).length}`);
console.log(`The earlier build's first ${TOP}, agreed with: ${tally(earlier)}`);
console.log(`  of those agreed with, still High or above: ${kept(earlier)}`);
console.log(`  of those agreed with, still listed: ${tally(earlier.filter(isAgreed), ({ now }) => now !== null)}`);
console.log(`Readers of one mind: ${tally(labels, ({ yes }) => yes === 0 || yes === READERS)}`);
printBy("Critical and High, by severity", heads, ({ now }) => now!.severity);
printBy("Critical and High, by metric", heads, metricOf);
printBy("Critical and High, by repository", heads, ({ repository }) => repository);
printBy("The earlier build, by severity", earlier, ({ before }) => before!.severity);
printBy("The earlier build, by repository", earlier, ({ repository }) => repository);
printBy("Still High or above, by repository", earlier, ({ repository }) => repository, kept);
printBy("Every label, by metric", labels, metricOf);
printBy(
  "Every listed function, by effective cognitive",
  all.filter(({ cognitive, yes }) => cognitive !== null && yes !== null),
  ({ cognitive }) => `from ${BANDS.find((from) => cognitive! >= from)}`,
);
