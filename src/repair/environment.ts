import { existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { writeAtomically } from "../inputs/files.js";
import { unlocatedEnvironment } from "../inputs/git/run.js";
import { packagePath } from "../inputs/package.js";
import type { Lent } from "../languages/toolchain.js";
import type { Evidence } from "./evidence.js";
import type { Run } from "./run.js";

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

const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/**
 * All worktrees share one stash, so an agent's `git stash pop` would take the user's own. This stops that slip, and a
 * push, in this worktree only: the project's tests may do either in repositories of their own.
 */
const guardedGit = (git: string, worktree: string): string => `at=. command= previous=
for word; do
  case $previous in
    -C) case $word in /*) at=$word ;; *) at=$at/$word ;; esac ;;
    -c) ;;
    *) case $word in -*) ;; *) command=$word; break ;; esac ;;
  esac
  previous=$word
done
case $command in stash | push)
  if [ "$(${git} -C "$at" rev-parse --show-toplevel 2>/dev/null)" = ${worktree} ]; then
    echo "heal-repair: git $command is not allowed here; only edit files" >&2
    exit 1
  fi ;;
esac
exec ${git} "$@"`;

/** The agent's PATH, which starts with a guarded git, and a heal for the `heal verify` of its work order. */
export function agentPath({ scratch, shell, worktree }: Run): string {
  const offer = (name: string, script: string): void =>
    writeAtomically(join(scratch, name), `#!/bin/sh\n${script}\n`, { mode: 0o755, durable: false });
  const git = programOf("git", shell.env);
  offer("heal", `exec ${quoted(process.execPath)} ${quoted(packagePath("dist/heal.cjs"))} "$@"`);
  if (git) offer("git", guardedGit(quoted(git), quoted(worktree.root)));
  return `${scratch}${delimiter}${shell.env.PATH}`;
}
