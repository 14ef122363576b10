import { resolveCommit } from "../inputs/git/repository.js";
import { fallsShort, type Rule } from "../model/attempt.js";
import { HealError } from "../model/error.js";
import type { Reason, ReasonCode, Verdict } from "../model/verdict.js";
import type { Session } from "../scan/session.js";
import { evidenceOn, isOwn, type Evidence } from "./attempt.js";
import { broken } from "./reasons/broken.js";
import { failsGate, regressed } from "./reasons/regressed.js";
import { silenced } from "./reasons/silenced.js";
import { testsWeakened } from "./reasons/tests-weakened.js";
import { subjectOf } from "./subject.js";

export type { Reason, ReasonCode, Verdict } from "../model/verdict.js";

/** In the order they are reported: what must be undone comes before what must be done better. */
const REASONS: [ReasonCode, Rule<Evidence>?][] = [
  ["silenced", silenced],
  ["broken", broken],
  ["tests_weakened", testsWeakened],
  ["moved"],
  ["shredded"],
  ["regressed", regressed],
  ["not_improved"],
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
  const evidence = await evidenceOn(await subjectOf(session, id, base));
  const { finding, change } = evidence;
  const own = { not_improved: fallsShort, ...evidence.rules };
  const reasons: Reason[] = [];
  for (const [code, general] of REASONS) {
    for (const rule of [general, own[code]])
      reasons.push(...((await rule?.(evidence)) ?? []).map((message) => ({ code, message })));
  }
  if (reasons.length === 0)
    reasons.push(...(await failsGate(session, base)).map((message) => ({ code: "regressed" as const, message })));
  const remaining = change.after.report.findings.filter((other) => isOwn(evidence, other));
  return { version: 1, verdict: reasons.length === 0 ? "pass" : "fail", reasons, base, finding, remaining };
}
