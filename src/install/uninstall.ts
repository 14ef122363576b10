import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { discard, ownPath } from "../inputs/files.js";
import { isTracked } from "../inputs/git/hooks.js";
import type { Repository } from "../inputs/git/repository.js";
import { byText } from "../model/collections.js";
import type { Step } from "../model/setup.js";
import { uninstallAgentHooks } from "./agent-hooks.js";
import { isFolder, isPresent, readRaw, removeIfEmpty } from "./disk.js";
import { uninstallGitHooks } from "./git-hooks.js";
import { discardReceipts, validReceipt } from "./receipts.js";
import { uninstallSkills } from "./skills.js";
import { attempt, done, hasFault, type Result } from "./steps.js";

const DERIVED = ["todo.json", "TODO.md"];

/** The TODO list, and what `init` wrote that nobody has since edited or added to git. */
function isDisposable(repository: Repository, name: string): boolean {
  const path = `.heal/${name}`;
  if (isTracked(repository, path)) return false;
  return DERIVED.includes(name) || validReceipt(repository, path, readRaw(join(repository.root, path))) !== null;
}

function clearState(repository: Repository, purge: boolean): Result[] {
  if (!isFolder(join(repository.root, ".heal"))) return [];
  const folder = ownPath(repository.root, ".heal");
  const going = readdirSync(folder).filter((name) => purge || isDisposable(repository, name));
  for (const name of going) rmSync(join(folder, name), { recursive: true });
  if (removeIfEmpty(folder)) return [done(true, "removed")];
  const kept = readdirSync(folder).sort(byText).join(", ");
  return [done(going.length > 0, `kept ${kept}; heal uninstall --purge removes them`)];
}

function clearCache({ commonDir, gitDir }: Repository): Result[] {
  const caches = [commonDir, gitDir].map((folder) => join(folder, "heal")).filter(isPresent);
  return caches.length > 0 && caches.every(discard) ? [done(true, "removed")] : [];
}

export async function uninstall(repository: Repository, purge: boolean): Promise<Step[]> {
  const steps = [
    ...(await attempt("git hooks", () => uninstallGitHooks(repository))),
    ...(await attempt("agent hooks", () => uninstallAgentHooks(repository))),
    ...(await attempt("skills", () => uninstallSkills(repository.root))),
    ...(await attempt(".heal", () => clearState(repository, purge))),
    ...(await attempt("cache", () => clearCache(repository))),
  ];
  if (!hasFault(steps)) discardReceipts(repository);
  return steps;
}
