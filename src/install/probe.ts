import { join } from "node:path";
import { isTracked, runHookFile } from "../inputs/git/hooks.js";
import type { Repository } from "../inputs/git/repository.js";
import { forwardSlashes, liesIn, readRaw, shown } from "./disk.js";
import { startsWithBlock } from "./hook-block.js";
import { hookPlace, type HookPlace } from "./hook-place.js";
import { hookState, type Route } from "./hook-state.js";
import { runnerPath } from "./runner.js";
import { attention, done, fault, type Result } from "./steps.js";
import type { GitHook } from "./templates.js";

/** Under HEAL_PROBE the runner asks heal for its version only, and the block ends the hook before its other commands. */
function probe(repository: Repository, { event }: GitHook, file: string, args: string[]): string | Result {
  const { stdout, stderr } = runHookFile(repository, [forwardSlashes(file), ...args], { HEAL_PROBE: "1" });
  const version = new RegExp(`^heal-probe ${event} (\\d\\S*)$`, "m").exec(stdout)?.[1];
  if (version) return version;
  const skipped = process.env.HUSKY === "0" ? "HUSKY=0 is set" : "it ended before heal's block";
  const cause = stderr.trim().split("\n").at(-1) || skipped;
  return fault(`broken: ${shown(repository.root, file)} ran, but heal did not start: ${cause}`);
}

/** A tracked hook is the repository's code, and may be run only if heal's block ends it before any of that. */
function isSafeToRun(repository: Repository, place: HookPlace, hook: GitHook): boolean {
  const files = [place.entries, place.scripts].map((folder) => join(folder, hook.name));
  const tracked = files.filter((file) => liesIn(repository.root, file) && isTracked(repository, file));
  return tracked.every((file) => startsWithBlock(readRaw(file) ?? "", hook));
}

function prove(repository: Repository, place: HookPlace, hook: GitHook, route: Route): Result {
  const entry = join(place.entries, hook.name);
  const file = shown(repository.root, entry);
  if (route === "name") return attention(`${file} calls heal by name, so it fires only where heal is on PATH`);
  // Without heal's block to stop it, the file would run the user's other commands too.
  const whole = route === "block" && isSafeToRun(repository, place, hook);
  const answer = whole
    ? probe(repository, hook, entry, [])
    : probe(repository, hook, runnerPath(repository), [hook.event]);
  if (typeof answer !== "string") return answer;
  const how = whole ? `ran ${file}, which started` : `${file} is set to call heal (read, not run); its runner started`;
  return done(false, `fires: ${how} heal ${answer}`);
}

export function checkGitHook(repository: Repository, hook: GitHook): Result[] {
  const place = hookPlace(repository);
  const found = hookState(repository, place, hook);
  return [
    found.state === "installed"
      ? prove(repository, place, hook, found.route)
      : fault(`${found.state}: ${found.reason}`),
  ];
}
