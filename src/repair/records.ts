import * as v from "valibot";
import { randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync, readFileSync, realpathSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { discard, namesIn, writeAtomically } from "../inputs/files.js";
import type { Repository } from "../inputs/git/repository.js";
import { forgetWorktree } from "../inputs/git/worktrees.js";
import { HealError, messageOf } from "../model/error.js";
import type { RepairEvent } from "../model/repair.js";
import { toJson } from "../render/text.js";
import { endProcesses, startTimeOf } from "./processes.js";

const RunRecordSchema = v.object({
  id: v.pipe(v.string(), v.regex(/^[0-9a-f]{12}$/)),
  host: v.string(),
  pid: v.pipe(v.number(), v.integer(), v.minValue(1)),
  birth: v.nullable(v.string()),
  started: v.number(),
  worktree: v.string(),
});

/** What a run owns. It is on disk before anything is made, so that a later run can clear up after a kill. */
export type RunRecord = v.InferOutput<typeof RunRecordSchema>;

/** The processes of another machine or container cannot be seen, so its run counts as alive for this long. */
const FOREIGN_MS = 7 * 24 * 3_600_000;

/** Beside heal's cache and not in it, because the cache is disposable. */
const recordsOf = ({ commonDir }: Repository): string => join(commonDir, "heal-repair");

export const auditLogOf = (repository: Repository): string => join(recordsOf(repository), "audit.jsonl");

const runningOf = (repository: Repository): string => join(recordsOf(repository), "running");

const scratchName = (id: string): string => `heal-repair-${id}`;

export function audit(repository: Repository, { id }: RunRecord, event: RepairEvent): void {
  appendFileSync(auditLogOf(repository), toJson({ time: new Date().toISOString(), run: id, ...event }, false));
}

/** The worktree lies outside the checkout, where the user's watchers and the project's own tools will not find it. */
export function registerRun(repository: Repository): RunRecord {
  const id = randomBytes(6).toString("hex");
  const { pid } = process;
  try {
    const worktree = join(realpathSync.native(tmpdir()), scratchName(id), basename(repository.root) || "project");
    const record = { id, host: hostname(), pid, birth: startTimeOf(pid), started: Date.now(), worktree };
    writeAtomically(join(runningOf(repository), `${id}.json`), toJson(record));
    mkdirSync(dirname(worktree), { mode: 0o700 });
    return record;
  } catch (error) {
    throw new HealError(`could not make a temporary worktree: ${messageOf(error)}`);
  }
}

export function releaseRun(repository: Repository, { id, worktree }: RunRecord): void {
  const isGone = discard(dirname(worktree));
  forgetWorktree(repository, worktree);
  if (isGone) discard(join(runningOf(repository), `${id}.json`));
}

/** A damaged record must never direct a deletion, so its folder has to bear the run's name. */
function readRecord(path: string): RunRecord[] {
  try {
    const record = v.parse(RunRecordSchema, JSON.parse(readFileSync(path, "utf8")));
    return basename(dirname(record.worktree)) === scratchName(record.id) ? [record] : [];
  } catch {
    return [];
  }
}

function isAbandoned({ host, pid, birth, started }: RunRecord): boolean {
  return host === hostname() ? startTimeOf(pid) !== birth : Date.now() - started > FOREIGN_MS;
}

/** Clears what killed runs left, and returns their worktrees. Their branches stay. */
export async function clearAbandoned(repository: Repository): Promise<string[]> {
  const folder = runningOf(repository);
  const abandoned = namesIn(folder)
    .flatMap((name) => readRecord(join(folder, name)))
    .filter(isAbandoned);
  for (const record of abandoned) {
    await endProcesses(record.id);
    releaseRun(repository, record);
    audit(repository, record, { event: "cleared", worktree: record.worktree });
  }
  return abandoned.map(({ worktree }) => worktree);
}
