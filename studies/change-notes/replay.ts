// Prints the notes on each of a repository's last commits, as JSON lines. Merges are left out.
// Usage: npx tsx studies/change-notes/replay.ts <clone> [commits=100] [--show] [--only detector,…] [--from ref]
// --show prints each note as text, with the diff around it and the code at its related places.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { changeBetween } from "../../src/change/change.js";
import { CHANGE_DETECTORS, notesOn } from "../../src/change/notes/index.js";
import { openRepository } from "../../src/inputs/git/repository.js";
import type { Location } from "../../src/model/finding.js";
import { hashText } from "../../src/model/hash.js";
import type { ChangeNote } from "../../src/model/notes.js";
import { atCommit } from "../../src/model/scan.js";
import { maskSecrets } from "../../src/observers/notes/mask.js";
import { scanDifferences, scanTree } from "../../src/scan/scan.js";
import { withSession } from "../../src/scan/session.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { show: { type: "boolean" }, only: { type: "string" }, from: { type: "string", default: "HEAD" } },
});
const [clone, count = "100"] = positionals;
const only = options.only?.split(",");
const unknown = only?.filter((name) => !CHANGE_DETECTORS.some((detector) => detector.name === name)) ?? [];
if (!clone || unknown.length > 0) throw new Error(clone ? `no detector ${unknown.join()}` : "name a clone to replay");

const git = (root: string, ...args: string[]): string =>
  execFileSync("git", ["-C", root, ...args], { encoding: "utf8", maxBuffer: 2 ** 28 });

// The scratch clone holds the cache, and stays for the next run from this checkout.
const source = resolve(clone);
const scratch = join(tmpdir(), "heal-replay", `${basename(source)}-${hashText(source + import.meta.url)}`);
if (!existsSync(scratch)) git(source, "clone", "--quiet", "--shared", source, scratch);

const clipped = (lines: string[]): string => lines.map((line) => `    ${maskSecrets(line).slice(0, 150)}`).join("\n");

/** The lines of the diff from just before the note's place. For a file that is gone, its first lines. */
function diffAt(commit: string, { file, line }: Location): string {
  const rows: { at: number; text: string }[] = [];
  let at = NaN;
  for (const text of git(scratch, "diff", "--no-ext-diff", `${commit}^`, commit, "--", file).split("\n")) {
    at = Number(/^@@ \S+ \+(\d+)/.exec(text)?.[1] ?? at);
    if (!Number.isNaN(at)) rows.push({ at: /^[ +]/.test(text) ? at++ : at, text });
  }
  const first = Math.max(0, rows.findIndex((row) => row.at >= line && !row.text.startsWith("@@")) - 4);
  return clipped(rows.slice(first, first + 20).map(({ text }) => text));
}

function codeAt(commit: string, { file, line }: Location): string {
  const side = git(scratch, "ls-tree", commit, "--", file) ? commit : `${commit}^`;
  const lines = git(scratch, "show", `${side}:${file}`).split("\n");
  return `  see ${file}:${line}\n${clipped(lines.slice(line - 1, line + 9))}`;
}

function shown(commit: string, subject: string, { detector, location, message, related }: ChangeNote): string {
  return [
    `## ${basename(source)} ${commit.slice(0, 10)} ${subject}`,
    `${detector} ${location.file}:${location.line} ${message}`,
    diffAt(commit, location),
    ...related.slice(0, 1).map((place) => codeAt(commit, place)),
  ].join("\n");
}

const log = git(source, "log", "--no-merges", "--min-parents=1", `-${count}`, "--format=%H %P %s", options.from);
const repository = openRepository(scratch);
await withSession(repository, {}, async (session) => {
  for (const entry of log.split("\n").filter(Boolean)) {
    const [commit, parent, ...words] = entry.split(" ") as [string, string, ...string[]];
    const after = await scanTree(session, atCommit(commit), { withoutHistorical: true });
    const change = changeBetween(await scanDifferences(session, atCommit(parent), after), after);
    for (const note of await notesOn(session, change, { only }))
      console.log(options.show ? shown(commit, words.join(" "), note) : JSON.stringify({ commit, ...note }));
  }
});
