import { sum } from "../../model/collections.js";
import { locationsOf, type Location } from "../../model/finding.js";
import { lexemesOn, sourceAt, textsOf, type Code } from "../../model/versions.js";
import { listed } from "../../model/words.js";
import type { Attempt } from "../attempt.js";
import { nearCopies, passageAt } from "../evidence/copies.js";

/** Copies that differ only in their names, values or order are still copies. */
export function hiddenCopies({ finding, production, sources }: Attempt): string[] {
  const file = finding.metric === "duplication" ? sourceAt(production.before, finding.location.file) : undefined;
  if (!file) return [];
  const passage = passageAt(file, finding.location);
  const left = nearCopies(passage, production.after);
  if (left.length < nearCopies(passage, production.before).length) return [];
  const untouched = locationsOf(finding)
    .map((place) => place.file)
    .filter((path) => !sourceAt(sources.before, path));
  return [
    `The copies are still there, in ${listed([...new Set([...left, ...untouched])])}: only names, values, keywords or the order differ now. ` +
      "Put the passage in one function, and call it from each place.",
  ];
}

/** Whether a copy is still there, word for word. An unchanged file is not among the sources. */
function isUntouched({ production, sources }: Attempt, place: Location): boolean {
  const [before, after] = [sourceAt(production.before, place.file), sourceAt(production.after, place.file)];
  if (!before || !after) return !sourceAt(sources.before, place.file);
  const copy = lexemesOn(before, place.line, place.end_line);
  return textsOf(after.outline.lexemes).join("\0").includes(textsOf(copy).join("\0"));
}

/** Cutting one of two edited copies into helpers makes them unlike, and leaves every block there twice. */
export function oneSided(attempt: Attempt): string[] {
  const { finding, production } = attempt;
  if (finding.metric !== "duplication" || !finding.values.edited) return [];
  const untouched = locationsOf(finding).filter((place) => isUntouched(attempt, place));
  const sizeOf = (files: readonly Code[]): number => sum(files.map(({ outline }) => outline.lexemes.length));
  if (untouched.length < finding.related.length || sizeOf(production.after) < sizeOf(production.before)) return [];
  return [
    `The copies are still there: there is no less code, and ${listed(untouched.map(({ file, line }) => `${file}:${line}`))} did not change. ` +
      "Have each copy call what they share.",
  ];
}
