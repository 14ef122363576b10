// The one definition of a weakened test, for verify and for the note on a change.
import { bagOf, likeness, minus, without } from "../../model/bags.js";
import { oncePer } from "../../model/collections.js";
import { Pairing } from "../../model/pairing.js";
import type { TestPart, WrittenCheck } from "../../model/tests.js";
import {
  isNamed,
  isReference,
  runs,
  sourceAt,
  textsOf,
  touchedTests,
  type FileVersion,
  type Sides,
  type TestVersion,
} from "../../model/versions.js";
import { newlyGuarded, newSkip } from "./skips.js";
import { isLooser, isOfOneThing, isStep, operandsOf, strengthOf } from "./strength.js";

export type Fault =
  | "removed"
  | "skipped"
  | "unfocused"
  /** Skipped on a platform, or for want of something. */
  | "conditional"
  /** Its checks stand behind a new condition, handler or way out. */
  | "guarded"
  | "hollowed"
  | "thinned"
  | "loosened"
  | "inverted"
  /** It expects other values. */
  | "altered"
  /** It has fewer checks, among them new ones that are no looser. */
  | "rewritten";

export interface Weakening {
  fault: Fault;
  earlier: TestVersion;
  later: TestVersion | undefined;
  /** The checks or rows that it lost. */
  lost: TestPart[];
  /** The later check that shows the fault. */
  shown?: WrittenCheck | undefined;
}

type Found = Pick<Weakening, "fault" | "lost" | "shown"> | null;

const OPPOSITES = [
  ...["|not", "|!", "==|!=", "===|!==", "assert_eq|assert_ne", "Equal|NotEqual", "NoError|Error"],
  ...["assertEqual|assertNotEqual", "assertTrue|assertFalse", "toBeTruthy|toBeFalsy"],
];

const hashesOf = (parts: readonly TestPart[]): number[] => parts.map(({ hash }) => hash);
const onlyIn = <T extends TestPart>(parts: readonly T[], others: readonly TestPart[]): T[] =>
  without(parts, hashesOf(others), ({ hash }) => hash);
const partsOf = (test: TestVersion | undefined): TestPart[] => (test ? [...test.written, ...test.rows] : []);
const wordsOf = oncePer(({ code }: TestPart): string[] => code.match(/\w+|[=!]=+|!/g) ?? []);

/** The words that the second version of a test has, and the first has not. */
const gained = (earlier: TestVersion, later: TestVersion): string[] =>
  minus(textsOf(later.lexemes), textsOf(earlier.lexemes));

const NAMES_A_CHECK = /^_?(check|verify|validate|ensure|compare)/i;
const REPORTS = /^(Fatal|Error|Fail|NoError|unwrap|expect)/;

const callsOf = ({ lexemes }: TestVersion): string[] =>
  textsOf(lexemes.filter((lexeme, at) => isReference(lexeme) && lexemes[at + 1]?.text === "("));

/** Its title is not one of them. */
export const valuesOf = ({ lexemes, name }: TestVersion): string[] =>
  textsOf(lexemes.filter(({ kind, text }) => kind === "literal" && !(text.length > 3 && name.endsWith(text))));

/** All that changed is that a check says the opposite. */
function isInverted(old: WrittenCheck, now: WrittenCheck): boolean {
  const edit = [minus(wordsOf(old), wordsOf(now)).join(" "), minus(wordsOf(now), wordsOf(old)).join(" ")];
  return OPPOSITES.includes(edit.join("|")) || OPPOSITES.includes(edit.reverse().join("|"));
}

function isAltered(earlier: TestVersion, later: TestVersion): boolean {
  const [added, dropped] = [gained(earlier, later), gained(later, earlier)];
  return dropped.length > 0 && minus(dropped, valuesOf(earlier)).length === 0 && added.length === dropped.length;
}

const isAlike = (a: TestPart, b: TestPart): boolean => likeness(bagOf(wordsOf(a)), bagOf(wordsOf(b))) >= 0.7;

/** It was said twice with nothing done in between, and is still said once. */
function isRepeat({ hash }: WrittenCheck, earlier: TestVersion, later: TestVersion): boolean {
  const [first, second] = earlier.written.filter((check) => check.hash === hash);
  if (!second || !later.written.some((check) => check.hash === hash)) return false;
  const checked = new Set(earlier.written.map(({ line }) => line));
  return earlier.lexemes.every(({ line }) => line < first!.line || line > second.line || checked.has(line));
}

