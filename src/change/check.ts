import { findBase, mergeHead, waiversSince } from "../inputs/git/base.js";
import type { Change } from "../model/change.js";
import { round } from "../model/collections.js";
import type { Check, Failure, Limit, Waiver } from "../model/comparison.js";
import { isAtLeast, setbacksOf, type ChangedFinding, type Finding } from "../model/finding.js";
import type { ChangeNote } from "../model/notes.js";
import { observerOf, WORKTREE, type Scan, type Source } from "../model/scan.js";
import type { Config } from "../model/settings.js";
import { laddersUnder } from "../rank/findings.js";
import { stepsOf, topOf } from "../rank/ladder.js";
import type { Session } from "../scan/session.js";
import { diffAgainst } from "./diff.js";
import { creepIn, isOwnDebt, whereAdded } from "./growth.js";

type Gate = Config["check"];

export interface CheckOptions {
  base?: string;
  staged?: boolean;
  /** In place of the config's. */
  gate?: Partial<Gate>;
}

function limitOf(name: Limit["name"], bound: Limit["bound"], limit: number | undefined, value: number | null): Limit[] {
  if (limit === undefined) return [];
  const met = bound === "max" ? value! <= limit : value! >= limit;
  return [{ name, value, limit, bound, met: value === null ? null : met }];
}

/** Rounded down, so that a figure under the limit never reads as equal to it. */
async function percentCovered({ project }: Scan): Promise<number | null> {
  const { overall } = await (await import("../observers/test/coverage.js")).coverageOf(project);
  return overall === null ? null : Math.floor(round(overall * 10_000, 6)) / 100;
}

async function limitsOf(scan: Scan, gate: Gate): Promise<Limit[]> {
  const { totals } = scan.report;
  return [
    ...limitOf("debt_density", "max", gate.max_debt_density, totals.debt_density ?? 0),
    ...limitOf("mean_ccn", "max", gate.max_mean_ccn, totals.mean_ccn ?? 0),
    ...limitOf(
      "coverage",
      "min",
      gate.min_coverage,
      gate.min_coverage === undefined ? null : await percentCovered(scan),
    ),
  ];
}

/** Which of a change's findings and notes fail the gate. */
export function failuresOf(
  change: Change,
  notes: readonly ChangeNote[],
  gate: Gate,
): { findings: Finding[]; notes: ChangeNote[] } {
  return {
    findings: setbacksOf(change.findings).filter(
      (one) => isAtLeast(one.severity, gate.fail_on) && (gate.strict || isOwnDebt(change, one)),
    ),
    notes: notes.filter(({ detector, doubtful }) => !doubtful && gate.notes.includes(detector)),
  };
}

/** The lines that the change added to a finding, and the scores that it must get back to or, if it is new, stay under. */
async function wayOutOf(change: Change, finding: Finding | ChangedFinding, gate: Gate): Promise<Failure> {
  const { project, thresholds } = change.after;
  const earlier = "before" in finding ? finding.before.scores : {};
  const grown = Object.entries(earlier).filter(([scale, value]) => value < (finding.scores[scale] ?? 0));
  const over = laddersUnder(finding, observerOf(change.after, finding), project, thresholds)
    .filter(({ ladder }) => isAtLeast(topOf(ladder), gate.fail_on))
    .map(({ scale, ladder }): [string, number] => [scale, stepsOf(ladder)[gate.fail_on]])
    .filter(([scale, limit]) => finding.scores[scale]! >= limit);
  return {
    id: finding.id,
    added: (await whereAdded(change, finding)).added,
    back_to: Object.fromEntries(grown),
    under: grown.length > 0 ? {} : Object.fromEntries(over),
  };
}

/** The waivers that the change's commits give for these. One without a reason of its own is only remarked on. */
function waiversOf({ repository }: Session, base: string | null, ids: string[], notices: string[]): Waiver[] {
  const given = base && ids.length > 0 ? waiversSince(repository, base) : [];
  const hasReason = ({ reason }: Waiver): boolean => reason !== "" && reason !== "<reason>";
  return ids.flatMap((id) => {
    const own = given.filter((one) => one.id === id);
    if (own.length > 0 && !own.some(hasReason))
      notices.push(`the waiver of ${id} gives no reason, and so does not count`);
    return own.find(hasReason) ?? [];
  });
}

/** While a merge waits to be committed, what its other side already had is not this change's doing. */
async function ownDoing(session: Session, source: Source, gate: Gate): Promise<(id: string) => boolean> {
  const other = mergeHead(session.repository);
  if (!other) return () => true;
  const { diff, change } = await diffAgainst(session, other, source);
  const ids = new Set([...failuresOf(change, [], gate).findings, ...diff.notes].map(({ id }) => id));
  return (id) => ids.has(id);
}

/** Fails on the debt that the change brought in, on the notes that the config names and on the limits; never on old debt. */
export async function check(
  session: Session,
  { base, staged, gate: own }: CheckOptions,
): Promise<{ check: Check; after: Scan }> {
  const { repository, settings } = session;
  const isNextCommit = staged && base === undefined;
  const { ref, commit } = isNextCommit ? { ref: "HEAD", commit: repository.head } : findBase(repository, base);
  const source: Source = staged ? { kind: "index" } : WORKTREE;
  const gate = {
    ...settings.config.check,
    ...Object.fromEntries(Object.entries(own ?? {}).filter(([, value]) => value !== undefined)),
  };
  const { diff, after, change } = await diffAgainst(session, commit, source);
  const isOwn = isNextCommit ? await ownDoing(session, source, gate) : (): boolean => true;
  const notes = diff.notes.filter(({ id, doubtful }) => !doubtful && isOwn(id));
  const blocked = failuresOf(change, notes, gate);
  const findings = blocked.findings.filter(({ id }) => isOwn(id));
  const ids = [...findings, ...blocked.notes].map(({ id }) => id);
  const waived = waiversOf(session, commit, ids, after.report.notices);
  const failures = [
    ...(await Promise.all(findings.map((finding) => wayOutOf(change, finding, gate)))),
    ...blocked.notes.map(({ id, location }) => ({ id, added: [location], back_to: {}, under: {} })),
  ].filter(({ id }) => !waived.some((one) => one.id === id));
  const fails = ({ id }: Finding): boolean => failures.some((one) => one.id === id);
  const tolerated = setbacksOf(diff).filter(
    (one) => isAtLeast(one.severity, gate.fail_on) && isOwn(one.id) && !fails(one),
  );
  const limits = await limitsOf(after, gate);
  const result: Check = {
    ...diff,
    new: diff.new.filter(fails),
    worse: diff.worse.filter(fails),
    notes,
    verdict: failures.length === 0 && limits.every(({ met }) => met) ? "pass" : "fail",
    fail_on: gate.fail_on,
    against: ref,
    limits,
    failures,
    tolerated,
    crept: await creepIn(session, change, tolerated),
    waived,
  };
  return { check: result, after };
}
