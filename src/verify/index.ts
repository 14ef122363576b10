import { changeBetween } from "../change/change.js";
import { resolveCommit } from "../inputs/git/repository.js";
import { fallsShort, type Rule } from "../model/attempt.js";
import { HealError } from "../model/error.js";
import { atCommit, WORKTREE } from "../model/scan.js";
import type { Reason, ReasonCode, RefactorVerdict, Verdict } from "../model/verdict.js";
import { bothSides, type FileVersion } from "../model/versions.js";
import { scanTree, scoredLike } from "../scan/scan.js";
import type { Session } from "../scan/session.js";
import { evidenceOn, isOwn, type Evidence } from "./attempt.js";
import { Names } from "./evidence/names.js";
import { changedSources } from "./evidence/sources.js";
import { behaviourOf, behaviourReasons, isWrittenCode } from "./reasons/behaviour.js";
import { broken } from "./reasons/broken.js";
import { failsGate, regressed } from "./reasons/regressed.js";
import { silenced } from "./reasons/silenced.js";
import { testsWeakened } from "./reasons/tests-weakened.js";
import { subjectOf } from "./subject.js";

export type { Reason, ReasonCode, RefactorVerdict, Verdict } from "../model/verdict.js";

/** In the order they are reported: what must be undone comes before what must be done better. */
const REASONS: [ReasonCode, Rule<Evidence>?][] = [
  ["silenced", silenced],
  ["broken", broken],
  ["behaviour_changed"],
  ["tests_weakened", testsWeakened],
  ["moved"],
  ["shredded"],
  ["regressed", regressed],
  ["not_improved"],
  ["behaviour_unknown"],
];

export interface VerifyOptions {
  /** By default HEAD. */
  base?: string | undefined;
  /** Lines whose behaviour could not be compared fail too. */
  strict?: boolean | undefined;
}

function baseOf({ repository }: Session, options: VerifyOptions): string {
  const base = options.base === undefined ? repository.head : resolveCommit(repository, options.base);
  if (base === null) throw new HealError("there is no commit to compare the working tree with; commit the code first");
  return base;
}

const verdictOf = (reasons: readonly Reason[]): Verdict["verdict"] => (reasons.length === 0 ? "pass" : "fail");

/** Judges whether the working tree really fixes a finding that the base has. */
export async function verifyFix(session: Session, id: string, options: VerifyOptions = {}): Promise<Verdict> {
  const base = baseOf(session, options);
  const evidence = await evidenceOn(await subjectOf(session, id, base));
  const { finding, change, behaviour } = evidence;
  const own = { not_improved: fallsShort, ...evidence.rules };
  // The base's setting, so that a fix cannot turn it off for itself.
  const isJudged = options.strict === true || change.before.settings.config.verify.behaviour === "fail";
  const ofBehaviour = isJudged ? behaviourReasons(behaviour, options.strict) : [];
  const reasons: Reason[] = [];
  for (const [code, general] of REASONS) {
    for (const rule of [general, own[code]])
      reasons.push(...((await rule?.(evidence)) ?? []).map((message) => ({ code, message })));
    reasons.push(...ofBehaviour.filter((reason) => reason.code === code));
  }
  if (reasons.length === 0)
    reasons.push(...(await failsGate(session, base)).map((message) => ({ code: "regressed" as const, message })));
  const remaining = change.after.report.findings.filter((other) => isOwn(evidence, other));
  return { version: 1, verdict: verdictOf(reasons), reasons, base, behaviour, finding, remaining };
}

/** Judges only whether the working tree does what the base did. Tests count if they are all that changed. */
export async function verifyRefactor(session: Session, options: VerifyOptions = {}): Promise<RefactorVerdict> {
  const base = baseOf(session, options);
  const before = await scanTree(session, atCommit(base));
  const change = changeBetween(before, await scanTree(session, WORKTREE, scoredLike(before)));
  const projects = bothSides(change, ({ project }) => project);
  const sources = await changedSources(projects, []);
  const isProduction = (source: FileVersion): boolean => isWrittenCode(source) && source.role !== "test";
  const hasProduction = [...sources.before, ...sources.after].some(isProduction);
  const behaviour = await behaviourOf(
    change,
    hasProduction ? bothSides(sources, (all) => all.filter(isProduction)) : sources,
    bothSides(projects, (project) => new Names(project)),
  );
  const reasons = behaviourReasons(behaviour, options.strict);
  return { version: 1, verdict: verdictOf(reasons), reasons, base, behaviour };
}
