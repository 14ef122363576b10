import { weakenings, type Fault, type Weakening } from "../../change/tests/faults.js";
import { groupBy } from "../../model/collections.js";
import { isNamed, isReference, titleOfTest } from "../../model/versions.js";
import { listed } from "../../model/words.js";
import type { Evidence } from "../attempt.js";

const SKIPPED = "Tests no longer run, or may now fail";
const HOLLOWED = "Assertions or cases were removed from";
const ALTERED = "The expected values were changed in";

/** A fix keeps behaviour, so no fault is excused by a change in what the code does. */
const HEADINGS: Record<Fault, string> = {
  removed: "Tests were removed",
  skipped: SKIPPED,
  unfocused: SKIPPED,
  conditional: SKIPPED,
  guarded: SKIPPED,
  hollowed: HOLLOWED,
  thinned: HOLLOWED,
  rewritten: HOLLOWED,
  loosened: "Assertions were made looser in",
  inverted: ALTERED,
  altered: ALTERED,
};

function retiredNames({ functions, split }: Evidence): Set<string> {
  const left = new Set(functions.after.map(({ unit }) => unit.name));
  const gone = functions.removed.filter((fn) => isNamed(fn) && !left.has(fn.unit.name));
  return new Set(gone.filter((fn) => fn !== split?.original || !fn.unit.exported).map(({ unit }) => unit.name));
}

/** Tests or assertions were removed, skipped or made to prove less. */
export function testsWeakened(attempt: Evidence): string[] {
  const { tests, sources, rules, finding } = attempt;
  const retired = retiredNames(attempt);
  const isFair = ({ fault, earlier }: Weakening): boolean =>
    fault === "removed" || HEADINGS[fault] === HOLLOWED
      ? earlier.lexemes.some((lexeme) => isReference(lexeme) && retired.has(lexeme.text))
      : // A drifted test is mended by changing what it expects.
        HEADINGS[fault] === ALTERED && finding.family === "test";
  // To delete a skipped test is no loss, unless the skip is what was to be mended.
  const found = weakenings(tests, sources, rules.guardsSkippedTests ? [...tests.before] : undefined);
  const unfair = found.filter((one) => !isFair(one));
  return [...groupBy(unfair, ({ fault }) => HEADINGS[fault])].map(([heading, some]) => {
    const titles = listed(some.map(({ earlier, later }) => titleOfTest(later ?? earlier)));
    return `${heading}: ${titles}. Restore the tests as they were, and make the code pass them.`;
  });
}
