// Starting git only to ask where the repository is and what HEAD names costs a tenth of a hook's time. An ordinary
// checkout says both in two small files; anything unusual is left to git.
import { lstatSync, readFileSync, realpathSync, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import type { Repository } from "./repository.js";

const UNUSUAL_CONFIG = /worktree|bare\s*=\s*true|^\s*\[(extensions|include)/im;

function gitEntryAbove(folder: string): { root: string; stats: Stats } | null {
  const stats = lstatSync(join(folder, ".git"), { throwIfNoEntry: false });
  if (stats) return { root: folder, stats };
  return dirname(folder) === folder ? null : gitEntryAbove(dirname(folder));
}

function readHead(gitDir: string): string | null {
  const head = readFileSync(join(gitDir, "HEAD"), "utf8");
  const branch = /^ref: (refs\/heads\/(?!.*\.\.).+)\n$/.exec(head)?.[1];
  return /^([0-9a-f]{40})\n$/.exec(branch ? readFileSync(join(gitDir, branch), "utf8") : head)?.[1] ?? null;
}

function read(folder: string): Repository | null {
  const found = gitEntryAbove(folder);
  // Git refuses a repository of another user, unless its settings say otherwise.
  if (!found?.stats.isDirectory() || found.stats.uid !== process.geteuid?.()) return null;
  const gitDir = join(found.root, ".git");
  if (folder.startsWith(gitDir) || UNUSUAL_CONFIG.test(readFileSync(join(gitDir, "config"), "utf8"))) return null;
  const head = readHead(gitDir);
  return head ? { root: found.root, gitDir, commonDir: gitDir, head, hash: "sha1" } : null;
}

/** null where git has to be asked. */
export function plainRepository(folder: string): Repository | null {
  try {
    return process.env.GIT_CEILING_DIRECTORIES ? null : read(realpathSync.native(folder));
  } catch {
    return null;
  }
}
