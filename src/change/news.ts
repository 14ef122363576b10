// What of a change is worth an interruption: the git hook and the agent hooks say this, and no more.
import type { Scores } from "../model/attempt.js";
import type { Change } from "../model/change.js";
import type { Creep } from "../model/comparison.js";
import {
  isAtLeast,
  isUrgent,
  levelOf,
  setbacksOf,
  type ChangedFinding,
  type Changes,
  type Finding,
  type Location,
} from "../model/finding.js";
import { observerOf } from "../model/scan.js";
import { laddersUnder } from "../rank/findings.js";
import { stepsOf } from "../rank/ladder.js";
import type { Session } from "../scan/session.js";
import { creepIn, isOwnDebt, scoresBefore, stepsGrown, whereAdded } from "./growth.js";

/** The share of real growth that is told, where it takes a finding up a severity. Less is the luck of a threshold. */
const RISE = 0.5;

export interface Setback {
  finding: Finding | ChangedFinding;
  /** The lines that the change touched in it. */
  place: Location;
  /** Its value at the calibration's commit, if small steps have taken it well past that. */
  creep?: Creep | undefined;
}

/** New, and past both its floor and nineteen in twenty of this repository's: now it is cheapest to split. */
function isUnusual(change: Change, finding: Finding): boolean {
  const { project, thresholds } = change.after;
  const observer = observerOf(change.after, finding);
  if (!observer.measureFunction || scoresBefore(change, finding)) return false;
  return laddersUnder(finding, observer, project, thresholds).some(
    ({ value, ladder }) => value >= Math.max(ladder.p95, stepsOf(ladder).medium),
  );
}

function matters(change: Change, finding: Finding | ChangedFinding): boolean {
  const { compare } = observerOf(change.after, finding);
  if (compare?.isAlwaysTold?.(finding, change)) return true;
  if (!isUrgent(finding)) return isUnusual(change, finding) && isOwnDebt(change, finding);
  if (isOwnDebt(change, finding)) return true;
  const rose = !("before" in finding) || levelOf(finding.before.severity) < levelOf(finding.severity);
  const steps = stepsGrown(change.after, finding, scoresBefore(change, finding) ?? {});
  return rose && steps >= RISE && !compare?.isInherited?.(finding, change);
}

/** Creep is told once for each further step of real growth, and not at every commit that adds to it. */
function isNewStep(change: Change, finding: Finding, { scores }: Creep): boolean {
  const stepsTo = (now: Scores): number => Math.floor(stepsGrown(change.after, finding, scores, now));
  return stepsTo(finding.scores) > stepsTo(scoresBefore(change, finding) ?? {});
}

/** The new and worse findings that matter, worst first. */
export async function setbacksIn(session: Session, change: Change): Promise<Setback[]> {
  const setbacks: Setback[] = [];
  for (const found of setbacksOf(change.findings)) {
    const isNews = matters(change, found);
    const [creep] = isNews || !isUrgent(found) ? [] : await creepIn(session, change, [found]);
    if (!isNews && !(creep && isNewStep(change, found, creep))) continue;
    const { finding, added } = await whereAdded(change, found);
    const place = added[0]
      ? { ...added[0], end_line: added.at(-1)!.end_line }
      : { ...finding.location, end_line: finding.location.line };
    setbacks.push({ finding, place, creep });
  }
  return setbacks;
}

/** What was fixed or clearly improved, of the urgent findings and of those that the commit says it fixes. */
export function gainsIn({ findings, after }: Change): Pick<Changes, "resolved" | "improved"> {
  const isClaimed = (id: string): boolean => after.project.history.fixes.get(id) === after.project.head;
  const isClear = (one: ChangedFinding): boolean =>
    levelOf(one.severity) < levelOf(one.before.severity) || stepsGrown(after, one, one.scores, one.before.scores) >= 1;
  return {
    resolved: findings.resolved.filter(({ id, severity }) => isClaimed(id) || isAtLeast(severity, "high")),
    improved: findings.improved.filter(
      (one) => isClaimed(one.before.id) || (isAtLeast(one.before.severity, "high") && isClear(one)),
    ),
  };
}
