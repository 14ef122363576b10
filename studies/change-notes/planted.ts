// Applies each planted mess to its commit in a scratch clone, and counts those that `heal diff` names.
// Usage: npx tsx studies/change-notes/planted.ts <clones> <set> [--heal dist/heal.cjs]
// <clones> holds each repository as owner+name. <set> is a folder of planted/, or a path, with index.json and its patches.
// A mess is named by a note of its kind that stands in its file, or points to it.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { groupBy } from "../../src/model/collections.js";
import type { Diff } from "../../src/model/comparison.js";
import { CHANGE_NOTES, kindOfNote, type ChangeNote } from "../../src/model/notes.js";
import { git, scratchClone } from "./clone.js";

interface Mess {
  repository: string;
  commit: string;
  patch: string;
  /** A detector's name, or `precise` for any of the notes that `heal notes` has too. */
  kind: string;
  file: string;
  what: string;
}

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { heal: { type: "string", default: beside("../../dist/heal.cjs") } },
});
const [clones, set] = positionals;
if (!clones || !set) throw new Error("usage: planted.ts <clones> <set> [--heal dist/heal.cjs]");
const folder = /[\\/]/.test(set) ? resolve(set) : join(beside("planted"), set);
const messes = JSON.parse(readFileSync(join(folder, "index.json"), "utf8")) as Mess[];
const stray = messes.find(({ kind }) => !["precise", ...CHANGE_NOTES].includes(kind));
if (stray) throw new Error(`${stray.patch}: no note is of the kind "${stray.kind}"`);

function notesOn({ repository, commit, patch }: Mess): ChangeNote[] {
  const scratch = scratchClone(join(clones!, repository), "planted");
  git(scratch, "checkout", "--quiet", "--force", "--detach", commit);
  git(scratch, "clean", "--quiet", "-fdx");
  git(scratch, "apply", "--index", "--whitespace=nowarn", join(folder, patch));
  const args = [resolve(options.heal), "diff", "HEAD", "--json"];
  const json = execFileSync(process.execPath, args, { cwd: scratch, encoding: "utf8", maxBuffer: 2 ** 28 });
  return (JSON.parse(json) as Diff).notes;
}

const names = ({ detector, location, related }: ChangeNote, { kind, file }: Mess): boolean =>
  (kind === "precise" ? kindOfNote(detector) !== "change" : detector === kind) &&
  [location, ...related].some((place) => place.file === file);

const results = messes.map((mess) => {
  const notes = notesOn(mess);
  const naming = notes.filter((one) => names(one, mess));
  const note = naming.find(({ doubtful }) => !doubtful) ?? naming[0];
  const others = notes.map(({ detector, location }) => `${detector} in ${location.file}`).join(", ");
  const detail = note ? note.message : `${mess.what}${others && ` (instead: ${others})`}`;
  console.log(`${!note ? "MISSED" : note.doubtful ? "doubt " : "named "} ${mess.patch} ${mess.kind}: ${detail}`);
  return { kind: mess.kind, isNamed: note !== undefined, isSure: note !== undefined && !note.doubtful };
});

function rowOf(name: string, some: typeof results): string {
  const { length } = some.filter(({ isNamed }) => isNamed);
  return `| ${name} | ${length} of ${some.length} | ${Math.round((100 * length) / some.length)}% | ${some.filter(({ isSure }) => isSure).length} |`;
}

const kinds = [...groupBy(results, ({ kind }) => kind)].map(([kind, some]) => rowOf(kind, some)).sort();
console.log(
  [
    "",
    "| Mess | Named | Share | By a sure note |",
    "| --- | --- | --- | --- |",
    ...kinds,
    rowOf("**All**", results),
  ].join("\n"),
);
