import type { Repository } from "../inputs/git/repository.js";
import { loadSettings } from "../inputs/settings.js";
import type { Step } from "../model/setup.js";
import { count } from "../model/words.js";
import { historyAt } from "../scan/history.js";
import { withSession } from "../scan/session.js";
import { checkAgentHooks } from "./agent-hooks.js";
import { checkGitHook } from "./probe.js";
import { checkSkills } from "./skill-steps.js";
import { attempt, attention, done, hasFault, type Result } from "./steps.js";
import { GIT_HOOKS } from "./templates.js";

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

async function checkSettings(repository: Repository): Promise<Step[]> {
  const config = await attempt("config", () => checkConfig(repository.root));
  if (hasFault(config)) return config;
  return [
    ...config,
    ...(await attempt("calibration", () => checkCalibration(repository.root))),
    ...(await attempt("history", () => checkHistory(repository))),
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
