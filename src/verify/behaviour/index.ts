// Whether a change kept what the code does. docs/behaviour.md has the method and its assumptions.
import { posix } from "node:path";
import { flowOf } from "../../languages/flow.js";
import type { Import } from "../../model/facts.js";
import type { Location } from "../../model/finding.js";
import { editsBetween } from "../../model/line-diff.js";
import type { Behaviour, NotCompared } from "../../model/verdict.js";
import type { Sides } from "../../model/versions.js";
import { compareModules } from "./definitions.js";
import type { Imported, Module } from "./program.js";

/** One version of a file, with the files that each of its imports leads to. */
export interface Source {
  path: string;
  text: string;
  imports: { imported: Import; targets: string[] }[];
}

function importsOf({ path, imports }: Source): Map<string, Imported> {
  const entries = imports.flatMap(({ imported: { specifier, names, kind }, targets }) => {
    const said =
      specifier.startsWith("./") || specifier.startsWith("../")
        ? posix.join(posix.dirname(path), specifier)
        : specifier;
    const from = targets.length > 0 ? targets : [said];
    return kind === "reexport" ? [] : names.map(([name, local]) => [local, { name, from }] as const);
  });
  return new Map(entries);
}

/** The lines in which two texts differ, from the first to the last. */
function editedLines({ before, after }: Sides<Source | undefined>): Sides<Location | null> {
  const edits = editsBetween(before?.text ?? "", after?.text ?? "");
  const [first, last] = [edits[0], edits.at(-1)];
  const span = (source: Source | undefined, line = 1, end = line): Location | null =>
    source ? { file: source.path, line, end_line: Math.max(line, end - 1), symbol: null } : null;
  return {
    before: span(before, first?.oldLine, last && last.oldLine + last.removed.length),
    after: span(after, first?.newLine, last && last.newLine + last.added.length),
  };
}

const wordsOf = (comment: string): string => (comment.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join(" ");

/** A comment that is reflowed, joined to another or moved is not lost. */
function lostComments({ before }: Sides<Module[]>, later: readonly Source[]): Behaviour["lost_comments"] {
  const kept = later.map(({ text }) => wordsOf(text));
  return before.flatMap(({ path, comments }) =>
    comments
      .filter(({ text }) => !kept.some((words) => words.includes(wordsOf(text))))
      .map(({ text, line, endLine }) => ({
        text: text.trim(),
        location: { file: path, line, end_line: endLine, symbol: null },
      })),
  );
}

/** `sources` are both versions of the changed files, and of any others whose functions may be inlined. */
export async function compareBehaviour(
  sources: Sides<readonly Source[]>,
  oldPath: (path: string) => string = (path) => path,
): Promise<Behaviour> {
  const modules: Sides<Module[]> = { before: [], after: [] };
  const unread: NotCompared[] = [];
  for (const path of new Set([...sources.before, ...sources.after].map((source) => oldPath(source.path)))) {
    const file = {
      before: sources.before.find((one) => one.path === path),
      after: sources.after.find((one) => oldPath(one.path) === path),
    };
    const flows = await Promise.all(
      [file.before, file.after].map((source) => source && flowOf(source.path, source.text)),
    );
    const reason = flows.flatMap((flow) => (flow && "skipped" in flow ? flow.skipped : []))[0];
    if (reason && file.before?.text !== file.after?.text)
      unread.push({ message: `Not read: ${reason}.`, ...editedLines(file) });
    for (const [at, side] of (["before", "after"] as const).entries()) {
      const [flow, source] = [flows[at], file[side]];
      if (!reason && flow && source && !("skipped" in flow))
        modules[side].push({ ...flow, path: source.path, imports: importsOf(source) });
    }
  }
  const { differences, not_compared: gaps, same } = compareModules(modules, oldPath);
  const notCompared = [...gaps, ...unread];
  const verdict = differences.length > 0 ? "changed" : notCompared.length > 0 ? "unknown" : "same";
  return { verdict, differences, not_compared: notCompared, same, lost_comments: lostComments(modules, sources.after) };
}
