import type { Backtest, CutoffResult, RankingResult } from "../../model/backtest.js";
import { round, sum } from "../../model/collections.js";
import { dateOf } from "../../model/dates.js";
import type { Session } from "../../scan/session.js";
import { chance, creditsOf, fixesByFile, hindsight, judge, topTenthOf, type Credits } from "./credit.js";
import { commitsWithin, ordered, rankingsFor } from "./rankings.js";
import { trialsOf, type Trial } from "./trials.js";

export interface BacktestOptions {
  cutoffs?: number | undefined;
  /** How long fixes are counted after each cut-off, and so how far apart the cut-offs are. */
  days?: number | undefined;
}

function allCredits(trials: readonly Trial[], window: number): Credits[] {
  return [...rankingsFor(window).map((ranking) => creditsOf(ranking, trials)), chance(trials), hindsight(trials)];
}

function results(credits: readonly Credits[]): RankingResult[] {
  const share = (credit: number[]): number => round(sum(credit) / credit.length, 4);
  return credits
    .filter(({ files }) => files.length > 0)
    .map((ranking) => ({ ...ranking, files: share(ranking.files), lines: share(ranking.lines) }));
}

function topOf(trial: Trial, window: number): CutoffResult["top"] {
  const { past } = trial;
  const [heal] = rankingsFor(window);
  const fixesIn = fixesByFile(trial);
  return topTenthOf(ordered(past.files, (file) => heal!.score(file, past))).map((file) => ({
    file: file.path,
    score: heal!.score(file, past),
    commits: commitsWithin(window, file, past).length,
    complexity: file.complexity,
    fixes: round(fixesIn(file)),
  }));
}

function cutoffResult(trial: Trial, window: number): CutoffResult {
  return {
    date: dateOf(trial.time),
    commit: trial.past.commit,
    files: trial.past.files.length,
    lines: sum(trial.past.files.map(({ lines }) => lines)),
    fixes: trial.fixes.length,
    fixes_elsewhere: trial.elsewhere,
    top: topOf(trial, window),
    rankings: results(allCredits([trial], window)),
  };
}

/** Would the hotspot ranking have pointed at the fixes that came next? */
export async function backtestOf(session: Session, options: BacktestOptions = {}): Promise<Backtest> {
  const { cutoffs = 4, days = 180 } = options;
  const window = session.settings.config.git.since_days;
  const { trials, shortfall } = await trialsOf(session, cutoffs, days);
  const credits = allCredits(trials, window);
  const tested = trials.length > 0;
  return {
    version: 1,
    head: session.repository.head,
    explanation: tested ? null : shortfall,
    days,
    fixes: sum(trials.map(({ fixes }) => fixes.length)),
    ...(tested ? judge(credits) : { verdict: null, comparisons: [] }),
    rankings: results(credits),
    cutoffs: trials.map((trial) => cutoffResult(trial, window)),
    notices: tested && shortfall ? [`Only ${trials.length} of ${cutoffs} cut-offs could be tested. ${shortfall}`] : [],
  };
}
