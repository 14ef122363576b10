import { fallsShort, firstOf, type Attempt, type VerifyRules } from "../../../model/attempt.js";
import { bothSides, sourceAt, type Code } from "../../../model/versions.js";
import { listed } from "../../../model/words.js";
import { addedImports, carriedOver, ofPastCommits } from "../splitting.js";

const declaredIn = (file: Code | undefined): number =>
  file?.outline.lexemes.filter(({ kind }) => kind === "declared").length ?? 0;

/** A hub that keeps all its code is the same hub, however its imports are routed. */
function rerouted(attempt: Attempt): string[] {
  const { finding, production } = attempt;
  const { before, after } = bothSides(production, (files) => declaredIn(sourceAt(files, finding.location.file)));
  const relays = [...addedImports(attempt, "reexport"), ...addedImports(attempt, "lazy")];
  if (relays.length === 0 || after < before) return [];
  return [
    `Its dependencies now pass through ${listed([...new Set(relays.map(({ file }) => file.path))])}, and a change still ripples as far. ` +
      "Move a part of its code, with the imports that the part needs, into a file of its own.",
  ];
}

export const rules: VerifyRules = {
  moved: firstOf(carriedOver, rerouted),
  not_improved: (attempt) =>
    attempt.baseline.scales.every((scale) => scale === "hub_partners") ? ofPastCommits(attempt) : fallsShort(attempt),
};
