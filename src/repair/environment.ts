import { existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { unlocatedEnvironment } from "../inputs/git/run.js";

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

export interface Places {
  worktree: string;
  virtualenv: string | null;
  python: boolean;
}

export function environmentFor({ worktree, virtualenv, python }: Places): NodeJS.ProcessEnv {
  const { PATH, Path, PYTHONPATH, ...inherited } = unlocatedEnvironment();
  const own = [join(worktree, "node_modules", ".bin"), programsOf(join(worktree, ".venv"))];
  // An editable install leads to the checkout's code, and these come before it.
  const sources = python ? [join(worktree, "src"), worktree] : [];
  return {
    ...inherited,
    ...UNATTENDED,
    PWD: worktree,
    PATH: pathList(...own, virtualenv && programsOf(virtualenv), PATH ?? Path),
    PYTHONPATH: pathList(...sources, PYTHONPATH) || undefined,
  };
}

/** Where on the path the program is that a command line starts with. */
export function programOf(command: string, { PATH = "" }: NodeJS.ProcessEnv): string | undefined {
  const names = ["", ".exe", ".cmd"].map((ending) => command.split(" ")[0] + ending);
  return PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path) && statSync(path).isFile());
}
