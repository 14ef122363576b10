import { existsSync, lstatSync, type Stats } from "node:fs";
import { join } from "node:path";
import { hashText } from "../model/hash.js";
import { readBytes } from "./files.js";
import type { Repository } from "./git/repository.js";
import { nameBytes } from "./git/run.js";
import { IRREGULAR } from "./git/tree.js";
import { TOO_LARGE, type Unread } from "./text.js";

/** A file of the working tree that may differ from HEAD. */
export interface Uncommitted {
  /** The id git would give it, so that its facts are still there when it is committed. */
  blob: string;
  read(): Buffer | Unread;
}

function blobId({ hash }: Repository, bytes: Buffer): string {
  const { createHash } = process.getBuiltinModule("node:crypto");
  return createHash(hash).update(`blob ${bytes.length}\0`).update(bytes).digest("hex");
}

function statsOf(path: string): Stats | undefined {
  try {
    return lstatSync(path);
  } catch {
    return undefined;
  }
}

const unread = (path: string, { skipped }: Unread): Uncommitted => ({
  blob: `unread-${hashText(path + skipped)}`,
  read: () => ({ skipped, transient: true }),
});

const NOT_A_FILE: Uncommitted = { blob: IRREGULAR, read: () => ({ skipped: "not a regular file" }) };

const existsByBytes = ({ root }: Repository, path: string): boolean =>
  path.includes("%") && existsSync(Buffer.concat([Buffer.from(`${root}/`), nameBytes(path)]));

function readRegular(repository: Repository, path: string): Uncommitted {
  // Packages that nobody thought to ignore are tens of thousands of files, none of which is measured.
  if (/(^|\/)node_modules\//.test(path)) return unread(path, { skipped: "an untracked package" });
  const bytes = readBytes(repository.root, path) ?? TOO_LARGE;
  if ("skipped" in bytes) return unread(path, bytes);
  const blob = blobId(repository, bytes);
  const read = (): Buffer | Unread => {
    const again = readBytes(repository.root, path);
    const same = Buffer.isBuffer(again) && blobId(repository, again) === blob;
    return same ? again : { skipped: "changed while heal was reading it", transient: true };
  };
  return { blob, read };
}

/** null for a file that is gone. */
export function readUncommitted(repository: Repository, path: string): Uncommitted | null {
  const stats = statsOf(join(repository.root, path));
  if (!stats) return existsByBytes(repository, path) ? unread(path, { skipped: "its name is not UTF-8" }) : null;
  if (stats.isFile()) return readRegular(repository, path);
  return stats.isDirectory() && !existsSync(join(repository.root, path, ".git")) ? null : NOT_A_FILE;
}
