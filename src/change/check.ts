import { findBase, mergeHead } from "../inputs/git/base.js";
import { round } from "../model/collections.js";
import type { Check, Limit } from "../model/comparison.js";
import { isAtLeast, type Finding } from "../model/finding.js";
import { WORKTREE, type Scan, type Source } from "../model/scan.js";
import type { Config } from "../model/settings.js";
import type { Session } from "../scan/session.js";
import { diffAgainst } from "./diff.js";

export interface CheckOptions {
  base?: string;
  staged?: boolean;
  /** In place of the config's. */
  gate?: Partial<Config["check"]>;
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

async function limitsOf(scan: Scan, gate: Config["check"]): Promise<Limit[]> {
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

/** While a merge waits to be committed, what its other side already had is not this change's doing. */
async function ownDoing(session: Session, source: Source): Promise<(finding: Finding) => boolean> {
  const other = mergeHead(session.repository);
  if (!other) return () => true;
  const { diff } = await diffAgainst(session, other, source);
  const ids = new Set([...diff.new, ...diff.worse].map(({ id }) => id));
  return ({ id }) => ids.has(id);
}

/** Fails on what the change brought in or made worse, and on the limits; never on old debt. */
export async function check(
  session: Session,
  { base, staged, gate: own }: CheckOptions,
): Promise<{ check: Check; after: Scan }> {
  const { repository, settings } = session;
  const isNextCommit = staged && base === undefined;
  const { ref, commit } = isNextCommit ? { ref: "HEAD", commit: repository.head } : findBase(repository, base);
  const source: Source = staged ? { kind: "index" } : WORKTREE;
  const { diff, after } = await diffAgainst(session, commit, source);
  const isOwn = isNextCommit ? await ownDoing(session, source) : (): boolean => true;
  const given = Object.entries(own ?? {}).filter(([, value]) => value !== undefined);
  const gate = { ...settings.config.check, ...Object.fromEntries(given) };
  const fails = (finding: Finding): boolean => isAtLeast(finding.severity, gate.fail_on) && isOwn(finding);
  const failing = { new: diff.new.filter(fails), worse: diff.worse.filter(fails) };
  const limits = await limitsOf(after, gate);
  const passed = failing.new.length + failing.worse.length === 0 && limits.every(({ met }) => met);
  return {
    check: { ...diff, ...failing, verdict: passed ? "pass" : "fail", fail_on: gate.fail_on, against: ref, limits },
    after,
  };
}
