import { resolveCommit } from "../inputs/git/repository.js";
import { HealError } from "../model/error.js";
import type { Reason, ReasonCode, Verdict } from "../model/verdict.js";
import type { Session } from "../scan/session.js";
import { attemptOn, type Attempt } from "./attempt.js";
import { isOwn } from "./later.js";
import { broken } from "./reasons/broken.js";
import { moved } from "./reasons/moved.js";
import { notImproved } from "./reasons/not-improved.js";
import { regressed } from "./reasons/regressed.js";
import { shredded } from "./reasons/shredded.js";
import { silenced } from "./reasons/silenced.js";
import { testsWeakened } from "./reasons/tests-weakened.js";
import { subjectOf } from "./subject.js";

export type { Reason, ReasonCode, Verdict } from "../model/verdict.js";

/** In the order they are reported: what must be undone comes before what must be done better. */
const REASONS: [ReasonCode, (attempt: Attempt) => string[] | Promise<string[]>][] = [
  ["silenced", silenced],
  ["broken", broken],
  ["tests_weakened", testsWeakened],
  ["moved", moved],
  ["shredded", shredded],
  ["regressed", regressed],
  ["not_improved", notImproved],
];

/** Judges whether the working tree really fixes a finding that `base` (by default HEAD) has. */
export async function verifyFix(
  session: Session,
  id: string,
  options: { base?: string | undefined } = {},
): Promise<Verdict> {
  const { repository } = session;
  const base = options.base === undefined ? repository.head : resolveCommit(repository, options.base);
  if (base === null) throw new HealError("there is no commit to compare the working tree with; commit the code first");
  const attempt = await attemptOn(await subjectOf(session, id, base));
  const { finding, scans } = attempt;
  const reasons: Reason[] = [];
  for (const [code, reason] of REASONS) reasons.push(...(await reason(attempt)).map((message) => ({ code, message })));
  const remaining = scans.after.report.findings.filter((other) => isOwn(attempt, other));
  return { version: 1, verdict: reasons.length === 0 ? "pass" : "fail", reasons, base, finding, remaining };
}