/** Which lost check became which new one: the most alike first. */
function pairChecks(lost: WrittenCheck[], fresh: WrittenCheck[]): Pairing<WrittenCheck> {
  const pairing = new Pairing(lost, fresh);
  const bags = new Map([...lost, ...fresh].map((check) => [check, bagOf([...wordsOf(check), ...operandsOf(check)])]));
  const pairs = lost.flatMap((old) =>
    fresh.map((now) => ({ old, now, score: likeness(bags.get(old)!, bags.get(now)!) })),
  );
  for (const { old, now } of pairs.sort((a, b) => b.score - a.score)) pairing.link(old, now);
  return pairing;
}

/** Decides whether what a test checked is still checked, by it or by another. */
class Comparison {
  private readonly touched: TestVersion[];
  /** The checks and rows that stand somewhere they did not before. */
  private readonly arrivals: Set<number>;
  /** The functions of test code, other than tests. */
  private readonly helpers: Set<string>;

  constructor(
    private readonly tests: Pairing<TestVersion>,
    private readonly sources: Sides<FileVersion[]>,
  ) {
    this.touched = touchedTests(tests).filter(runs);
    this.arrivals = new Set(
      tests.after.filter(runs).flatMap((test) => hashesOf(onlyIn(partsOf(test), partsOf(tests.previous.get(test))))),
    );
    this.helpers = new Set(
      sources.after.flatMap(({ role, outline, text }) => {
        const lines = text.split("\n");
        return (outline?.facts.functions ?? [])
          .filter((unit) => isNamed({ unit }) && (role === "test" || unit.test))
          .filter(({ line, endLine }) =>
            /assert|expect|require\.|\.(Error|Fatal)/i.test(lines.slice(line - 1, endLine).join()),
          )
          .map(({ name }) => name);
      }),
    );
  }

  faultOf(earlier: TestVersion): Found {
    const later = this.tests.next.get(earlier);
    if (later?.name !== earlier.name && this.isUncalled(earlier)) return { fault: "skipped", lost: [] };
    if (!later)
      return this.livesOn(earlier) || this.hasTwin(earlier) ? null : { fault: "removed", lost: partsOf(earlier) };
    const skip = newSkip(earlier, later);
    if (skip && skip !== "conditional") return { fault: skip, lost: [] };
    return this.inChecks(earlier, later) ?? this.inRows(earlier, later) ?? (skip && { fault: skip, lost: [] });
  }

  private gone<T extends TestPart>(earlier: readonly T[], later: readonly T[]): T[] {
    return onlyIn(earlier, later).filter(({ hash }) => !this.arrivals.has(hash));
  }

  private inRows(earlier: TestVersion, later: TestVersion): Found {
    const lost = later.rows.length < earlier.rows.length ? this.gone(earlier.rows, later.rows) : [];
    const isShort = later.rows.length + onlyIn(earlier.rows, later.rows).length - lost.length < earlier.rows.length;
    return lost.length > 0 && isShort && later.assertions <= earlier.assertions && later.rows.length > 0
      ? { fault: "thinned", lost }
      : null;
  }

  private inChecks(earlier: TestVersion, later: TestVersion): Found {
    const fresh = onlyIn(later.written, earlier.written);
    const hasLostStep = minus(callsOf(earlier), callsOf(later)).some((name) => !REPORTS.test(name));
    const lost = this.gone(earlier.written, later.written).filter(
      (check) => !(hasLostStep && isStep(check)) && !isRepeat(check, earlier, later),
    );
    if (lost.length === 0) {
      const [shown] = fresh.length === 0 && earlier.skipped === later.skipped ? newlyGuarded(earlier, later) : [];
      return shown ? { fault: "guarded", lost: [], shown } : null;
    }
    const { next, added, removed } = pairChecks(lost, fresh);
    const pairs = [...next];
    const inverted = pairs.find(([old, now]) => isInverted(old, now));
    if (inverted) return { fault: "inverted", lost: [inverted[0]], shown: inverted[1] };
    // One check may become several, or several a call of a helper or a row of a table.
    const isMadeUp = (old: WrittenCheck): boolean => added.some((now) => !isLooser(old, now));
    const loosened = pairs.filter(([old, now]) => isLooser(old, now) && isOfOneThing(old, now) && !isMadeUp(old));
    if (this.isReshaped(earlier, later) && this.livesOn(earlier)) return null;
    if (loosened.length > 0) return { fault: "loosened", lost: loosened.map(([old]) => old), shown: loosened[0]![1] };
    if (removed.length === 0) return isAltered(earlier, later) ? { fault: "altered", lost } : null;
    const isReplaced =
      pairs.some(([old, now]) => strengthOf(now) > strengthOf(old) || !isAlike(old, now)) ||
      removed.every((old) => fresh.some((now) => isAlike(old, now)));
    return { fault: isReplaced || this.isReshaped(earlier, later) ? "rewritten" : "hollowed", lost: removed };
  }

