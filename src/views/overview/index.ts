import { basename } from "node:path";
import { ruleOf } from "../../model/annotation.js";
import { round } from "../../model/collections.js";
import { dateOf } from "../../model/dates.js";
import type { Overview } from "../../model/overview.js";
import type { Project } from "../../model/project.js";
import { WORKTREE } from "../../model/scan.js";
import { count } from "../../model/words.js";
import { coverageIfEnabled } from "../../observers/families.js";
import { scanTree } from "../../scan/scan.js";
import type { Session } from "../../scan/session.js";
import { trendOf } from "../trend/index.js";
import { couplingOf, filesOf } from "./files.js";
import { excerptsOf, hasSource, queueOf } from "./queue.js";

export interface OverviewOptions {
  /** By default, the name of the checkout's folder. */
  title?: string | undefined;
  /** False leaves all source text out. */
  source?: boolean | undefined;
}

/** The folders of an absolute path, such as a coverage report may name. */
const MACHINE_FOLDERS = /(?<=^|[\s("'])(?:file:\/\/|[A-Za-z]:)?[\\/]\S*[\\/]/g;

function whyNoHistory({ head, history, config }: Project): string | null {
  if (head === null) return "This repository has no commits yet, so there are no changes to count.";
  if (history.commits.length > 1) return null;
  if (history.gap !== null) return `There are no changes to count: ${history.gap}.`;
  const found = `${count(history.commits.length, "commit")} in the last ${config.git.since_days} days`;
  return `With ${found}, nothing shows yet which files change often, or together.`;
}

/** The working tree as `heal status` ranks it, with the trend up to HEAD. */
export async function overviewOf(session: Session, { title, source = true }: OverviewOptions = {}): Promise<Overview> {
  const scan = await scanTree(session, WORKTREE);
  const { project, report, observers } = scan;
  const coverage = await coverageIfEnabled(project);
  const overall = coverage?.overall ?? null;
  const excerpts = source ? await excerptsOf(scan) : new Map();
  const days = project.config.git.since_days;
  return {
    version: 1,
    title: title ?? basename(project.root),
    head: report.head,
    date: report.head === null ? null : dateOf(project.history.until),
    history: { ...report.history, days, explanation: whyNoHistory(project) },
    counts: report.counts,
    totals: report.totals,
    files: filesOf(scan, coverage),
    findings: queueOf(scan, excerpts),
    excerpts: { wanted: report.findings.filter((finding) => hasSource(scan, finding)).length, held: excerpts.size },
    rules: observers.map(ruleOf),
    trend: await trendOf(session),
    coupling: couplingOf(project),
    coverage: overall === null ? null : { overall: round(overall, 4) },
    skipped: report.skipped,
    notices: report.notices.map((text) => text.replaceAll(project.root, ".").replace(MACHINE_FOLDERS, "…/")),
  };
}
