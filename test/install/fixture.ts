import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { openRepository } from "../../src/inputs/git/repository.js";
import { checkGitHook } from "../../src/install/doctor.js";
import { installGitHooks, uninstallGitHooks } from "../../src/install/git-hooks.js";
import { hookWarning } from "../../src/install/hook-state.js";
import { runnerPath, runnerScript } from "../../src/install/runner.js";
import { GIT_HOOKS } from "../../src/install/templates.js";
import { HEAL, tempFolder, type Repo } from "../support/repo.js";

export const open = (repo: Repo) => openRepository(repo.root);

export function script(path: string, text: string | Buffer, mode = 0o755) {
  writeFileSync(path, text);
  chmodSync(path, mode);
  return path;
}

/** Installs the hooks, and records in place of Node a script that logs each start. */
export function install(repo: Repo) {
  const results = installGitHooks(open(repo));
  const folder = tempFolder();
  const log = join(folder, "starts");
  const node = script(
    join(folder, "it's node"),
    `#!/bin/sh\nshift\n[ "$1" != --version ] || { echo 1.2.3; exit; }\necho "$*$NODE_EXTRA_CA_CERTS" >>'${log}'\n`,
  );
  script(runnerPath(open(repo)), runnerScript(node, HEAL));
  /** The arguments of each start of heal since the last call. */
  const starts = () => {
    const lines = existsSync(log) ? readFileSync(log, "utf8").trimEnd().split("\n") : [];
    rmSync(log, { force: true });
    return lines;
  };
  return { results, starts, node };
}

export const uninstall = (repo: Repo) => uninstallGitHooks(open(repo));

export const doctor = (repo: Repo) => GIT_HOOKS.flatMap((hook) => checkGitHook(open(repo), hook));

export const outcomes = (repo: Repo) => doctor(repo).map(({ outcome }) => outcome);

export const warning = (repo: Repo) => hookWarning(open(repo.write({ ".heal/.gitignore": "*\n" })));

/** Every file's mode and bytes, and every link's target, without git's own data. */
export function snapshot(folder: string): Record<string, unknown> {
  const names = readdirSync(folder).filter((name) => !folder.endsWith(".git") || /hook|heal/.test(name));
  return Object.fromEntries(
    names.map((name) => {
      const path = join(folder, name);
      const stats = lstatSync(path);
      if (stats.isSymbolicLink()) return [name, `link to ${readlinkSync(path)}`];
      return [name, stats.isDirectory() ? snapshot(path) : [stats.mode, readFileSync(path, "latin1")]];
    }),
  );
}
