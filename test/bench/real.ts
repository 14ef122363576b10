import { deepStrictEqual } from "node:assert";
import { appendFileSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Peer } from "./peers.js";
import { alternate, childrenCpu, git, heal, hook, nodeStart, report } from "./timing.js";
import type { Run } from "./timing.js";

const COMMITS = 30;

/** A calibrated, warm copy that stands `steps` commits before the clone's HEAD; and those commits, oldest first. */
function rewound(clone: string, copy: string, steps: number, options?: Run) {
  rmSync(copy, { recursive: true, force: true });
  git(clone, "clone", "-q", "--shared", ".", copy);
  const [start, ...commits] = git(copy, "rev-list", "--first-parent", `--max-count=${steps + 1}`, "HEAD")
    .split("\n")
    .reverse();
  git(copy, "checkout", "-q", start!);
  appendFileSync(join(copy, ".git/info/exclude"), "\n.heal\n.fallow\n");
  heal(copy, ["calibrate", "--force"], options);
  heal(copy, ["status"], options);
  hook(copy, "commit", options);
  return commits;
}

function replayed(copy: string, commits: string[], peer: Peer) {
  peer(copy, "fallow", "audit", "--base", "HEAD");
  const takes = {
    node: () => nodeStart(copy),
    hook: () => hook(copy, "commit"),
    fallow: () => peer(copy, "fallow", "audit", "--base", "HEAD~1"),
  };
  const times = alternate(commits.length, takes, (round) => git(copy, "checkout", "-q", commits[round]!));
  report(`hook, ${commits.length} real commits`, times.hook, "node -e 0", times.node, 4);
  report("", times.hook, "fallow audit", times.fallow, 0.3);
}

function commitNote(copy: string, round: number) {
  appendFileSync(join(copy, "NOTES.txt"), `${round}\n`);
  git(copy, "add", "NOTES.txt");
  git(copy, "commit", "-qm", "Add a note");
}

function idle(copy: string) {
  const takes = {
    node: () => nodeStart(copy),
    hook: () => hook(copy, "commit"),
    status: () => heal(copy, ["status"]).ms,
  };
  const times = alternate(15, takes, (round) => commitNote(copy, round));
  report("hook, no source file", times.hook, "node -e 0", times.node, 2.5);
  report("status, warm", times.status, "node -e 0", times.node, 2.5);
}

/** The source files of the latest commits. */
function recentSources(copy: string) {
  const { files } = JSON.parse(heal(copy, ["metrics", "--json"]).stdout);
  const production = new Set(files.filter((file: any) => file.role === "production").map((file: any) => file.file));
  const recent = git(copy, "log", "--format=", "--name-only", "--max-count=200").split("\n");
  return [...new Set(recent)].filter((path) => production.has(path)).slice(0, 15);
}

function editOnly(copy: string, path: string) {
  git(copy, "checkout", "-q", ".");
  appendFileSync(join(copy, path), "\n\n");
}

/** A real edit: the file goes back to what it was before its last commit, if it was there. */
function undoOnly(copy: string, path: string) {
  git(copy, "checkout", "-q", ".");
  const last = git(copy, "log", "-1", "--diff-filter=M", "--format=%H", "--", path);
  if (last) git(copy, "restore", `--source=${last}^`, "--", path);
}

function editHook(copy: string, path: string, options?: Run) {
  const input = JSON.stringify({ session_id: "bench", cwd: copy, tool_input: { file_path: join(copy, path) } });
  return hook(copy, "edit", { ...options, input });
}

function edited(copy: string) {
  const paths = recentSources(copy);
  let path = "";
  const takes = { node: () => nodeStart(copy), hook: () => editHook(copy, path) };
  const times = alternate(paths.length, takes, (round) => editOnly(copy, (path = paths[round]!)));
  git(copy, "checkout", "-q", ".");
  report("agent hook, one edit", times.hook, "node -e 0", times.node, 4);
}

function cold(copy: string, peer: Peer) {
  const takes = {
    heal: () => heal(copy, ["status"]).ms,
    fallow: () => peer(copy, "fallow", "--no-cache"),
    jscpd: () => peer(copy, "jscpd", "--min-tokens", "50", "--reporters", "silent", "."),
  };
  const times = alternate(5, takes, () => rmSync(join(copy, ".git/heal"), { recursive: true, force: true }));
  report("full scan, no cache", times.heal, "fallow --no-cache", times.fallow, 1);
  report("", times.heal, "jscpd", times.jscpd);
}

export function benchClone(clone: string, folder: string, peer: Peer) {
  const copy = join(folder, "copy");
  replayed(copy, rewound(clone, copy, COMMITS), peer);
  idle(copy);
  edited(copy);
  cold(copy, peer);
}

/** Replays commits through the hook, and at every tenth compares its list with a full scan of a second copy. */
export function checkReplay(clone: string, folder: string, steps: number) {
  const [copy, fresh] = [join(folder, "copy"), join(folder, "fresh")];
  rewound(clone, fresh, steps);
  const commits = rewound(clone, copy, steps);
  commits.forEach((commit, at) => {
    git(copy, "checkout", "-q", commit);
    hook(copy, "commit");
    if (at % 10 !== 9) return;
    git(fresh, "checkout", "-q", commit);
    deepStrictEqual(
      JSON.parse(readFileSync(join(copy, ".heal/todo.json"), "utf8")),
      JSON.parse(heal(fresh, ["status", "--refresh", "--json"]).stdout),
    );
  });
  console.log(
    `${commits.length} commits replayed: the hook's list equalled --refresh at all ${Math.floor(commits.length / 10)} checks`,
  );
}

/** This build against another, turn by turn, each in a copy of its own. */
export function benchAgainst(clone: string, folder: string, build: string) {
  const [own, other] = [join(folder, "own"), join(folder, "other")];
  const commits = rewound(clone, own, COMMITS);
  rewound(clone, other, COMMITS, { build });
  const compare = (
    name: string,
    rounds: number,
    take: (copy: string, options: Run) => number,
    before: (copy: string, round: number) => unknown,
  ) => {
    const cpu = new Map([own, other].map((copy) => [copy, 0]));
    const timed = (copy: string, options: Run) => () => {
      const start = childrenCpu();
      const ms = take(copy, options);
      cpu.set(copy, cpu.get(copy)! + (childrenCpu() - start) / rounds);
      return ms;
    };
    const takes = { own: timed(own, {}), other: timed(other, { build }) };
    const times = alternate(rounds, takes, (round) => [own, other].forEach((copy) => before(copy, round)));
    report(name, times.own, "the other build", times.other);
    report("  mean CPU time", cpu.get(own)!, "the other build", cpu.get(other)!);
  };
  const status = (copy: string, options: Run) => heal(copy, ["status"], options).ms;
  const commit = (copy: string, options: Run) => hook(copy, "commit", options);
  compare(`hook, ${commits.length} real commits`, commits.length, commit, (copy, round) =>
    git(copy, "checkout", "-q", commits[round]!),
  );
  compare("hook, no source file", 15, commit, commitNote);
  compare("status, warm", 15, status, () => undefined);
  const paths = recentSources(own);
  let path = "";
  for (const [name, edit] of Object.entries({ "agent hook, one edit": editOnly, "agent hook, a real edit": undoOnly }))
    compare(
      name,
      paths.length,
      (copy, options) => editHook(copy, path, options),
      (copy, round) => edit(copy, (path = paths[round]!)),
    );
  compare("full scan, no cache", 5, status, (copy) =>
    rmSync(join(copy, ".git/heal"), { recursive: true, force: true }),
  );
}