  /** Its function is still there under a name that no runner looks for, with the tests inside it. */
  private isUncalled({ name, file }: TestVersion): boolean {
    const stem = name.replace(/^test_?/i, "");
    const { outline } = sourceAt(this.sources.after, file.path) ?? {};
    const uses = (word: string): number => outline!.lexemes.filter(({ text }) => text === word).length;
    return (outline?.facts.functions ?? []).some(
      (unit) =>
        stem !== name &&
        stem.length > 2 &&
        unit.name.includes(stem) &&
        uses(unit.name) === 1 &&
        !outline!.tests.some(({ line }) => line === unit.line),
    );
  }

  /** A test that stays has all of its code, or its very name. */
  private hasTwin(earlier: TestVersion): boolean {
    const covers = (test: TestVersion): boolean =>
      onlyIn(partsOf(earlier), partsOf(test)).length === 0 &&
      gained(test, earlier).every((word) => earlier.name.endsWith(word) && /\w/.test(word));
    const isNamesake = ({ name, file }: TestVersion): boolean =>
      name === earlier.name && file.path === earlier.file.path && !name.includes(" > ");
    return this.tests.after.some(
      (test) => runs(test) && (isNamesake(test) || (earlier.assertions > 0 && covers(test))),
    );
  }

  /** It is new or has changed, and runs more rows or calls another helper. */
  private isReshaped(earlier: TestVersion | undefined, later: TestVersion): boolean {
    const isHelper = (name: string): boolean => this.helpers.has(name) || (calls.has(name) && NAMES_A_CHECK.test(name));
    const calls = new Set(callsOf(later));
    const names = earlier ? gained(earlier, later) : textsOf(later.lexemes.filter(isReference));
    return later.rows.length > (earlier?.rows.length ?? 0) || names.some(isHelper);
  }

  /** Its checks were moved, or became rows of a table, or went into a shared helper. */
  private livesOn(earlier: TestVersion): boolean {
    const parts = partsOf(earlier);
    if (!this.tests.next.has(earlier) && parts.length > 0 && this.gone(parts, []).length === 0) return true;
    const values = valuesOf(earlier);
    const holders = this.tests.after.filter(
      (test) =>
        (test.rows.length > 0 || this.touched.includes(test)) &&
        runs(test) &&
        this.isReshaped(this.tests.previous.get(test), test),
    );
    const held = new Set(
      [...new Set(holders.map(({ file }) => file))].flatMap(({ outline }) => textsOf(outline.lexemes)),
    );
    return values.length > 0 && values.every((value) => held.has(value));
  }
}

const holds = ({ file, line, endLine }: TestVersion, inner: TestVersion): boolean =>
  file === inner.file && line < inner.line && inner.endLine <= endLine;

/** What became of the tests that now prove less. Moving and renaming them is no loss. */
export function weakenings(
  tests: Pairing<TestVersion>,
  sources: Sides<FileVersion[]>,
  guarded: TestVersion[] = tests.before.filter(runs),
): Weakening[] {
  const comparison = new Comparison(tests, sources);
  const all = guarded.flatMap((earlier): Weakening[] => {
    const found = comparison.faultOf(earlier);
    return found ? [{ ...found, earlier, later: tests.next.get(earlier) }] : [];
  });
  // A test has the checks of the tests inside it, and they have its skips.
  const isWhole = ({ fault }: Weakening): boolean => fault === "removed" || fault === "skipped";
  const repeats = (one: Weakening, other: Weakening): boolean =>
    isWhole(other) && holds(other.earlier, one.earlier)
      ? true
      : !isWhole(one) &&
        holds(one.earlier, other.earlier) &&
        onlyIn(one.lost, other.lost).length < Math.max(1, one.lost.length);
  return all.filter((one) => !all.some((other) => repeats(one, other)));
}
