import { basename } from "node:path";
import { scanWithRegressions } from "../../change/regressions.js";
import { ruleOf } from "../../model/annotation.js";
import { round } from "../../model/collections.js";
import type { Coverage } from "../../model/coverage.js";
import { dateOf } from "../../model/dates.js";
import { levelOf, locationsOf, type Severity } from "../../model/finding.js";
import type { CoupledPair, FileSummary, Overview } from "../../model/overview.js";
import type { Project } from "../../model/project.js";
import { observerOf, WORKTREE, type Scan } from "../../model/scan.js";
import { count } from "../../model/words.js";
import { couplingPartners, strengthOf } from "../../observers/code/co-changes.js";
import { coverageIfEnabled } from "../../observers/families.js";
import type { Session } from "../../scan/session.js";
import { trendOf } from "../trend/index.js";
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
  const scan = await scanWithRegressions(session, WORKTREE);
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

const MAX_PAIRS = 100;

function worstByFile(scan: Scan): Map<string, Severity> {
  const open = scan.report.findings.filter(({ accepted }) => !accepted);
  const mildestFirst = open.sort((a, b) => levelOf(a.severity) - levelOf(b.severity));
  return new Map(
    mildestFirst.flatMap((finding) => {
      const places = observerOf(scan, finding).peers ? locationsOf(finding) : [finding.location];
      return places.map(({ file }) => [file, finding.severity] as const);
    }),
  );
}

function filesOf(scan: Scan, coverage: Coverage | null): FileSummary[] {
  const { code, history } = scan.project;
  const worst = worstByFile(scan);
  const isKnown = history.complete || history.commits.length > 0;
  return code.map(({ path, digest }) => {
    const share = coverage?.share(path) ?? null;
    return {
      file: path,
      lines: digest.codeLines,
      commits: isKnown ? history.commitsOf(path).length : null,
      complexity: digest.complexity,
      severity: worst.get(path) ?? "ok",
      hotspot: scan.thresholds.isHot("code", path),
      coverage: share === null ? null : round(share, 4),
    };
  });
}

function couplingOf(project: Project): Overview["coupling"] {
  const all = [...couplingPartners(project)].flatMap(([file, partners]) =>
    partners.filter((partner) => file < partner.file).map((partner) => ({ file, partner })),
  );
  const closest = all.sort((a, b) => strengthOf(b.partner) - strengthOf(a.partner)).slice(0, MAX_PAIRS);
  const pairs = closest.map(({ file, partner }): CoupledPair => ({
    files: [file, partner.file],
    shared: partner.shared,
    shares: [round(partner.share), round(partner.partnerShare)],
  }));
  return { pairs, total: all.length };
}
