import { statSync } from "node:fs";
import { join } from "node:path";
import { discard, namesIn } from "../inputs/files.js";
import type { Repository } from "../inputs/git/repository.js";
import { DAY } from "../model/dates.js";
import type { Finding } from "../model/finding.js";
import { hashText } from "../model/hash.js";
import { readSealed, writeSealed } from "../cache/bytes.js";

const KEPT_MS = 14 * DAY * 1000;

type ScoresById = Record<string, Finding["scores"]>;

/** What heal knows of one conversation with an agent. */
export interface Conversation {
  /** HEAD when heal first heard from it. */
  start: string | null;
  /** What was there before it began, uncommitted work included: none of that is its doing. */
  inherited: ScoresById;
  /** What it was told after an edit. */
  told: ScoresById;
  /** The ids that it was stopped for. */
  stopped: string[];
}

const folderOf = ({ gitDir }: Repository): string => join(gitDir, "heal", "agents");

const pathOf = (repository: Repository, id: string): string => join(folderOf(repository), hashText(id));

export const recall = (repository: Repository, id: string): Conversation | undefined =>
  readSealed(pathOf(repository, id));

export const begin = ({ head }: Repository): Conversation => ({ start: head, inherited: {}, told: {}, stopped: [] });

export function remember(repository: Repository, id: string, conversation: Conversation): void {
  writeSealed(pathOf(repository, id), conversation);
}

export function forgetOld(repository: Repository): void {
  for (const name of namesIn(folderOf(repository))) {
    const path = join(folderOf(repository), name);
    if (Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > KEPT_MS) discard(path);
  }
}

export const scoresById = (findings: readonly Pick<Finding, "id" | "scores">[]): ScoresById =>
  Object.fromEntries(findings.map(({ id, scores }) => [id, scores]));

/** Whether a finding is unknown, or has grown since. */
export function isBeyond(known: ScoresById, { id, scores }: Pick<Finding, "id" | "scores">): boolean {
  return !known[id] || Object.entries(scores).some(([scale, value]) => value > (known[id]![scale] ?? Infinity));
}
