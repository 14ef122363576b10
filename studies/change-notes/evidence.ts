// What a reader needs to judge an item: the commit, its diff at the item's place, and the code that the item points to.
import { spawnSync } from "node:child_process";
import type { Location } from "../../src/model/finding.js";
import { maskSecrets } from "../../src/observers/notes/mask.js";
import { GATE, git, type Item } from "./clone.js";

const LINE_LENGTH = 150;
const MOST = { files: 12, messageLines: 6, noteRows: 70, blockRows: 170, relatedLines: 45, related: 2, mentions: 6 };
/** Lines of the file that are shown on each side of a note. */
const AROUND = 14;

function clipped(lines: readonly string[], most: number): string[] {
  const filled = lines.filter((line) => /\S/.test(line.replace(/^[+-]/, "")));
  const short = (line: string): string => maskSecrets(line).replaceAll("\t", "  ").replaceAll("    ", "  ");
  const shown = filled.slice(0, most).map((line) => short(line).trimEnd().slice(0, LINE_LENGTH));
  return filled.length > most ? [...shown, `[cut: ${filled.length - most} more lines]`] : shown;
}

/** The commit's files as `added removed path`, with the former path of one that was renamed. */
function filesOf(root: string, commit: string): { counts: string; path: string; former?: string }[] {
  const fields = git(root, "diff", "--numstat", "-z", "-M", `${commit}^`, commit).split("\0").slice(0, -1);
  const files = [];
  while (fields.length > 0) {
    const [added, removed, path] = fields.shift()!.split("\t");
    const counts = `+${added} -${removed}`;
    files.push(path ? { counts, path } : { counts, former: fields.shift()!, path: fields.shift()! });
  }
  return files;
}

/** Each row of a file's diff with full context, at its line in the later version. */
function rowsOf(root: string, commit: string, paths: string[]): { at: number; text: string }[] {
  const diff = git(root, "diff", "--no-ext-diff", "-M", "-U1000000", `${commit}^`, commit, "--", ...paths).split("\n");
  const start = diff.findIndex((text) => text.startsWith("@@"));
  let at = 1;
  return start < 0 ? [] : diff.slice(start + 1).map((text) => ({ at: /^[ +]/.test(text) ? at++ : at, text }));
}

/** If the place is too long to show, its unchanged lines far from any edit go first. */
function diffAt(rows: { at: number; text: string }[], { line, end_line }: Location, most: number): string[] {
  const near = rows.filter(({ at }) => at >= line - AROUND && at <= end_line + AROUND).map(({ text }) => text);
  if (near.length <= most) return clipped(near, most);
  const isKept = (at: number): boolean =>
    Math.abs(at - AROUND) <= 4 || near.slice(Math.max(0, at - 5), at + 6).some((text) => /^[+-]/.test(text));
  const kept: string[] = [];
  let skipped = 0;
  for (const [at, text] of [...near, ""].entries()) {
    if (at < near.length && !isKept(at)) skipped++;
    else {
      kept.push(...(skipped > 0 ? [` [${skipped} unchanged lines]`] : []), text);
      skipped = 0;
    }
  }
  return clipped(kept, most);
}

function codeAt(root: string, commit: string, { file, line, end_line }: Location): string[] {
  const isThere = git(root, "ls-tree", commit, "--", file) !== "";
  const lines = git(root, "show", `${commit}${isThere ? "" : "^"}:${file}`).split("\n");
  const code = clipped(lines.slice(line - 1, Math.max(end_line, line + AROUND)), MOST.relatedLines);
  return [`--- ${file}:${line}, ${isThere ? "after" : "before"} the commit`, ...code];
}

function mentionsOf(root: string, commit: string, symbol: string): string[] {
  const name = symbol.split(/[.:]/).at(-1)!;
  const { stdout } = spawnSync("git", ["-C", root, "grep", "-nwIF", "-e", name, commit], { encoding: "utf8" });
  const lines = stdout.split("\n").map((line) => line.slice(commit.length + 1));
  return [`--- every mention of ${name} after the commit`, ...clipped(lines, MOST.mentions)];
}

export function evidenceOf(root: string, { commit, detector, location, related, message }: Item): string {
  const files = filesOf(root, commit);
  const own = files.find(({ path }) => path === location.file);
  const rows = own ? rowsOf(root, commit, own.former ? [own.former, own.path] : [own.path]) : [];
  // A finding about a whole file stands on its first line.
  const place =
    detector === GATE && !location.symbol && location.line === location.end_line
      ? { ...location, line: 1, end_line: Infinity }
      : location;
  const diff = diffAt(rows, place, detector === GATE ? MOST.blockRows : MOST.noteRows);
  const isAboutUse = detector === "leftovers" && location.symbol !== null && /\b(uses?|unused|calls)\b/.test(message);
  return [
    "--- the commit",
    ...clipped(git(root, "log", "-1", "--format=%B", commit).split("\n"), MOST.messageLines),
    "--- its files",
    ...clipped(
      files.map(({ counts, path, former }) => `${counts} ${former ? `${former} → ` : ""}${path}`),
      MOST.files,
    ),
    ...(diff.length > 0
      ? [`--- its diff around ${location.file}:${location.line}`, ...diff]
      : codeAt(root, commit, location)),
    ...related.slice(0, MOST.related).flatMap((other) => codeAt(root, commit, other)),
    ...(isAboutUse ? mentionsOf(root, commit, location.symbol!) : []),
  ].join("\n");
}
