import { fallsShort, firstOf, type Attempt, type VerifyRules } from "../../../model/attempt.js";
import { sum } from "../../../model/collections.js";
import { locationsOf, type Location } from "../../../model/finding.js";
import { isCode, lexemesOn, sourceAt, textsOf, type Code, type FileVersion } from "../../../model/versions.js";
import { listed } from "../../../model/words.js";
import { nearCopies, passageAt } from "./near-copies.js";

/** Copies that differ only in their names, values or order are still copies. */
function hiddenCopies({ finding, production, sources }: Attempt): string[] {
  const file = sourceAt(production.before, finding.location.file);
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
function oneSided(attempt: Attempt): string[] {
  const { finding, production } = attempt;
  if (!finding.values.edited) return [];
  const untouched = locationsOf(finding).filter((place) => isUntouched(attempt, place));
  const sizeOf = (files: readonly Code[]): number => sum(files.map(({ outline }) => outline.lexemes.length));
  if (untouched.length < finding.related.length || sizeOf(production.after) < sizeOf(production.before)) return [];
  return [
    `The copies are still there: there is no less code, and ${listed(untouched.map(({ file, line }) => `${file}:${line}`))} did not change. ` +
      "Have each copy call what they share.",
  ];
}

function unmeasuredCopies({ finding, sources, production }: Attempt): FileVersion[] {
  const file = sourceAt(production.before, finding.location.file);
  const passage = file ? passageAt(file, finding.location) : [];
  const copiesIn = (source: FileVersion | undefined): number =>
    source && isCode(source) ? nearCopies(passage, [source]).length : 0;
  return sources.after.filter(
    (later) => !later.measured && copiesIn(later) > copiesIn(sourceAt(sources.before, later.path)),
  );
}

export const rules: VerifyRules = {
  ofPassages: true,
  not_improved: firstOf(fallsShort, hiddenCopies, oneSided),
  hiddenIn: unmeasuredCopies,
};
