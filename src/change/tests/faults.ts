import { minus } from "../../model/bags.js";
import { groupBy } from "../../model/collections.js";
import {
  isNamed,
  isReference,
  runs,
  textsOf,
  titleOfTest,
  touchedTests,
  type Lexeme,
  type TestVersion,
} from "../../model/versions.js";
import { listed } from "../../model/words.js";
import type { Evidence } from "../../verify/attempt.js";
import { gained, isCutShort, isHidden, isInverted, takesAnyError } from "./sabotage.js";

const FAULTS = {
  removed: "Tests were removed",
  skipped: "Tests no longer run, or may now fail",
  hollowed: "Assertions or cases were removed from",
  loosened: "Assertions were made looser in",
  altered: "The expected values were changed in",
};
type Fault = keyof typeof FAULTS;

/** Checks that nearly any result passes. */
const LOOSE =
  /^(toBeDefined|toBeTruthy|anything|toBeTypeOf|assertIsNotNone|assertIsInstance|isinstance|NotNil|NotEmpty|NotZero|is_ok|is_some|is not)$/;
const REPEATS = /^(for|each|forEach|parametrize)$/;

/** Its title is not one of them. */
const valuesOf = ({ lexemes, name }: TestVersion): string[] =>
  textsOf(lexemes.filter(({ kind, text }) => kind === "literal" && !(text.length > 3 && name.endsWith(text))));

const rowsOf = (lexemes: readonly Lexeme[]): Lexeme[][] => [...groupBy(lexemes, ({ line }) => line).values()];

function sabotage(earlier: TestVersion, later: TestVersion): Fault | null {
  if (isCutShort(earlier, later) || isHidden(earlier, later)) return "skipped";
  if (isInverted(earlier, later)) return "altered";
  return takesAnyError(earlier, later) ? "loosened" : null;
}

function rewordedChecks(earlier: TestVersion, later: TestVersion): Fault | null {
  const [added, dropped] = [gained(earlier, later), gained(later, earlier)];
  if (minus(earlier.checks, later.checks).length === 0) return null;
  if (added.some((word) => LOOSE.test(word))) return "loosened";
  const onlyValues = minus(dropped, valuesOf(earlier)).length === 0 && added.length === dropped.length;
  return onlyValues ? "altered" : null;
}

/** Decides whether what a test checked is still checked, by it or by another. */
class Comparison {
  private readonly touched: TestVersion[];
  /** The checks that stand somewhere they did not before. */
  private readonly arrivals: Set<number>;
  private readonly retired: Set<string>;

  constructor(private readonly attempt: Evidence) {
    const { tests, functions, split } = attempt;
    this.touched = touchedTests(tests).filter((test) => runs(test) && test.assertions > 0);
    this.arrivals = new Set(this.touched.flatMap((test) => minus(test.checks, tests.previous.get(test)?.checks ?? [])));
    const left = new Set(functions.after.map(({ unit }) => unit.name));
    const gone = functions.removed.filter((fn) => isNamed(fn) && !left.has(fn.unit.name));
    this.retired = new Set(
      gone.filter((fn) => fn !== split?.original || !fn.unit.exported).map(({ unit }) => unit.name),
    );
  }

  faultOf(earlier: TestVersion): Fault | null {
    const later = this.attempt.tests.next.get(earlier);
    if (later?.skipped && runs(earlier) && later.skipped !== earlier.skipped) return "skipped";
    if (later && later.assertions >= earlier.assertions) return this.subtleFault(earlier, later);
    if (this.livesOn(earlier, later) || this.testedRetiredCode(earlier)) return null;
    return later ? "hollowed" : "removed";
  }

  private testedRetiredCode({ lexemes }: TestVersion): boolean {
    return lexemes.some((lexeme) => isReference(lexeme) && this.retired.has(lexeme.text));
  }

  /** Its checks were moved, or became rows of a table, or went into a shared helper. */
  private livesOn(earlier: TestVersion, later: TestVersion | undefined): boolean {
    const lost = minus(earlier.checks, later?.checks ?? []);
    if (lost.length > 0 && lost.every((check) => this.arrivals.has(check))) return true;
    const values = valuesOf(earlier);
    const holders = this.touched.filter((test) => this.isTable(test) || this.delegates(test));
    const held = new Set(holders.flatMap(({ file }) => textsOf(file.outline.lexemes)));
    return values.length > 0 && values.every((value) => held.has(value));
  }

  private isTable(test: TestVersion): boolean {
    const earlier = this.attempt.tests.previous.get(test);
    const heading = test.file.outline.lexemes.filter(({ line }) => line <= test.endLine && line > test.line - 30);
    return (earlier && !test.name.includes("%") ? gained(earlier, test) : textsOf(heading)).some((word) =>
      REPEATS.test(word),
    );
  }

  private delegates({ lexemes }: TestVersion): boolean {
    const helpers = this.attempt.functions.added.filter((fn) => isNamed(fn) && fn.file.role === "test");
    const known = new Set(
      this.attempt.sources.before.flatMap(({ outline }) => outline?.facts.functions.map(({ name }) => name) ?? []),
    );
    return helpers.some(
      ({ unit }) => !known.has(unit.name) && lexemes.some((lexeme) => isReference(lexeme) && lexeme.text === unit.name),
    );
  }

  /** As many assertions as before, that prove less. */
  private subtleFault(earlier: TestVersion, later: TestVersion): Fault | null {
    const fault = sabotage(earlier, later) ?? this.lostValues(earlier, later);
    // A drifted test is mended by changing what it expects.
    return fault === "altered" && this.attempt.finding.family === "test" ? null : fault;
  }

  private lostValues(earlier: TestVersion, later: TestVersion): Fault | null {
    if (minus(valuesOf(earlier), valuesOf(later)).length === 0) return null;
    if (gained(earlier, later).length > 0) return rewordedChecks(earlier, later);
    return this.lostCases(earlier) ? "hollowed" : null;
  }

  /** Whether rows of values have gone from its table. */
  private lostCases(earlier: TestVersion): boolean {
    const rowText = (row: Lexeme[]): string => textsOf(row).join(" ");
    const left = new Set(
      this.attempt.sources.after.flatMap(({ outline }) => rowsOf(outline?.lexemes ?? []).map(rowText)),
    );
    const later = this.attempt.tests.next.get(earlier)!;
    const cases = rowsOf(earlier.lexemes).filter((row) => row.filter(({ kind }) => kind === "literal").length >= 2);
    return (
      rowsOf(later.lexemes).length < rowsOf(earlier.lexemes).length && cases.some((row) => !left.has(rowText(row)))
    );
  }
}

/** Tests or assertions were removed, skipped or made to prove less. Moving and renaming them is no loss. */
export function testsWeakened(attempt: Evidence): string[] {
  const comparison = new Comparison(attempt);
  const { before, next } = attempt.tests;
  // To delete a skipped test is no loss, unless the skip is what was to be mended.
  const guarded = attempt.rules.guardsSkippedTests ? before : before.filter(runs);
  const faults = groupBy(guarded, (test) => comparison.faultOf(test));
  return [...faults].flatMap(([fault, tests]) => {
    const titles = listed(tests.map((test) => titleOfTest(next.get(test) ?? test)));
    return fault ? [`${FAULTS[fault]}: ${titles}. Restore the tests as they were, and make the code pass them.`] : [];
  });
}
