import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { writeAtomically } from "../inputs/files.js";
import { unlocatedEnvironment } from "../inputs/git/run.js";
import { packagePath } from "../inputs/package.js";

const UNATTENDED = {
  // Test runners neither watch nor write new snapshots.
  CI: "true",
  // An install would point the hooks, which all worktrees share, at this temporary one.
  HUSKY: "0",
  LEFTHOOK: "0",
  SKIP_INSTALL_SIMPLE_GIT_HOOKS: "1",
  // Bytecode is known by its source's size and second, so a rollback could leave it stale.
  PYTHONDONTWRITEBYTECODE: "1",
  POETRY_VIRTUALENVS_IN_PROJECT: "true",
  GIT_TERMINAL_PROMPT: "0",
};

const pathList = (...folders: (string | null | undefined)[]): string => folders.filter(Boolean).join(delimiter);

const programsOf = (virtualenv: string): string => join(virtualenv, process.platform === "win32" ? "Scripts" : "bin");

/** Lets the agent run the `heal verify` of its work order, wherever heal is installed. */
function offerHeal(scratch: string): string {
  const quoted = [process.execPath, packagePath("dist/heal.cjs")].map((word) => `'${word.replaceAll("'", "'\\''")}'`);
  writeAtomically(join(scratch, "heal"), `#!/bin/sh\nexec ${quoted.join(" ")} "$@"\n`, { mode: 0o755, durable: false });
  return scratch;
}

export interface Places {
  worktree: string;
  scratch: string;
  virtualenv: string | null;
  python: boolean;
}

export function environmentFor({ worktree, scratch, virtualenv, python }: Places): NodeJS.ProcessEnv {
  const { PATH, Path, PYTHONPATH, ...inherited } = unlocatedEnvironment();
  const own = [join(worktree, "node_modules", ".bin"), programsOf(join(worktree, ".venv"))];
  // An editable install leads to the checkout's code, and these come before it.
  const sources = python ? [join(worktree, "src"), worktree] : [];
  return {
    ...inherited,
    ...UNATTENDED,
    PWD: worktree,
    PATH: pathList(offerHeal(scratch), ...own, virtualenv && programsOf(virtualenv), PATH ?? Path),
    PYTHONPATH: pathList(...sources, PYTHONPATH) || undefined,
  };
}

/** Whether the program that a command line starts with is on the path. */
export function isInstalled(command: string, { PATH = "" }: NodeJS.ProcessEnv): boolean {
  const names = ["", ".exe", ".cmd"].map((ending) => command.split(" ")[0] + ending);
  return PATH.split(delimiter).some((folder) => names.some((name) => existsSync(join(folder, name))));
}
