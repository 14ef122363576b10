// Draws the notes to read for the precision table of docs/notes.md, and prints each with its code.
// Usage: npx tsx studies/notes/sample.ts <seed> <repository>...
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { packagePath } from "../../src/inputs/package.js";
import { byText } from "../../src/model/collections.js";
import { hashText } from "../../src/model/hash.js";
import { NOTE_KINDS, type Note } from "../../src/model/notes.js";
import { maskSecrets } from "../../src/observers/notes/mask.js";

const SIZE = 20;
const [seed, ...roots] = process.argv.slice(2);
const detectors = Object.values(NOTE_KINDS).flat();

function notesIn(root: string): Note[] {
  const args = [packagePath("dist/heal.cjs"), "-C", root, "notes", "--json", "--kind", detectors.join()];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 28 })).notes;
}

function codeAround(root: string, { location: { file, line } }: Note) {
  const lines = readFileSync(join(root, file), "utf8").split("\n");
  return lines.flatMap((text, at) =>
    at >= line - 7 && at < line + 6 ? `${at === line - 1 ? ">" : " "} ${maskSecrets(text).slice(0, 160)}` : [],
  );
}

const all = roots.map((root) => ({ root, notes: notesIn(root) }));
for (const detector of detectors) {
  // The repositories take turns, so that no one of them fills a sample.
  const drawn = all.flatMap(({ root, notes }) =>
    notes
      .filter((note) => note.detector === detector)
      .map((note) => ({ root, note, lot: hashText(seed + note.id) }))
      .sort((a, b) => byText(a.lot, b.lot))
      .map((draw, turn) => ({ ...draw, turn })),
  );
  console.log(`## ${detector}: ${drawn.length} notes`);
  for (const { root, note } of drawn.sort((a, b) => a.turn - b.turn || byText(a.lot, b.lot)).slice(0, SIZE)) {
    console.log(
      `# ${basename(root)} ${note.location.file}:${note.location.line} ${note.location.symbol}: ${note.message}`,
    );
    console.log(codeAround(root, note).join("\n"));
  }
}
