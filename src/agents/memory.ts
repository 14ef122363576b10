import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { bytesOf, jsonOf } from "../cache/entry.js";
import { discard, namesIn, writeIfPossible } from "../inputs/files.js";
import type { Repository } from "../inputs/git/repository.js";
import { checksum } from "../inputs/stamp.js";
import { DAY } from "../model/dates.js";
import { SCORING, type Finding } from "../model/finding.js";
import { hashText } from "../model/hash.js";

const KEPT_MS = 14 * DAY * 1000;

type ScoresById = Record<string, Finding["scores"]>;

/** What heal knows of one conversation with an agent. */
export interface Conversation {
  /** HEAD when heal first heard from it. */
  start: string | null;
  scoring?: number;
  /** What was there before it began, uncommitted work included: none of that is its doing. */
  inherited: ScoresById;
  /** What it was told after an edit. */
  told: ScoresById;
  /** The ids of the notes that it was told of, and of those that were there before it began. */
  notesTold?: string[];
  notesInherited?: string[];
  /** It began under release 0.1, so which notes it inherited is unknown. Only those on its own edits count. */
  predatesNotes?: boolean;
  /** The ids that it was stopped for. */
  stopped: string[];
}

const folderOf = ({ gitDir }: Repository): string => join(gitDir, "heal", "agents");

const pathOf = (repository: Repository, id: string): string => join(folderOf(repository), hashText(id));

/** A file starts with its format's version, and the length and checksum of the JSON that follows. */
const headerOf = (json: Buffer): Uint8Array => bytesOf(Uint32Array.of(1, json.length, checksum(json)));

/** Scores of another version cannot be compared with today's, so only which findings it knew is kept. */
function restated(stored: Conversation): Conversation {
  if (stored.scoring === SCORING) return stored;
  const bare = (known: ScoresById): ScoresById => Object.fromEntries(Object.keys(known).map((id) => [id, {}]));
  const predatesNotes = stored.predatesNotes ?? stored.scoring === undefined;
  return { ...stored, scoring: SCORING, predatesNotes, inherited: bare(stored.inherited), told: bare(stored.told) };
}

export function recall(repository: Repository, id: string): Conversation | undefined {
  try {
    const bytes = readFileSync(pathOf(repository, id));
    const json = bytes.subarray(12);
    return bytes.subarray(0, 12).equals(headerOf(json)) ? restated(jsonOf(json)) : undefined;
  } catch {
    return undefined;
  }
}

export const begin = ({ head }: Repository): Conversation => ({
  start: head,
  scoring: SCORING,
  inherited: {},
  told: {},
  stopped: [],
});

export function remember(repository: Repository, id: string, conversation: Conversation): void {
  const json = Buffer.from(JSON.stringify(conversation));
  writeIfPossible(pathOf(repository, id), [headerOf(json), json]);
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
