import { spawn } from "node:child_process";
import { cpSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { simple, tangle } from "../support/programs.js";
import { HEAL, Repo, tempFolder, type Files } from "../support/repo.js";
import { block, holding, scanOf } from "../support/session.js";

export const CONFIG = '[git]\nexclude_paths = ["legacy/"]\n';

/** Complexity, a copy, a cycle, a hotspot, a rename with edits, a merge and a fix: every kind of stored result. */
export function project(files: Files = {}, ...initFlags: string[]) {
  const start = {
    ".heal/config.toml": CONFIG,
    ".gitattributes": "made/** linguist-generated\n",
    "package.json": '{ "workspaces": ["lib"] }\n',
    "lib/package.json": "{}\n",
    "lib/one.ts": `import { two } from "./two";\n${holding("one", block("copy", 12))}two();\n`,
    "lib/two.ts": `import { one } from "./one";\n${holding("two", block("copy", 12))}one();\n`,
    "src/old.ts": tangle("hot", 12),
    "src/café.ts": tangle("knot", 7),
    "made/out.ts": tangle("made", 14),
    "legacy/old.ts": tangle("legacy", 14),
  };
  const repo = Repo.create({ ...start, ...files }, ...initFlags);
  repo.git("checkout", "-qb", "side");
  repo.commit({ "src/side.ts": tangle("side", 6) });
  repo.git("checkout", "-q", "main");
  repo.commit({ "src/old.ts": null, "src/hot.ts": tangle("hot", 13) }, "Move it");
  repo.git("merge", "-q", "--no-ff", "-m", "Merge", "side");
  for (let at = 0; at < 8; at++)
    repo.commit({ "src/hot.ts": tangle("hot", 13) + simple("n", at) }, "Fix a bug in café");
  return repo;
}

/** The same checkout again, with its cache and its untracked files. */
export function copyOf(repo: Repo) {
  const copy = new Repo(tempFolder());
  cpSync(repo.root, copy.root, { recursive: true, verbatimSymlinks: true });
  return Object.assign(copy, { clock: repo.clock });
}

export const reportOf = async (repo: Repo, refresh = false) => (await scanOf(repo, refresh)).report;

export function filesUnder(folder: string) {
  const entries = readdirSync(folder, { withFileTypes: true });
  return entries.flatMap((entry): string[] =>
    entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)],
  );
}

function contentOf(path: string) {
  try {
    return `link to ${readlinkSync(path)}`;
  } catch {
    return readFileSync(path, "latin1");
  }
}

/** Every file under a folder, by its path there. */
export function contentsOf(folder: string, leaveOut = /^$/) {
  const paths = filesUnder(folder).map((path) => relative(folder, path));
  return Object.fromEntries(
    paths.filter((path) => !leaveOut.test(path)).map((path) => [path, contentOf(join(folder, path))]),
  );
}

/** Starts heal without waiting for it. */
export function start(repo: Repo, args: string[], env: Record<string, string> = {}) {
  const child = spawn(process.execPath, [HEAL, ...args], {
    cwd: repo.root,
    env: { ...process.env, ...env },
    detached: true,
  });
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const)
    child[name].setEncoding("utf8").on("data", (text) => (seen[name] += text));
  const ended = new Promise<typeof seen & { status: number | null; signal: string | null }>((resolve) =>
    child.on("close", (status, signal) => resolve({ ...seen, status, signal })),
  );
  return { child, ended };
}

export const acceptedIn = (repo: Repo): string[] =>
  JSON.parse(repo.read(".heal/accepted.json"))
    .accepted.map(({ id }: { id: string }) => id)
    .sort();
