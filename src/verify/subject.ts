import { changeBetween } from "../change/change.js";
import { scanWithRegressions } from "../change/regressions.js";
import { settingsAt } from "../inputs/settings.js";
import type { VerifyRules } from "../model/attempt.js";
import type { Change } from "../model/change.js";
import { HealError } from "../model/error.js";
import type { Finding } from "../model/finding.js";
import { atCommit, WORKTREE, type Scan } from "../model/scan.js";
import type { Settings } from "../model/settings.js";
import { findById, matchingId } from "../scan/lookup.js";
import { scanTree, scoredLike } from "../scan/scan.js";
import type { Session } from "../scan/session.js";

/** A finding, and the scans that a fix of it is judged on. */
export interface Subject {
  /** As it stood in the base. */
  finding: Finding;
  /** Both under the base's settings and on its ladders. */
  change: Change;
  /** The working tree under its own settings; null where those are the base's. */
  resettled: Scan | null;
  rulesOf(finding: Finding): VerifyRules;
}

export const sameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

type Found = [finding: Finding, base: Scan, rulesOf: Subject["rulesOf"]];

async function lookUp(session: Session, id: string, base: string, settings: Settings): Promise<Found | null> {
  const before = await scanWithRegressions(session, atCommit(base), { settings });
  const rules = new Map<string, VerifyRules>();
  for (const { metric, verify } of before.observers) rules.set(metric, (await verify?.()) ?? {});
  const rulesOf = ({ metric }: Finding): VerifyRules => rules.get(metric)!;
  const recalled = [...rules.values()].flatMap(({ recall }) => recall?.(before) ?? []);
  const known = [
    ...before.report.findings.filter((one) => !rulesOf(one).recall),
    ...recalled.flatMap((one) => one.known),
  ];
  const named = [known, recalled.flatMap(({ possible }) => possible)].find((some) => matchingId(some, id).length > 0);
  return named ? [findById(named, id), before, rulesOf] : null;
}

async function unknownId(session: Session, id: string, base: string): Promise<HealError> {
  const { findings } = (await scanTree(session, WORKTREE)).report;
  const hint =
    matchingId(findings, id).length > 0
      ? "it is new since then, so there is no fix to verify; heal check judges new findings"
      : "heal status --all lists the ids, and a fix that is committed already needs --base HEAD~1";
  return new HealError(`no finding has the id "${id}" at ${base.slice(0, 10)}; ${hint}`);
}

/** Looks the id up under the base's own settings, so that a change to them cannot make it go away. */
export async function subjectOf(session: Session, id: string, base: string): Promise<Subject> {
  const committed = settingsAt(session.repository, base);
  const changed = !sameJson(committed, session.settings);
  // A family that was turned on and not yet committed has findings only under the checkout's settings.
  const found =
    (await lookUp(session, id, base, committed)) ??
    (changed ? await lookUp(session, id, base, session.settings) : null);
  if (!found) throw await unknownId(session, id, base);
  const [finding, before, rulesOf] = found;
  const after = await scanTree(session, WORKTREE, scoredLike(before));
  const differ = !sameJson(before.settings, session.settings);
  return {
    finding,
    change: changeBetween(before, after),
    rulesOf,
    resettled: differ ? await underOwnSettings(session, before) : null,
  };
}

/** Without a calibration on either side, each tree's own percentiles would differ a little, through no change of settings. */
function underOwnSettings(session: Session, before: Scan): Promise<Scan> {
  const { settings } = session;
  const uncalibrated = settings.calibration === null && before.settings.calibration === null;
  const sameFloors = sameJson(
    [settings.config.preset, settings.config.metrics],
    [before.settings.config.preset, before.settings.config.metrics],
  );
  const sameFamilies = sameJson(settings.config.features, before.settings.config.features);
  return scanTree(
    session,
    WORKTREE,
    uncalibrated && sameFloors && sameFamilies ? { ladder: before.thresholds.ladder } : {},
  );
}
