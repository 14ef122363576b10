import { BUDGETS, MAX_FIX_FILES, MIN_FIXES } from "../model/backtest.js";
import type { Backtest, Budget, Comparison, CutoffResult, RankingResult } from "../model/backtest.js";
import { sum } from "../model/collections.js";
import { count, grouped, percent } from "../model/words.js";
import { paragraphs, prose } from "./prose.js";
import { table, type Screen } from "./text.js";

const BUDGET_NAMES: Record<Budget, string> = { files: "top tenth of files", lines: "top fifth of lines" };

const VERDICTS = {
  heal_wins: "heal's ranking beats every baseline here.",
  baseline_wins: "A baseline wins here.",
  too_close: "No clear winner between heal and the best baseline here.",
  too_few_fixes: "Too few fixes to tell.",
};

const named = (rankings: readonly RankingResult[], name: string): RankingResult | undefined =>
  rankings.find((ranking) => ranking.name === name);

function rankingTable({ rankings }: Backtest, { colours }: Screen): string[] {
  if (rankings.length === 0) return [];
  const rows = rankings.map(({ label, files, lines }) => [`  ${label}`, percent(files), percent(lines)]);
  const header = ["Share of those fixes that landed in the", BUDGET_NAMES.files, BUDGET_NAMES.lines];
  return table([header, ...rows], [1, 2]).map((row, at) => (at === 1 ? colours.bold(row) : row));
}

function outcomeOf({ clear, lead }: Comparison): string {
  if (!clear) return "is within noise of";
  return lead > 0 ? "beats" : "loses to";
}

/** Another window is named only where it wins. */
function sentenceOn(budget: Budget, { comparisons, rankings }: Backtest): string {
  const rivalOf = ({ rival }: Comparison): RankingResult => named(rankings, rival)!;
  const told = comparisons.filter(
    (one) => one.budget === budget && (rivalOf(one).kind !== "window" || outcomeOf(one) === "loses to"),
  );
  const clauses = ["loses to", "beats", "is within noise of"].flatMap((outcome) => {
    const rivals = told.filter((one) => outcomeOf(one) === outcome).map(rivalOf);
    const names = rivals.map((rival) => `${rival.label} (${percent(rival[budget])})`);
    return names.length > 0 ? `${outcome} ${names.join(" and ")}` : [];
  });
  return `In the ${BUDGET_NAMES[budget]}, heal (${percent(rankings[0]![budget])}) ${clauses.join("; it ")}.`;
}

function verdictBlock(backtest: Backtest, screen: Screen): string[] {
  const { verdict, fixes } = backtest;
  const tooFew =
    `It takes ${MIN_FIXES} to compare rankings, and ${fixes === 1 ? "there was" : "there were"} ${fixes}. ` +
    "A fix is a commit with fix, bug or hotfix in its subject. With a longer history, try more --cutoffs.";
  const reasons = verdict === "too_few_fixes" ? [tooFew] : BUDGETS.map((budget) => sentenceOn(budget, backtest));
  return [screen.colours.bold(VERDICTS[verdict!]), ...reasons.flatMap((reason) => prose(reason, screen))];
}

function cutoffTable(cutoffs: readonly CutoffResult[]): string[] {
  const columns = ["heal", "length", "commits", "best"];
  const rows = cutoffs.map(({ date, commit, files, fixes, rankings }) => [
    `  ${date}`,
    commit.slice(0, 8),
    grouped(files),
    grouped(fixes),
    ...columns.map((name) => (fixes > 0 ? percent(named(rankings, name)!.files) : "–")),
  ]);
  const header = ["  cut-off", "commit", "files", "fixes", ...columns];
  return [`The ${BUDGET_NAMES.files} at each cut-off`, ...table([header, ...rows], [2, 3, 4, 5, 6, 7])];
}

function footnotes({ cutoffs, notices }: Backtest): string[] {
  const elsewhere = sum(cutoffs.map(({ fixes_elsewhere }) => fixes_elsewhere));
  const rule = `A fix commit of up to ${MAX_FIX_FILES} files counts once, split among the ranked files it changed.`;
  const left = `Left out: ${count(elsewhere, "fix", "fixes")} to new files, tests or other files that were not ranked.`;
  return [rule, ...(elsewhere > 0 ? [left] : []), ...notices];
}

export function renderBacktest(backtest: Backtest, screen: Screen): string[] {
  const { explanation, cutoffs, fixes, days } = backtest;
  if (explanation !== null) return prose(`Nothing to backtest. ${explanation}`, screen);
  const method =
    `Files were ranked at ${count(cutoffs.length, "past date")} with only what was known then. ` +
    `The ${count(days, "day")} that followed brought them ${count(fixes, "fix", "fixes")} in all.`;
  return paragraphs(
    [screen.colours.bold("Would heal's ranking have pointed at the bugs?"), ...prose(method, screen)],
    rankingTable(backtest, screen),
    verdictBlock(backtest, screen),
    fixes > 0 ? cutoffTable(cutoffs) : [],
    footnotes(backtest)
      .flatMap((note) => prose(note, screen))
      .map(screen.colours.dim),
  );
}
