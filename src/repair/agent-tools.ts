import { delimiter, join } from "node:path";
import { writeAtomically } from "../inputs/files.js";
import { packagePath } from "../inputs/package.js";
import type { Bench } from "./bench.js";
import { programOf } from "./environment.js";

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
export function agentPath({ scratch, shell, worktree }: Bench): string {
  const offer = (name: string, script: string): void =>
    writeAtomically(join(scratch, name), `#!/bin/sh\n${script}\n`, { mode: 0o755, durable: false });
  const git = programOf("git", shell.env);
  offer("heal", `exec ${quoted(process.execPath)} ${quoted(packagePath("dist/heal.cjs"))} "$@"`);
  if (git) offer("git", guardedGit(quoted(git), quoted(worktree.root)));
  return `${scratch}${delimiter}${shell.env.PATH}`;
}
