// Whether an edit lies in or beside a copy, from the prints alone. To group the copies costs many times as much.
import type { FileEdit } from "../../../../model/observer.js";
import { MIN_CLONE_TOKENS } from "../../../../model/prints.js";
import type { CodeFile, Project } from "../../../../model/project.js";

/** The tokens that two versions have in common at their start, and then at their end. */
function commonEnds(a: Int32Array, b: Int32Array): [head: number, tail: number] {
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return [head, tail];
}

/** Whole functions count, since two that share a run anywhere are compared from end to end. */
function printsAround({ prints, facts }: FileEdit["after"], start: number, end: number): Set<number> {
  const spans = facts().functions.flatMap(({ tokens, kind }) =>
    kind !== "top-level" && tokens[0] <= end && start <= tokens[1] ? tokens : [],
  );
  const first = spans.reduce((a, b) => Math.min(a, b), start) - MIN_CLONE_TOKENS;
  const last = spans.reduce((a, b) => Math.max(a, b), end) + MIN_CLONE_TOKENS;
  const found = new Set<number>();
  for (let at = 0; at < prints.length; at += 2)
    if (first <= prints[at + 1]! && prints[at + 1]! <= last) found.add(prints[at]!);
  return found;
}

/** Whether one of the wanted prints stands in these files twice. */
function isRepeated(wanted: ReadonlySet<number>, files: readonly Pick<CodeFile, "prints">[]): boolean {
  const seen = new Set<number>();
  for (const { prints } of files) {
    for (let at = 0; at < prints.length; at += 2) {
      if (!wanted.has(prints[at]!)) continue;
      if (seen.has(prints[at]!)) return true;
      seen.add(prints[at]!);
    }
  }
  return false;
}

/** The old version counts too: a group that loses a copy can leave its others to a new one. */
export function reachesCopy({ before, after }: FileEdit, { code }: Project): boolean {
  const [old, now] = [before.tokens().hashes, after.tokens().hashes];
  const [head, tail] = commonEnds(old, now);
  if (head === old.length && head === now.length) return false;
  const others = code.filter(({ path }) => path !== after.path);
  return [after, before].some((file) =>
    isRepeated(printsAround(file, head, file.tokens().hashes.length - tail), [file, ...others]),
  );
}
