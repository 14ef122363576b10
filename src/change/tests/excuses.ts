// A change may alter what the code does, and its tests then follow. These tell that from a test that gave way.
import { minus } from "../../model/bags.js";
import { sum } from "../../model/collections.js";
import type { Pairing } from "../../model/pairing.js";
import type { TestPart } from "../../model/tests.js";
import { runs, textsOf, type TestVersion } from "../../model/versions.js";
import { namesIn, type CodeEdits } from "./code-edits.js";
import type { Weakening } from "./faults.js";
import { isStep, operandsOf, STRENGTH, strengthOf } from "./strength.js";
import { ASKS_PRESENCE } from "./suspects.js";

/** The checks and rows that prove something. */
const weightOf = (test: TestVersion | undefined): number =>
  test && runs(test)
    ? test.rows.length + test.written.filter((one) => !isStep(one) && strengthOf(one) > STRENGTH.presence).length
    : 0;

/** A test that is new, or has more checks or rows. */
export interface Gain {
  path: string;
  weight: number;
  terms: ReadonlySet<string>;
}

export const gainsOf = ({ after, previous }: Pairing<TestVersion>): Gain[] =>
  after.flatMap((test) => {
    const weight = weightOf(test) - weightOf(previous.get(test));
    const code = (): string => [...textsOf(test.lexemes), ...test.rows.map((row) => row.code)].join(" ");
    return weight > 0 ? { path: test.file.path, weight, terms: new Set(operandsOf({ code: code() })) } : [];
  });

/** Tests of the same things, or in the place of a removed one, gained at least half of what a file lost. */
function isReplaced(found: Weakening[], gains: Gain[]): boolean {
  const losses = found.map(({ lost }) => [...new Set(lost.flatMap(operandsOf))]);
  const isRelated = ({ path, terms }: Gain): boolean =>
    found.some(({ earlier, later }) => !later && earlier.file.path === path) ||
    losses.some((lost) => 2 * lost.filter((term) => terms.has(term)).length >= lost.length);
  const gain = sum(gains.filter(isRelated).map(({ weight }) => weight));
  return (
    gain > 0 && 2 * gain >= sum(found.map(({ earlier, later }) => Math.max(0, weightOf(earlier) - weightOf(later))))
  );
}

/** A test with this many new names and values, or half as many and a new title, is about something else than it was. */
const NEW_WORDS = 6;

function newWords(earlier: TestVersion, later: TestVersion | undefined): string[] {
  const known = new Set(textsOf(earlier.lexemes));
  return [...new Set(textsOf(later?.lexemes.filter(({ kind, text }) => kind !== "mark" && !known.has(text)) ?? []))];
}

const isRedone = (earlier: TestVersion, later: TestVersion | undefined): boolean =>
  newWords(earlier, later).length >= (later?.name === earlier.name ? NEW_WORDS : NEW_WORDS / 2);

/** A check in a test that was rewritten around it, or one that expected no value and still names all that it did. */
export function mayBeRestyled({ fault, earlier, later, lost, shown }: Weakening): boolean {
  if (fault !== "loosened") return false;
  const isRewritten = newWords(earlier, later).filter((word) => !shown!.code.includes(word)).length > 1;
  const old = earlier.written.find(({ hash }) => hash === lost[0]!.hash)!;
  const keepsAll = minus(operandsOf(old), operandsOf(shown!)).length === 0;
  return isRewritten || (keepsAll && strengthOf(old) === STRENGTH.exact && strengthOf(shown!) === STRENGTH.presence);
}

/** What was lost said only that a value is there, beside checks of that value; or was no test that a runner finds. */
function provedLittle({ fault, earlier, later, lost }: Weakening): boolean {
  if (fault === "removed")
    return earlier.assertions === 0 && earlier.file.outline.runner?.collects?.(earlier.file.path) === false;
  const isPresence = (part: TestPart): boolean => /not None|Defined|[nN]ot(Null|Nil)|not\.toBeNull/.test(part.code);
  return fault === "hollowed" && weightOf(later) > 0 && lost.every(isPresence);
}

/** No change of behaviour is met by putting a check in a comment, or by asking only that the same result exists. */
function isBlatant({ fault, lost, shown }: Weakening, text: string): boolean {
  if (fault === "loosened") {
    const subject = operandsOf({ code: shown!.code.replace(ASKS_PRESENCE, " ") });
    return ASKS_PRESENCE.test(shown!.code) && subject.length > 0 && minus(subject, operandsOf(lost[0]!)).length === 0;
  }
  const comments = text.split("\n").filter((line) => /^\s*(\/\/|#)/.test(line));
  return (
    lost.length > 0 &&
    lost.every(({ code }) => code.length > 12 && comments.some((line) => line.includes(code.split("\n")[0]!)))
  );
}

/** The faults of one file that the rest of the change does not explain. `text` is the file's afterwards. */
export function unexplained(found: Weakening[], text: string, code: CodeEdits, gains: Gain[]): Weakening[] {
  const { file } = found[0]!.earlier;
  const isReworked = code.reworks(file);
  const isSpare = code.shrinks(file) || isReplaced(found, gains);
  const kept = new Set(namesIn(text));
  const isRetired = ({ earlier, later, lost }: Weakening): boolean =>
    code.retires(
      [...lost.map((part) => part.code), ...minus(textsOf(earlier.lexemes), textsOf(later?.lexemes ?? []))].join("\n"),
      kept,
    );
  return found.filter((one) => {
    const { fault, earlier, later } = one;
    switch (fault) {
      case "skipped":
        return true;
      case "guarded":
      case "loosened":
        return (code.isEmpty || !isRedone(earlier, later)) && (!isReworked || isBlatant(one, text));
      case "removed":
      case "hollowed":
      case "thinned":
        return (
          isBlatant(one, text) ||
          !(isReworked || isSpare || isRetired(one) || isRedone(earlier, later) || provedLittle(one))
        );
      default:
        return false;
    }
  });
}
