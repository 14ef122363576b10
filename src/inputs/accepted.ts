import * as v from "valibot";
import { byText } from "../model/collections.js";
import type { Acceptance } from "../model/settings.js";
import { FORMAT_VERSION, parseDocument, validate } from "./documents.js";
import { writeInCheckout } from "./files.js";
import type { Repository } from "./git/repository.js";
import { withLock } from "./lock.js";
import { readTracked } from "./tracked.js";
import { tryGit } from "./git/run.js";

export const ACCEPTED_FILE = ".heal/accepted.json";

export const AcceptedSchema = v.object({
  version: v.literal(FORMAT_VERSION),
  accepted: v.array(
    v.looseObject({
      id: v.string(),
      metric: v.string(),
      file: v.string(),
      symbol: v.string(),
      reason: v.string(),
      ceiling: v.record(v.string(), v.number()),
      fingerprint: v.optional(v.string()),
      scoring: v.optional(v.number()),
    }),
  ),
});

export function parseAccepted(text: string | null): Acceptance[] {
  return text === null ? [] : validate(ACCEPTED_FILE, AcceptedSchema, parseDocument(ACCEPTED_FILE, text)).accepted;
}

/** Reads and rewrites the file under a lock, so that two at once lose neither change. */
export function updateAccepted(repository: Repository, change: (accepted: Acceptance[]) => Acceptance[]): void {
  withLock(repository.root, ACCEPTED_FILE, () => {
    const accepted = change(parseAccepted(readTracked(repository.root, ACCEPTED_FILE)));
    accepted.sort((a, b) => byText(a.file, b.file) || byText(a.id, b.id));
    const text = JSON.stringify({ version: FORMAT_VERSION, accepted }, null, 2);
    writeInCheckout(repository.root, ACCEPTED_FILE, `${text}\n`);
  });
}

/** The last commit that wrote a fingerprint into the file, or "" if none did. */
export const commitAccepting = (root: string, head: string, fingerprint: string): string =>
  tryGit({ root }, ["log", "-1", "--format=%H", `-S"${fingerprint}"`, head, "--", ACCEPTED_FILE]).stdout.trim();
