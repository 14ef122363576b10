import { byText, round, sum } from "../model/collections.js";
import { countOpen, type Finding, type Hotspot, type Report } from "../model/finding.js";
import type { Project } from "../model/project.js";
import { count } from "../model/words.js";
import { openDebt } from "../rank/debt.js";
import type { Silenced } from "../rank/suppressions.js";
import type { LoadedProject } from "./project.js";

/** With fewer commits, hotspots and coupling are mostly chance. */
const MIN_HISTORY = 10;

export function totalsOf({ code }: Project, findings: readonly Finding[]): Report["totals"] {
  const { critical, high, medium } = countOpen(findings);
  const measured = code.map(({ digest }) => digest).filter(({ functions }) => functions > 0);
  const lines = sum(code.map(({ digest }) => digest.codeLines));
  const functions = sum(measured.map((digest) => digest.functions));
  return {
    files: code.length,
    lines,
    functions,
    mean_ccn: functions > 0 ? round(sum(measured.map(({ complexity }) => complexity)) / functions) : null,
    debt: openDebt(findings),
    debt_density: lines > 0 ? round(((10 * critical + 5 * high + 3 * medium) * 1000) / lines) : null,
  };
}

function historyNotices({ history, head, config }: Project): string[] {
  if (!head) return ["there are no commits yet, so there are no hotspots"];
  if (history.gap) return [history.gap];
  if (history.size >= MIN_HISTORY) return [];
  const found = `${count(history.size, "commit")} in ${config.git.since_days} days`;
  return [`too little history to trust hotspots and change coupling: ${found}, and they need ${MIN_HISTORY}`];
}

export function skippedIn({ contents: { skipped } }: LoadedProject): Report["skipped"] {
  return [...skipped].sort(([a], [b]) => byText(a, b)).map(([file, reason]) => ({ file, reason }));
}

export function reportOf(
  project: LoadedProject,
  findings: Finding[],
  hotspots: Hotspot[],
  { silenced, problems }: Silenced,
  calibrated: boolean,
): Report {
  return {
    version: 1,
    head: project.head,
    calibrated,
    history: { complete: project.history.complete, commits: project.history.size },
    counts: countOpen(findings),
    findings,
    hotspots,
    skipped: skippedIn(project),
    partial: project.code.filter(({ digest }) => digest.partial).map(({ path }) => path),
    totals: totalsOf(project, findings),
    suppressions: { silenced: silenced.length, problems },
    workspaces: project.workspaces,
    notices: [...historyNotices(project), ...[...project.notices].sort(byText)],
  };
}
