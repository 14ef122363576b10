import { join } from "node:path";
import type { Repository } from "../inputs/git/repository.js";
import { readRaw } from "./disk.js";
import { configsOf, HOOK_MANAGERS, type HookManager } from "./hook-managers.js";
import type { HookPlace } from "./hook-place.js";
import { hookState, routeOf } from "./hook-state.js";
import { callIn, runnerCall } from "./runner.js";
import { attention, done, type Result } from "./steps.js";
import { GIT_HOOKS } from "./templates.js";

function managerAdvice(repository: Repository, place: HookPlace, manager: HookManager): Result[] {
  const configs = configsOf(repository.root, manager);
  const owned = GIT_HOOKS.filter(({ name }) => manager.signature.test(readRaw(join(place.scripts, name)) ?? ""));
  const unnamed = GIT_HOOKS.filter(({ event }) => !configs.some(({ text }) => callIn(text, event)));
  if (configs.length + owned.length === 0 || unnamed.length === 0) return [];
  const how = `add this to ${configs[0]?.file ?? manager.configs[0]}, then run ${manager.activation(unnamed)}`;
  const blocked = owned.filter((hook) => !routeOf(repository, place, hook)).map(({ name }) => name);
  const result =
    blocked.length > 0
      ? attention(`${manager.name} runs ${blocked.join(", ")}, so heal is not there yet: ${how}`)
      : done(false, `optional, to have ${manager.name} start heal: ${how}`);
  return [{ ...result, lines: manager.lines(unnamed) }];
}

/** simple-git-hooks deletes every hook that its config does not name, each time packages are installed. */
function deletionAdvice({ root }: Repository, place: HookPlace): Result[] {
  const manifest = readRaw(join(root, "package.json")) ?? "";
  if (place.husky || !/"simple-git-hooks"\s*:\s*\{/.test(manifest) || manifest.includes("preserveUnused")) return [];
  const setting = `"preserveUnused": [${GIT_HOOKS.map(({ name }) => `"${name}"`).join(", ")}]`;
  return [
    { ...attention("simple-git-hooks deletes other hooks; add this to its part of package.json"), lines: [setting] },
  ];
}

function refusalAdvice(repository: Repository, place: HookPlace): Result {
  if (GIT_HOOKS.every((hook) => routeOf(repository, place, hook))) return done(false, "started by your own hooks");
  const lines = GIT_HOOKS.map(({ name, event }) => `${runnerCall(event, '"$@"')}  # ${name}`);
  return {
    ...attention(`not installed: ${place.refusal}, then heal init. Or start heal from hooks of your own:`),
    lines,
  };
}

/** What the user still has to do for the hooks to fire, or to keep firing. */
export function hookAdvice(repository: Repository, place: HookPlace): Result[] {
  if (place.refusal) return [refusalAdvice(repository, place)];
  const first = hookState(repository, place, GIT_HOOKS[0]!);
  return [
    ...(first.state === "broken" ? [attention(first.reason)] : []),
    ...HOOK_MANAGERS.flatMap((manager) => managerAdvice(repository, place, manager)),
    ...deletionAdvice(repository, place),
  ];
}
