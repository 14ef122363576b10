import {
  BUDGETS,
  MAX_FIX_FILES,
  MIN_FIXES,
  type Backtest,
  type Budget,
  type Comparison,
  type CutoffResult,
  type RankingResult,
} from "../model/backtest.js";
import { sum } from "../model/collections.js";
import { count, grouped, percent } from "../model/words.js";
import { allOf, paragraphs, prose, table, type Screen } from "./text.js";

const BUDGET_NAMES: Record<Budget, string> = { files: "top tenth of files", lines: "top fifth of lines" };

const named = (rankings: readonly RankingResult[], name: string): RankingResult | undefined =>
  rankings.find((ranking) => ranking.name === name);

function rankingTable({ rankings }: Backtest, { colours }: Screen): string[] {
  if (rankings.length === 0) return [];
  const rows = rankings.map(({ label, files, lines }) => [`  ${label}`, percent(files), percent(lines)]);
  const header = ["Share of those fixes that landed in the", BUDGET_NAMES.files, BUDGET_NAMES.lines];
  return table([header, ...rows], [1, 2]).map((row, at) => (at === 1 ? colours.bold(row) : row));
}

const isLoss = ({ clear, lead }: Comparison): boolean => clear && lead < 0;

const OUTCOMES: [applies: (comparison: Comparison) => boolean, worded: (rivals: string) => string][] = [
  [isLoss, (rivals) => `loses to ${rivals}`],
  [({ clear, lead }) => !clear && lead < 0, (rivals) => `is behind ${rivals}, but within noise`],
  [({ lead }) => lead === 0, (rivals) => `is level with ${rivals}`],
  [({ clear, lead }) => !clear && lead > 0, (rivals) => `is ahead of ${rivals}, but within noise`],
  [({ clear, lead }) => clear && lead > 0, (rivals) => `beats ${rivals}`],
];

/** Another window is named only where it wins. */
function comparisonLines(budget: Budget, { comparisons, rankings }: Backtest, screen: Screen): string[] {
  const rivalOf = ({ rival }: Comparison): RankingResult => named(rankings, rival)!;
  const told = comparisons.filter((one) => one.budget === budget && (rivalOf(one).kind !== "window" || isLoss(one)));
  const clauses = OUTCOMES.flatMap(([applies, worded]) => {
    const names = told.filter(applies).map((one) => `${rivalOf(one).label} (${percent(rivalOf(one)[budget])})`);
    return names.length > 0 ? prose(worded(allOf(names)), screen, "    ") : [];
  });
  return [`  In the ${BUDGET_NAMES[budget]}, heal (${percent(rankings[0]![budget])})`, ...clauses];
}

function headline({ verdict, comparisons, rankings }: Backtest): string {
  if (verdict === "heal_wins") return `heal beats every baseline in the ${BUDGET_NAMES.files}.`;
  if (verdict === "too_close") return "No clear winner between heal and the best baseline.";
  const losses = comparisons.filter((one) => isLoss(one) && named(rankings, one.rival)!.kind !== "window");
  const budgets = new Set(losses.map(({ budget }) => BUDGET_NAMES[budget]));
  return `A baseline wins in the ${[...budgets].join(" and in the ")}.`;
}

function verdictBlock(backtest: Backtest, screen: Screen): string[] {
  const { verdict, fixes } = backtest;
  if (verdict !== "too_few_fixes") {
    return [
      screen.colours.bold(headline(backtest)),
      ...BUDGETS.flatMap((one) => comparisonLines(one, backtest, screen)),
    ];
  }
  const reason =
    `It takes ${MIN_FIXES} to compare rankings, and ${fixes === 1 ? "there was" : "there were"} ${fixes}. ` +
    "A fix is a commit with fix, bug or hotfix in its subject. With a longer history, try more --cutoffs.";
  return [screen.colours.bold("Too few fixes to tell."), ...prose(reason, screen)];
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
    `The files were ranked at ${count(cutoffs.length, "past date")}, with only what was known then. ` +
    `Within ${count(days, "day")} of a ranking, ${count(fixes, "fix commit")} changed them.`;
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
