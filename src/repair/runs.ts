import { randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync, readFileSync, realpathSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import * as v from "valibot";
import { discard, namesIn, writeAtomically } from "../inputs/files.js";
import type { Repository } from "../inputs/git/repository.js";
import { forgetWorktree } from "../inputs/git/worktrees.js";
import { HealError, messageOf } from "../model/error.js";
import type { RepairEvent } from "../model/repair.js";
import { toJson } from "../render/text.js";
import { birthOf, endProcesses } from "./processes.js";

const ClaimSchema = v.object({
  id: v.pipe(v.string(), v.regex(/^[0-9a-f]{12}$/)),
  host: v.string(),
  pid: v.pipe(v.number(), v.integer(), v.minValue(1)),
  birth: v.nullable(v.string()),
  started: v.number(),
  worktree: v.string(),
});

/** What a run owns. It is on disk before anything is made, so that a later run can clear up after a kill. */
export type Claim = v.InferOutput<typeof ClaimSchema>;

/** The processes of another machine or container cannot be seen, so its run counts as alive for this long. */
const FOREIGN_MS = 7 * 24 * 3_600_000;

/** Beside heal's cache and not in it, because the cache is disposable. */
const recordsOf = ({ commonDir }: Repository): string => join(commonDir, "heal-repair");

export const auditLogOf = (repository: Repository): string => join(recordsOf(repository), "audit.jsonl");

const claimsOf = (repository: Repository): string => join(recordsOf(repository), "running");

const scratchName = (id: string): string => `heal-repair-${id}`;

export function audit(repository: Repository, { id }: Claim, event: RepairEvent): void {
  appendFileSync(auditLogOf(repository), toJson({ time: new Date().toISOString(), run: id, ...event }, false));
}

/** The worktree lies outside the checkout, where the user's watchers and the project's own tools will not find it. */
export function claimRun(repository: Repository): Claim {
  const id = randomBytes(6).toString("hex");
  const { pid } = process;
  try {
    const worktree = join(realpathSync.native(tmpdir()), scratchName(id), basename(repository.root) || "project");
    const claim = { id, host: hostname(), pid, birth: birthOf(pid), started: Date.now(), worktree };
    writeAtomically(join(claimsOf(repository), `${id}.json`), toJson(claim));
    mkdirSync(dirname(worktree), { mode: 0o700 });
    return claim;
  } catch (error) {
    throw new HealError(`could not make a temporary worktree: ${messageOf(error)}`);
  }
}

export function releaseRun(repository: Repository, { id, worktree }: Claim): void {
  const isGone = discard(dirname(worktree));
  forgetWorktree(repository, worktree);
  if (isGone) discard(join(claimsOf(repository), `${id}.json`));
}

/** A damaged claim must never direct a deletion, so its folder has to bear the run's name. */
function readClaim(path: string): Claim[] {
  try {
    const claim = v.parse(ClaimSchema, JSON.parse(readFileSync(path, "utf8")));
    return basename(dirname(claim.worktree)) === scratchName(claim.id) ? [claim] : [];
  } catch {
    return [];
  }
}

function isAbandoned({ host, pid, birth, started }: Claim): boolean {
  return host === hostname() ? birthOf(pid) !== birth : Date.now() - started > FOREIGN_MS;
}

/** Clears what killed runs left, and returns their worktrees. Their branches stay. */
export async function clearAbandoned(repository: Repository): Promise<string[]> {
  const folder = claimsOf(repository);
  const abandoned = namesIn(folder)
    .flatMap((name) => readClaim(join(folder, name)))
    .filter(isAbandoned);
  for (const claim of abandoned) {
    await endProcesses(claim.id);
    releaseRun(repository, claim);
    audit(repository, claim, { event: "cleared", worktree: claim.worktree });
  }
  return abandoned.map(({ worktree }) => worktree);
}
