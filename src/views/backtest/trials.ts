import { indexAt, isCutShort, mainLine, type Revision } from "../../inputs/git/timeline.js";
import { MAX_FIX_FILES } from "../../model/backtest.js";
import { dateOf, DAY } from "../../model/dates.js";
import type { Commit } from "../../model/history.js";
import { atCommit } from "../../model/scan.js";
import { count } from "../../model/words.js";
import { historyAt } from "../../scan/history.js";
import { loadProject } from "../../scan/project.js";
import type { Session } from "../../scan/session.js";
import { follow, obstacleTo, shallowClone } from "../past.js";
import { WINDOWS } from "./rankings.js";

/** A production file, with all that was known of it at a cut-off. */
export interface Candidate {
  path: string;
  lines: number;
  complexity: number;
  /** Those that changed it before the cut-off. */
  commits: Commit[];
}

/** All that a ranking may see. */
export interface Past {
  commit: string;
  /** That commit's date, from which windows count back. */
  time: number;
  /** In path order. */
  files: Candidate[];
}

/** One cut-off, and what followed it. */
export interface Trial {
  /** The cut-off, in seconds. */
  time: number;
  past: Past;
  /** For each fix, the candidates that it changed. */
  fixes: string[][];
  /** The fixes that changed none. */
  elsewhere: number;
}

/** Read from one commit and its ancestors. The config is the only thing of today: it is what is being tested. */
async function pastAt(session: Session, commit: string): Promise<Past | { gap: string }> {
  const history = await historyAt(session, commit, Math.max(...WINDOWS, session.settings.config.git.since_days));
  if (!history.complete) return { gap: history.gap! };
  const { code } = await loadProject(session, atCommit(commit), { history });
  const files = code.map(({ path, digest: { codeLines, complexity } }) => ({
    path,
    lines: codeLines,
    complexity,
    commits: history.commitsOf(path),
  }));
  return { commit, time: history.until, files };
}

/** The fixes that reached the main line after the past's commit, and by `end`. */
async function fixesAfter(session: Session, past: Past, end: Revision): Promise<Pick<Trial, "fixes" | "elsewhere">> {
  const paths = past.files.map(({ path }) => path);
  const { commits } = await follow(session.repository, past.commit, end.commit, paths);
  const all = commits.filter(({ fix, size }) => fix && size <= MAX_FIX_FILES);
  const fixes = all.map(({ files }) => [...new Set(files)]).filter((files) => files.length > 0);
  return { fixes, elsewhere: all.length - fixes.length };
}

function tooYoung(line: readonly Revision[], days: number): string {
  const age = count(Math.floor((line.at(-1)!.time - line[0]!.time) / DAY), "day");
  return `The history spans ${age}, and each cut-off needs ${days} after it. A smaller --days fits more in.`;
}

/** A cut-off's trial, or why there can be none then or earlier. */
async function trialAt(
  session: Session,
  line: readonly Revision[],
  time: number,
  days: number,
): Promise<Trial | string> {
  const isShallow = isCutShort(session.repository, line);
  const revision = line[indexAt(line, time)];
  if (!revision) return isShallow ? shallowClone(line) : tooYoung(line, days);
  const past = await pastAt(session, revision.commit);
  if ("gap" in past) return isShallow ? shallowClone(line) : `Before ${dateOf(time)}, ${past.gap}.`;
  if (past.files.length === 0) return `There was no production code to rank on ${dateOf(time)}.`;
  return { time, past, ...(await fixesAfter(session, past, line[indexAt(line, time + days * DAY)]!)) };
}

/** Cut-offs `days` apart, back from HEAD's date, so that no fix counts twice. Oldest first, and why if there are fewer. */
export async function trialsOf(
  session: Session,
  cutoffs: number,
  days: number,
): Promise<{ trials: Trial[]; shortfall: string | null }> {
  const line = mainLine(session.repository);
  const trials: Trial[] = [];
  let shortfall = obstacleTo(session.repository, line);
  while (shortfall === null && trials.length < cutoffs) {
    const trial = await trialAt(session, line, line.at(-1)!.time - (trials.length + 1) * days * DAY, days);
    if (typeof trial === "string") shortfall = trial;
    else trials.unshift(trial);
  }
  return { trials, shortfall };
}
