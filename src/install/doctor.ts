import { join } from "node:path";
import { isTracked, runHookFile } from "../inputs/git/hooks.js";
import type { Repository } from "../inputs/git/repository.js";
import { loadSettings } from "../inputs/settings.js";
import { WORKTREE } from "../model/scan.js";
import type { Step } from "../model/setup.js";
import { count } from "../model/words.js";
import { blindSpotsOf } from "../scan/blind-spots.js";
import { historyAt } from "../scan/history.js";
import { loadProject } from "../scan/project.js";
import { withSession } from "../scan/session.js";
import { checkAgentHooks } from "./agent-hooks.js";
import { forwardSlashes, liesIn, readRaw, shown } from "./disk.js";
import { startsWithBlock } from "./hook-block.js";
import { hookPlace, type HookPlace } from "./hook-place.js";
import { hookState, type Route } from "./hook-state.js";
import { runnerPath } from "./runner.js";
import { checkSkills } from "./skills.js";
import { attempt, attention, done, fault, hasFault, type Result } from "./steps.js";
import { GIT_HOOKS, type GitHook } from "./templates.js";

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

function checkConfig(root: string): Result[] {
  return [done(false, loadSettings(root).configFile ?? "none, so the defaults apply")];
}

function checkCalibration(root: string): Result[] {
  const { calibration } = loadSettings(root);
  if (!calibration) return [attention("none, so severities shift as the code changes; run heal calibrate")];
  return [done(false, calibration.commit ? `taken at ${calibration.commit.slice(0, 7)}` : "taken before any commit")];
}

async function checkHistory(repository: Repository): Promise<Result[]> {
  if (!repository.head) return [attention("there is no commit yet")];
  return withSession(repository, {}, async (session) => {
    const days = session.settings.config.git.since_days;
    const { commits, gap } = await historyAt(session, repository.head, days);
    return [gap ? attention(gap) : done(false, `${count(commits.length, "commit")} in the ${days} days up to HEAD`)];
  });
}

function checkScope(repository: Repository): Promise<Result[]> {
  return withSession(repository, {}, async (session) => {
    const notices = await blindSpotsOf(session, await loadProject(session, WORKTREE));
    return notices.map((notice) => attention(notice));
  });
}

async function checkSettings(repository: Repository): Promise<Step[]> {
  const config = await attempt("config", () => checkConfig(repository.root));
  if (hasFault(config)) return config;
  return [
    ...config,
    ...(await attempt("calibration", () => checkCalibration(repository.root))),
    ...(await attempt("history", () => checkHistory(repository))),
    ...(await attempt("scope", () => checkScope(repository))),
  ];
}

export async function diagnose(repository: Repository): Promise<Step[]> {
  const hooks = await Promise.all(GIT_HOOKS.map((hook) => attempt(hook.name, () => checkGitHook(repository, hook))));
  return [
    ...hooks.flat(),
    ...(await checkSettings(repository)),
    ...(await attempt("skills", () => checkSkills(repository.root))),
    ...(await attempt("agent hooks", () => checkAgentHooks(repository))),
  ];
}
