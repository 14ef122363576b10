import { existsSync } from "node:fs";
import { isAbsolute, join, posix } from "node:path";
import type { Repository } from "../inputs/git/repository.js";
import { touchedPaths } from "../inputs/git/tree.js";
import type { Lent } from "../languages/toolchain.js";
import { HealError } from "../model/error.js";
import { isWithin } from "../model/paths.js";
import { SAFETIES, STRATEGY_KINDS, type Plan, type Strategy } from "../model/repair.js";
import type { Config } from "../model/settings.js";
import { count, listed } from "../model/words.js";
import type { Evidence } from "./evidence.js";

type RepairConfig = Config["repair"];

export const NO_TESTS =
  'no test command was found, and without tests no change can be trusted; set test = "…" under [repair] in .heal/config.toml';

/** Sorting is not as safe as formatting, because an import may have effects. */
function formattersOf(project: Evidence): Strategy[] {
  return project.toolchains
    .flatMap(({ formatters = [] }) => formatters.filter(({ isUsed }) => isUsed(project)))
    .map(({ name, kind, run }) => ({ name, kind, run, safety: kind === "format" ? "safe" : "moderate" }));
}

/** A project of several ecosystems is set up for all, and must pass the tests of all. */
function commandsOf(project: Evidence, lent: Lent): { setup: string[]; test: string | null } {
  const all = project.toolchains.flatMap(({ commands }) => commands(project, lent));
  const make = project.says(/^test\s*:(?!=)/m, /akefile$/) ? "make test" : null;
  return {
    setup: all.flatMap(({ setup }) => setup ?? []),
    test: all.flatMap(({ test }) => test ?? []).join(" && ") || make,
  };
}

function strategiesOf(project: Evidence, { commands, agent }: RepairConfig): Strategy[] {
  const own = commands.map((command): Strategy => ({ ...command, kind: "command" }));
  if (agent?.trim()) own.push({ name: "agent", run: agent, safety: "risky", kind: "agent" });
  const detected = formattersOf(project).filter(({ name }) => !own.some((one) => one.name === name));
  return [...detected, ...own].sort((a, b) => SAFETIES.indexOf(a.safety) - SAFETIES.indexOf(b.safety));
}

function chosen(strategies: Strategy[], wanted: readonly string[]): Strategy[] {
  const answersTo = ({ name, kind }: Strategy, word: string): boolean => word === name || word === kind;
  const unknown = wanted.find((word) => !strategies.some((one) => answersTo(one, word)));
  if (unknown === "agent")
    throw new HealError('no agent is configured; set agent = "…" under [repair] in .heal/config.toml');
  if (unknown !== undefined) {
    const names = strategies.map(({ name }) => name);
    const known = listed(names, 20) || "none";
    throw new HealError(
      `no strategy here has the name or kind "${unknown}"; this project has ${known} (the kinds are ${STRATEGY_KINDS.join(", ")})`,
    );
  }
  return strategies.filter((one) => wanted.length === 0 || wanted.some((word) => answersTo(one, word)));
}

function checkedPath(typed: string, project: Evidence): string {
  const path = posix.normalize(typed.replaceAll("\\", "/")).replace(/\/$/, "");
  const isOutside = isAbsolute(typed) || /^(\.\.?|\.git)(\/|$)/.test(path);
  if (!isOutside && !project.paths.some((tracked) => isWithin(tracked, path) || isWithin(path, tracked))) return path;
  throw new HealError(`copy under [repair] takes untracked paths inside the repository, and "${typed}" is not one`);
}

function copiesOf(root: string, project: Evidence, { copy }: RepairConfig): string[] {
  const usual = (): string[] =>
    project.toolchains
      .flatMap(({ dependencyFolders }) => dependencyFolders?.(project) ?? [])
      .filter((path) => !project.paths.some((tracked) => isWithin(tracked, path)));
  return (copy?.map((path) => checkedPath(path, project)) ?? usual()).filter((path) => existsSync(join(root, path)));
}

/** A configured set-up gets none, or its `pip install -e .` would point the user's environment at the worktree. */
function virtualenvOf(root: string, project: Evidence, { setup }: RepairConfig): string | null {
  if (setup !== undefined) return null;
  return project.toolchains.map(({ virtualenv }) => virtualenv?.(project, root)).find(Boolean) ?? null;
}

function noticesOf(repository: Repository): string[] {
  const { length } = [...touchedPaths(repository).keys()].filter((path) => !isWithin(path, ".heal"));
  return length > 0 ? [`The work starts from HEAD, without the checkout's ${count(length, "uncommitted file")}.`] : [];
}

export function planOf(
  repository: Repository & { head: string },
  project: Evidence,
  config: RepairConfig,
  wanted: readonly string[],
): Plan {
  const copy = copiesOf(repository.root, project, config);
  const virtualenv = virtualenvOf(repository.root, project, config);
  const detected = commandsOf(project, { copy, virtualenv });
  return {
    base: repository.head,
    copy,
    virtualenv,
    setup: config.setup === undefined ? detected.setup : [config.setup].filter((line) => line.trim()),
    test: config.test?.trim() || detected.test,
    strict: config.strict,
    strategies: chosen(strategiesOf(project, config), wanted),
    notices: noticesOf(repository),
  };
}
