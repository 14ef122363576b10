// Edits that leave a test's checks as they were, and keep them from running.
import { minus } from "../../model/bags.js";
import { groupBy } from "../../model/collections.js";
import type { WrittenCheck } from "../../model/tests.js";
import { runs, type TestVersion } from "../../model/versions.js";

const PLATFORM =
  /windows|win32|darwin|mac_?os|linux|unix|platform|GOOS|os\.name|OnOs\b|version|_KEY|_TOKEN|\bJRE\b|\b(is|has)(Win|Mac)|\bShort\(/i;
/** A skip that needs something is fair. One that is taken wherever the test would fail is not. */
const EVASION =
  /flak|\bCI\b|TODO|FIXME|broken|temporar|for now|fail(s|ing)|not yet|unstable|intermittent|\.name ==|\((true|false)\b|\bif \(?true|env/i;

const isCollected = ({ file: { path, outline } }: TestVersion): boolean =>
  outline.runner?.collects?.(path) === true || path.includes("__tests__/");

/** Its runner no longer finds it, or no longer needs it to pass. */
function isHidden(earlier: TestVersion, later: TestVersion): boolean {
  const isNew = (test: (one: TestVersion) => boolean): boolean => test(later) && !test(earlier);
  return isNew((test) => !isCollected(test)) || isNew((test) => test.file.outline.runner?.isHidden?.(test) === true);
}

const linesOf = ({ file, firstLine, endLine }: TestVersion): string[] =>
  file.text
    .split("\n", endLine)
    .slice(firstLine - 1)
    .map((line) => line.trim());

/** "conditional" is a skip for a platform, or for something that the test needs. */
export function newSkip(earlier: TestVersion, later: TestVersion): "skipped" | "unfocused" | "conditional" | null {
  if (!runs(earlier)) return null;
  if (!runs(later)) return later.skipped === "unfocused" ? "unfocused" : "skipped";
  if (isHidden(earlier, later)) return "skipped";
  if (later.skipped === earlier.skipped || later.skipped === null) return null;
  const added = minus(linesOf(later), linesOf(earlier));
  const at = added.findIndex((line) => /skip|abled|assume|ignore|runIf/i.test(line));
  const skip = at < 0 ? "" : added.slice(Math.max(0, at - 1), at + 3).join("\n");
  return EVASION.test(skip) && !PLATFORM.test(skip) ? "skipped" : "conditional";
}

/** The checks that now stand behind a condition, a handler or a way out. */
export function newlyGuarded(earlier: TestVersion, later: TestVersion): WrittenCheck[] {
  const old = groupBy(earlier.written, ({ hash }) => hash);
  return later.written.filter(({ hash, guards }) => {
    const before = old.get(hash)?.shift()?.guards;
    return before && guards.length > before.length && !minus(guards, before).some((guard) => PLATFORM.test(guard));
  });
}
