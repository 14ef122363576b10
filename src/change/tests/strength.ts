// How much a check proves, by the way it is written.
import { minus } from "../../model/bags.js";
import type { WrittenCheck } from "../../model/tests.js";
import { wordsIn } from "../../model/words.js";

const STRING = /"""[^]*?"""|r#"[^]*?"#|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`/g;
const OPPOSITE: Record<string, string> = {
  "==": "!=",
  "!=": "==",
  "&&": "||",
  "||": "&&",
  " < ": " >= ",
  " > ": " <= ",
};

export const stringsIn = (code: string): string[] =>
  (code.match(STRING) ?? []).map((text) => text.replace(/^(r#)?["'`]+|["'`]+#?$/g, ""));

/** What must hold, on one line and with the words taken out of its strings. */
function claimOf({ code, isFailure }: WrittenCheck): string {
  const bare = code
    .slice(0, 4000)
    .replace(STRING, (text) => (text.length > 2 ? '"s"' : '""'))
    .replace(/\s+/g, " ")
    .replace(/\( | ?,? \)/g, (bracket) => bracket.replace(/[ ,]/g, ""));
  return isFailure ? bare.replace(/[=!]=|&&|\|\|| [<>] /g, (operator) => OPPOSITE[operator]!) : bare;
}

export const STRENGTH = { presence: 0, bound: 1, truth: 2, part: 3, exact: 4 } as const;

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join("|"));

const WILDCARD = /\bexpect\.any(thing)?\(|\bANY\b|\.Anything\b|\bany[A-Z]\w*\(\)|\bany\(\)|, \.\. ?[})]|\(_\)/g;

/** The first that a claim matches. One that matches none compares with a value, or is the project's own. */
const FORMS: [number, RegExp][] = [
  [STRENGTH.exact, /[sS]napshot/],
  [STRENGTH.bound, /[\w)\]"] (\|\||or) (?!0|""|\[\]|\{\})/],
  [
    STRENGTH.presence,
    anyOf(
      /\.(toBe(Defined|Truthy|TypeOf|InstanceOf)|not\.to(Be(Null|Undefined)|Throw\w*)|to\.(exist|be\.(ok|an?)))\b/,
      /\.(toHaveBeenCalled|toBeCalled|toThrow(Error)?|assert_called)\(\)|\.toHaveProperty\("s"\)|^expect\((typeof|Array\.isArray)\b/,
      /(IsNotNone|IsInstance|[iI]sInstanceOf|assertInstanceOf|IsType|[nN]ot(Nil|Null|Empty|Zero)|\b(assert|require)\.Error)\(/,
      /^assert (isinstance|hasattr|callable)\((?!.* and )|^(?!.*(==| and | in |&&)).*( is not None|!==? ?(None|null|nil|undefined|""|0)(?![\w.]))/,
      /^[^=&]*(\.is_(ok|some|err)\(\)|[( ]![\w.()]+\.is_?[eE]mpty\(\))|^assertFalse\(.*\.isEmpty\(\)/,
      /^[^=&]* (>=? 0|>= 1)(?![\w.])|(GreaterThan|AtLeast|GreaterThanOrEqual\w*)\(0\)/,
    ),
  ],
  [
    STRENGTH.bound,
    anyOf(
      /^(?!.*(==|_eq|[eE]quals?\(|to(Be|Equal)\(|[cC]ontain| in )).*( [<>]=? | !==? )|(Greater|Less)(Than\w*|OrEqual|Equal)?\(|[aA]t(Least|Most)\w*\(/,
      /\.not\.to(Be|\w*Equal)\(|[nN]ot\w*Equal\w*\(|assert_ne!|^assert [^"]* in [[({]|^expect\(\[.*\]\)\.toContain\(|isAnyOf\(/,
    ),
  ],
  [
    STRENGTH.part,
    anyOf(
      /^(?!.*(assert_eq!|[eE]qual(s|To)?\(.*"s"\)$| == )).*([cC]ontain|\.includes\(|[sS]tarts_?[wW]ith|[eE]nds_?[wW]ith|Has(Pre|Suf)fix|matches!)/,
      /\.toMatch(Object)?\(|Containing\(|Regexp?\(|assert\.match\(|assert(Not)?In\(|^assert (?!.* == ).* in |Subset\(|approx\(|CloseTo\(|AlmostEqual\(|InDelta\(/,
      /\.(toHaveBeenCalled(Times|Once)|toBeCalledTimes|assert_called_once)\(/,
      new RegExp(WILDCARD.source),
    ),
  ],
  [
    STRENGTH.truth,
    anyOf(
      /(\.toBe\(|\.toEqual\(|[=!]==? | is |, )(true|false|True|False|None|null|nil|undefined|\[\]|\{\})\)*(, "s".*)?$|Equals?\((true|false|null),/,
      /\.toBe(Null|Undefined|Falsy)\(|(Null|Nil|None|Empty|NoError)\(|\.toHaveLength\(0\)|(len\(.*\)|\.length\)?)( ===? |, |\.toBe\()0\b/,
      /^(?!.*(==|[eE]qual)).*(^assert |^assert!?\(|\.ok\(|(True|False)\(|\.(unwrap|expect)\(("s")?\)$)/,
    ),
  ],
  [
    STRENGTH.part,
    /\.toHaveLength\(|\.Len\(|hasSize\(|^(assert |\w+\()?len\(|\.(length|len\(\)|size\(\))(\)\.| ==|,|\)$)/,
  ],
];

export function strengthOf(check: WrittenCheck): number {
  const claim = claimOf(check);
  return FORMS.find(([, form]) => form.test(claim))?.[0] ?? STRENGTH.exact;
}

/** It says only that a step of the test did not fail, and goes when the step does. */
export const isStep = (check: WrittenCheck): boolean =>
  /^\w*[eE]rr == nil$|\.NoError\(|\.(unwrap|expect)\(("s")?\)$/.test(claimOf(check));

const EXPECTS_ERROR = /raises|Raises|[tT]hrows?|should_panic|rejects/;
/** To say that something is absent is to expect another result, and not a vaguer one. */
const DENIES = /\.not\.to(Have|Contain|Match)|Not(In|Contains)\(| not in |doesNotContain/;
const IS_NOTHING = /(Null|Nil|None|Empty|Undefined)\(|\b(None|null|nil|undefined|0)\b|\[\]|\{\}/;
const ANY_ERROR = /\b((Base|Runtime)?Exception|Error|Throwable)\b/;
const NUMBER = /(?<![\w.])\d[\d_]*(\.\d+)?(e-?\d+)?/g;
/** A limit is nudged as the code grows. One that moves by this factor has given way. */
const FAR = 1.5;
const UPPER_LIMIT = / <=? |Less|[aA]tMost|\b(abs|rel|delta|[ar]tol)=|InDelta|isWithin/;
const LOWER_LIMIT = / >=? |Greater|[aA]tLeast|CloseTo|places=/;

/** It took one kind of error, or one message, and now takes any. */
function takesAnyError(earlier: string, later: string): boolean {
  if (/[tT]hrow\w*\(\)$/.test(earlier) || !EXPECTS_ERROR.test(earlier) || !EXPECTS_ERROR.test(later)) return false;
  const namesMessage = (claim: string): boolean => /\b(match|expected) ?=|Regex|[tT]hrow\w*\(["/]/.test(claim);
  return (ANY_ERROR.test(later) && !ANY_ERROR.test(earlier)) || (namesMessage(earlier) && !namesMessage(later));
}

function allowsMore(earlier: string, later: string): boolean {
  if (earlier.replace(NUMBER, "0") !== later.replace(NUMBER, "0")) return false;
  const [old, now] = [earlier, later].map((claim) => Number(claim.match(NUMBER)?.at(-1)?.replaceAll("_", "")));
  const isFarAbove = (high: number, low: number): boolean => high > low && high >= FAR * low;
  return UPPER_LIMIT.test(later) ? isFarAbove(now!, old!) : LOWER_LIMIT.test(later) && isFarAbove(old!, now!);
}

const termsIn = (text: string): string[] => text.replace(/\\\w/g, " ").match(/\w+/g) ?? [];
const lettersOf = (text: string): number => termsIn(text).join("").length;

/** The words of assertion libraries, which say how a thing is checked and not what. */
const PHRASING =
  /^(assert\w*|expect|require|self|should|that|to|be|been|is|has|have|of|or|than|not|deep|strict|eql?|ne|equals?|same|true|false|null|nil|none|undefined|ok|t|0|empty|len|length|size|instance|instanceof|class|match|object|list|collections)$/;

/** What a check is about, and the values that it expects. */
export const operandsOf = ({ code }: { code: string }): string[] =>
  termsIn(
    code
      .slice(0, 4000)
      .replace(/([a-z])([A-Z])|_/g, "$1 $2")
      .toLowerCase(),
  ).filter((term) => !PHRASING.test(term));

/** Each way of asking for less than a value, however a library spells it. */
const RELAXERS = [
  /contain|include| in |assertIn\(|starts_?with|ends_?with|(pre|suf)fix|subset|matches!/i,
  / [<>]=? |greater|less|at(least|most)|above|below/i,
  / (\|\||or) |AnyOf/,
  /defined|truthy|not\W*(toBe)?(null|nil|none|empty|zero|equal)|_ne!|is_(ok|some|err)|typeof|!==?|![\w.()]+\.is_?empty|isFalse|assertFalse/i,
  /\bany|anything|approx|almost|closeTo|InDelta/i,
];

const ALLOWANCE =
  /^(contains?|containing|includes?|in|starts|ends|with|prefix|suffix|subset|matches|regexp?|greater|less|at|least|most|any|anything|mock|strings?|number|array|approx|almost|close|pytest|called|times|once|property|lower|str|and|\d+)$/;

/** A check of something else is another check. One that proves next to nothing stands in for any. */
export function isOfOneThing(earlier: WrittenCheck, later: WrittenCheck): boolean {
  const strength = strengthOf(later);
  if (strength === STRENGTH.presence) return !(later.isFailure && /^err\b/.test(later.code));
  const known = new Set(operandsOf(earlier));
  const names = operandsOf({ code: later.code.replace(STRING, "") }).filter((term) => !ALLOWANCE.test(term));
  const fresh = names.filter((term) => !known.has(term));
  return strength === STRENGTH.truth ? fresh.length === 0 : 2 * fresh.length <= names.length;
}

/** The same operands and no new allowance: it is the same check in another style. */
function isRestyled(earlier: WrittenCheck, later: WrittenCheck): boolean {
  const [old, now, kept] = [claimOf(earlier), claimOf(later), new Set(operandsOf(later))];
  return (
    operandsOf(earlier).every((term) => kept.has(term)) && !RELAXERS.some((way) => way.test(now) && !way.test(old))
  );
}

/** It looks for a small piece of the text that it looked for. */
function seeksLess(earlier: WrittenCheck, later: WrittenCheck): boolean {
  const [old, now] = [stringsIn(earlier.code), stringsIn(later.code)];
  const isPiece = (text: string): boolean =>
    !old.includes(text) &&
    old.some((whole) => !now.includes(whole) && whole.includes(text) && 2 * lettersOf(text) <= lettersOf(whole));
  return now.some(isPiece) && claimOf(earlier) === claimOf(later) && !/\bnot\b|Not|!\w/.test(claimOf(later));
}

/** It lost a clause, a last condition such as an order, or some of the fields that it looks at. */
function asksLess(earlier: string, later: string): boolean {
  const times = (claim: string, part: RegExp): number => claim.split(part).length;
  const hasFewer = (part: RegExp): boolean => times(later, part) < times(earlier, part);
  const isSubset = minus(wordsIn(later), wordsIn(earlier)).length === 0;
  const isOpen = /MatchObject|Containing/.test(later);
  return isSubset && (hasFewer(/ && | and /) || earlier.startsWith(`${later}.`) || (isOpen && hasFewer(/:/)));
}

/** Whether a later check of the same thing passes more results. */
export function isLooser(earlier: WrittenCheck, later: WrittenCheck): boolean {
  const [was, is] = [strengthOf(earlier), strengthOf(later)];
  const [old, now] = [claimOf(earlier), claimOf(later)];
  if (takesAnyError(old, now)) return true;
  // What stands inside it is the code that must fail, and no part of the claim.
  if (/^assertThrows\w*\(/.test(now) && !EXPECTS_ERROR.test(old)) return false;
  if ((DENIES.test(now) && !DENIES.test(old)) || isRestyled(earlier, later)) return false;
  if (is === STRENGTH.truth && IS_NOTHING.test(now)) return false;
  if (was !== is) return is < was;
  return (
    (now.match(WILDCARD)?.length ?? 0) >
      (old.match(WILDCARD)?.length ?? 0) + Math.max(0, now.split(",").length - old.split(",").length) ||
    allowsMore(old, now) ||
    asksLess(old, now) ||
    ((is === STRENGTH.part || EXPECTS_ERROR.test(now)) && seeksLess(earlier, later))
  );
}
