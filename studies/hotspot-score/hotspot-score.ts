// Prints the tables of README.md:
//   npx tsx studies/hotspot-score/hotspot-score.ts <folder with a clone of each repository>
import repositories from "./repositories.json";
import { join } from "node:path";
import { openRepository, resolveCommit } from "../../src/inputs/git/repository.js";
import type { Budget } from "../../src/model/backtest.js";
import { sum } from "../../src/model/collections.js";
import { nameOf } from "../../src/model/paths.js";
import { withSession } from "../../src/scan/session.js";
import { chance, compareOn, creditsOf, hindsight, type Credits } from "../../src/views/backtest/credit.js";
import { trialsOf } from "../../src/views/backtest/trials.js";
import { VARIANTS } from "./variants.js";

const CUTOFFS = 6;
const DAYS = 180;

type Result = (typeof repositories)[number] & { credits: Credits[] };

async function measure(folder: string, entry: (typeof repositories)[number]): Promise<Result> {
  const clone = openRepository(join(folder, nameOf(entry.name)));
  const pinned = { ...clone, head: resolveCommit(clone, entry.commit) };
  const { trials } = await withSession(pinned, {}, (session) => trialsOf(session, CUTOFFS, DAYS));
  const credits = [...VARIANTS.map((variant) => creditsOf(variant, trials)), chance(trials), hindsight(trials)];
  return { ...entry, credits };
}

const mean = (values: number[]) => sum(values) / values.length;
const percent = (share: number) => (share * 100).toFixed(1);

/** Every repository weighs the same, however many fixes it has. */
const shareIn = (set: Result[], at: number, budget: Budget) =>
  mean(set.map(({ credits }) => mean(credits[at]![budget])));

function record(set: Result[], at: number) {
  const leads = set.map(({ credits }) => compareOn("files", credits[at]!, credits[0]!).lead);
  return `${leads.filter((lead) => lead > 0).length}–${leads.filter((lead) => lead < 0).length}`;
}

/** The mean gain over the default, and its standard error across repositories. */
function gain(set: Result[], at: number) {
  const leads = set.map(({ credits }) => compareOn("files", credits[at]!, credits[0]!).lead);
  const variance = sum(leads.map((lead) => (lead - mean(leads)) ** 2)) / (leads.length - 1);
  return `${percent(mean(leads))} ± ${percent(Math.sqrt(variance / leads.length))}`;
}

/** The same gain with every fix weighing the same, which a repository with few fixes cannot sway. */
function pooledGain(set: Result[], at: number) {
  const pooled = (index: number) => mean(set.flatMap(({ credits }) => credits[index]!.files));
  return percent(pooled(at) - pooled(0));
}

function printTable(header: string[], rows: (string | number)[][]) {
  for (const row of [header, header.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
  console.log();
}

const folder = process.argv[2];
if (!folder) throw new Error("Name the folder that holds a clone of each repository in repositories.json.");
const results: Result[] = [];
for (const entry of repositories) results.push(await measure(folder, entry));

const tuning = results.filter(({ set }) => set === "tuning");
const heldOut = results.filter(({ set }) => set === "held-out");
const chosen = VARIANTS.map((_, at) => at).sort(
  (a, b) => shareIn(tuning, b, "files") - shareIn(tuning, a, "files"),
)[0]!;

printTable(
  ["Ranking", "Tuning: files", "lines", "Held out: files", "lines", "Gain", "Pooled", "Won–lost"],
  results[0]!.credits.map(({ label }, at) => [
    at === chosen ? `**${label}**` : label,
    ...[tuning, heldOut].flatMap((set) => [percent(shareIn(set, at, "files")), percent(shareIn(set, at, "lines"))]),
    ...(at === 0 || at >= VARIANTS.length
      ? ["", "", ""]
      : [gain(heldOut, at), pooledGain(heldOut, at), record(heldOut, at)]),
  ]),
);
printTable(
  ["Repository", "Language", "Set", "Fixes", "heal", "Length", "Commits", "Best possible"],
  results.map(({ name, language, set, credits }) => [
    ...[name, language, set, credits[0]!.files.length],
    ...[0, 1, 2, -1].map((at) => percent(mean(credits.at(at)!.files))),
  ]),
);
