import { settingsAt } from "../inputs/settings.js";
import { check } from "../change/check.js";
import { verifyFix } from "../verify/index.js";
import { sameJson } from "../verify/subject.js";
import { HealError } from "../model/error.js";
import type { Finding } from "../model/finding.js";
import type { Objection } from "../model/repair.js";
import { atCommit } from "../model/scan.js";
import type { Settings } from "../model/settings.js";
import { changeOf, setbacksOf } from "../render/changes.js";
import { where } from "../render/findings.js";
import { scanTree } from "../scan/scan.js";
import { measuring, type Bench } from "./bench.js";

/** `verify` would blame the agent for the user's uncommitted settings, so those serve only a finding that needs them. */
async function settingsFor(bench: Bench, { id }: Finding): Promise<Settings> {
  const { repository, tip } = bench.worktree;
  const committed = settingsAt(repository, tip);
  if (sameJson(committed, bench.settings)) return committed;
  const { report } = await measuring(bench, (session) => scanTree(session, atCommit(tip)), committed);
  return report.findings.some((known) => known.id === id) ? committed : bench.settings;
}

async function verified(bench: Bench, finding: Finding): Promise<Objection[]> {
  const settings = await settingsFor(bench, finding);
  return (await measuring(bench, (session) => verifyFix(session, finding.id), settings)).reasons;
}

/** The limits of `[check]` are left out: a project that is over one could otherwise never be repaired. */
async function checked(bench: Bench): Promise<Objection[]> {
  const result = await measuring(bench, (session) => check(session, { base: bench.worktree.tip }));
  return setbacksOf(result.check).map((finding) => ({
    code: "regressed",
    message: `${finding.metric} at ${where(finding.location)} is ${finding.severity}: ${changeOf(finding)}.`,
  }));
}

/** What heal has against the worktree's change. */
export async function judge(bench: Bench, finding: Finding | null): Promise<Objection[]> {
  try {
    return await (finding ? verified(bench, finding) : checked(bench));
  } catch (error) {
    if (!(error instanceof HealError)) throw error;
    return [{ code: "not_judged", message: `heal could not judge the change: ${error.message}` }];
  }
}
