import { failuresOf } from "../../change/check.js";
import { diffAgainst } from "../../change/diff.js";
import { nameOfFinding, scoresText } from "../../model/attempt.js";
import { isAtLeast, type Finding } from "../../model/finding.js";
import { restsOnHistory } from "../../model/observer.js";
import { observerOf, WORKTREE } from "../../model/scan.js";
import { capitalised } from "../../model/words.js";
import type { Session } from "../../scan/session.js";
import type { Evidence } from "../attempt.js";

const MOST_SHOWN = 8;

function describe(other: Finding, earlier: Finding | undefined): string {
  const what = `${capitalised(other.severity)} ${nameOfFinding(other)}`;
  return earlier
    ? `${what} got worse, from ${scoresText(earlier.scores)} to ${scoresText(other.scores)}. Bring it back to where it was.`
    : `${what} is new: ${other.summary}. Fix it as part of this change, or undo what caused it.`;
}

/** Something else became new or worse at High or above. */
export function regressed(attempt: Evidence): string[] {
  const { change, later, rulesOf } = attempt;
  const isInherited = (other: Finding): boolean =>
    rulesOf(other).isInherited?.(other, attempt) ??
    observerOf(change.after, other).compare?.isInherited?.(other, change) ??
    false;
  const messages = [...change.findings.worse, ...change.findings.new]
    .filter((other) => isAtLeast(other.severity, "high") && other.id !== later?.id)
    .filter((other) => !restsOnHistory(observerOf(change.after, other)) && !isInherited(other))
    .map((other) => describe(other, change.earlier(other)));
  const more = messages.length - MOST_SHOWN;
  return more > 0 ? [...messages.slice(0, MOST_SHOWN), `There are ${more} more; heal diff lists them.`] : messages;
}

/** What `heal check` would fail, with the checkout's own settings. A verified fix must not turn CI red. */
export async function failsGate(session: Session, base: string): Promise<string[]> {
  const { diff, change } = await diffAgainst(session, base, WORKTREE);
  const { findings, notes } = failuresOf(change, diff.notes, session.settings.config.check);
  return [
    ...findings.map((other) => describe(other, change.earlier(other))),
    ...notes.map(({ location: { file, line }, message }) => `${file}:${line}: ${message}.`),
  ]
    .slice(0, MOST_SHOWN)
    .map((message) => `heal check would fail. ${message}`);
}
