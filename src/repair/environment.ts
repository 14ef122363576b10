import { existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { unlocatedEnvironment } from "../inputs/git/run.js";
import type { Lent } from "../languages/toolchain.js";
import type { Evidence } from "./evidence.js";

const UNATTENDED = {
  // Test runners neither watch nor write new snapshots.
  CI: "true",
  // An install would point the hooks, which all worktrees share, at this temporary one.
  HUSKY: "0",
  LEFTHOOK: "0",
  SKIP_INSTALL_SIMPLE_GIT_HOOKS: "1",
  GIT_TERMINAL_PROMPT: "0",
};

export function environmentFor(project: Evidence, worktree: string, lent: Lent): NodeJS.ProcessEnv {
  const { PATH, Path, ...inherited } = unlocatedEnvironment();
  const own = project.toolchains.flatMap(({ programFolders }) => programFolders?.(worktree, lent) ?? []);
  const variables = project.toolchains.flatMap((one) => Object.entries(one.variables?.(project, worktree) ?? {}));
  return {
    ...inherited,
    ...UNATTENDED,
    ...Object.fromEntries(variables),
    PWD: worktree,
    PATH: [...own, PATH ?? Path].filter(Boolean).join(delimiter),
  };
}

/** Where on the path the program is that a command line starts with. */
export function programOf(command: string, { PATH = "" }: NodeJS.ProcessEnv): string | undefined {
  const names = ["", ".exe", ".cmd"].map((ending) => command.split(" ")[0] + ending);
  return PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path) && statSync(path).isFile());
}
