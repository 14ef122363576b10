// Text alone decides here, so that what is reported and what is masked cannot drift apart.
// Every repetition is bounded or starts at a word's edge: a line can be megabytes long.

/** A stretch of a line that may be a credential. */
export interface Credential {
  start: number;
  end: number;
  /** What it is, if it is likely enough to report. Otherwise it is only masked. */
  what: string | null;
}

const ISSUED: [what: string, shape: RegExp][] = [
  ["an AWS access key", /\b(?:AKIA|ASIA)([A-Z0-9]{16})\b/dg],
  ["a GitHub token", /\b(?:gh[pousr]_|github_pat_)(\w{36,255})/dg],
  ["a GitLab token", /\bglpat-([\w-]{20,255})/dg],
  ["a Slack token", /\bxox[abprs]-(\d[\w-]{20,255})/dg],
  ["a Slack webhook", /hooks\.slack\.com\/services\/(T\w{6,20}\/B\w{6,20}\/\w{20,60})/dg],
  ["a Stripe key", /\b[sr]k_live_(\w{20,255})/dg],
  ["an API key", /\bsk-((?:proj-|ant-)[\w-]{32,255}|[A-Za-z0-9]{32,255})/dg],
  ["a Google API key", /\bAIza([\w-]{35})/dg],
  ["an npm token", /\bnpm_([A-Za-z0-9]{36})\b/dg],
  ["a SendGrid key", /\bSG\.([\w-]{22}\.[\w-]{43})/dg],
];

const SECRET_WORD = "pass(?:word|wd|phrase)|pwd|secret|token|credentials?|(?:api|access|private|auth|signing)[_-]?key";
const SECRET_NAME = new RegExp(`(?:${SECRET_WORD})(?:[_-]?key)?$`, "i");
const BINDS = String.raw`["'\]]{0,2}\s{0,40}(?::\s?[&\w' ]{1,20}=|\s\w{1,12}\s=|:=|=>|[!=]==?|[:=])\s{0,40}`;
const NAME = String.raw`(?<![\w-])(?=[\w-]{0,60}?(?:${SECRET_WORD}))([\w-]{1,80})`;
const QUOTED = new RegExp(String.raw`${NAME}${BINDS}[bru]?(["'\x60])((?:(?!\2).){4,2000})\2`, "dgi");
/** The value to use when a variable of the environment is not set. */
const FALLBACK = new RegExp(
  String.raw`env(?:iron)?[\w.:[("']{1,8}?${NAME}["'\])]{0,2} ?(?:\|\||\?\?|or|(?<=["']),|\.unwrap_or\w{0,5}\((?:\|_\|)?) ?(["'\x60])((?:(?!\2).){4,2000})\2`,
  "dgi",
);
const UNQUOTED = new RegExp(String.raw`${NAME}(?:=|:\s)([\w+/=!@#%^*~-]{8,2000})(?=\s|&|$)`, "dgi");
const IN_URL = /:\/\/[^\s:/@"']{0,100}:([^\s/@"']{3,200})@([\w.-]{1,200})/dg;
const OPAQUE = /(?<![\w+/-])([\w+/-]{32,}={0,2})/dg;

const PLACEHOLDER = /example|sample|dummy|fake|test|demo|change|your|xxx|placeholder|redacted|^0?12345|^abcd|(.)\1{4}/i;
const MADE_UP = /example|dummy|fake|your|xxxx|(.)\1{7}/i;
const PUBLIC_NAME =
  /public|publishable|test|fake|dummy|mock|example|sample|page|site|local|dev|file|search|algolia|cancel|csrf/i;
/** Sentences, templates, paths and addresses. */
const NO_VALUE = /[\s{}<>()[\]\\]|:\/\/|^[$%./]/;

/** Words and names rarely switch between letters and digits as often as a key does. */
function looksRandom(value: string): boolean {
  const switches = value.match(/[a-z](?=\d)|\d(?=[a-z])/gi)?.length ?? 0;
  return switches >= Math.max(2, value.length / 12) && !NO_VALUE.test(value);
}

/** People choose passwords, so one digit is enough to tell one from a label. */
function isReal(name: string, value: string): boolean {
  const isChosen = /pass|pwd/i.test(name) && /^(?=.*[a-z])(?=.*\d)[^/]+$/i.test(value) && !NO_VALUE.test(value);
  return value.length >= 8 && (isChosen || looksRandom(value)) && !PLACEHOLDER.test(value);
}

/** `judge` says what a match is, null to mask it only, or false to leave it alone. */
function spans(
  line: string,
  shape: RegExp,
  group: number,
  judge: (match: string[]) => string | null | false,
): Credential[] {
  return [...line.matchAll(shape)].flatMap((match) => {
    const [start, end] = match.indices![group]!;
    const what = judge(match);
    return what === false ? [] : [{ start, end, what }];
  });
}

const ifRandom = (value: string): null | false => looksRandom(value) && null;

function named(name: string, value: string): string | null | false {
  if (!SECRET_NAME.test(name)) return ifRandom(value);
  return !PUBLIC_NAME.test(name) && isReal(name, value) ? `the value of ${name}` : ifRandom(value);
}

/** A parser's tokens are no secrets, but a password is one however plain it is. */
function quoted([, name, , value]: string[]): string | null | false {
  const isPlainSecret = SECRET_NAME.test(name!) && !/token$/i.test(name!) && !NO_VALUE.test(value!);
  return named(name!, value!) || (isPlainSecret ? null : ifRandom(value!));
}

function inUrl([, password, host]: string[]): string | null {
  return isReal("password", password!) && !/localhost|example|^127\./.test(host!) ? "the password of a URL" : null;
}

export function credentialsIn(line: string): Credential[] {
  return [
    ...ISSUED.flatMap(([what, shape]) => spans(line, shape, 1, ([, key]) => (MADE_UP.test(key!) ? null : what))),
    ...spans(line, QUOTED, 3, quoted),
    ...spans(line, FALLBACK, 3, quoted),
    ...spans(line, UNQUOTED, 2, ([, name, value]) => looksRandom(value!) && named(name!, value!)).map((found) =>
      // In an address it is usually part of a link that was shared.
      line.lastIndexOf("://", found.start) < 0 ? found : { ...found, what: null },
    ),
    ...spans(line, IN_URL, 1, inUrl),
    ...spans(line, OPAQUE, 1, ([, value]) => ifRandom(value!)),
  ];
}

export const MASK = "********";

/** Each value costs a pass over the text, and a line of data can hold thousands. */
const MOST_VALUES = 50;

/** The values that must be hidden wherever they are repeated. A plain word is not, since it may be a name as well. */
export function valuesOf(line: string, found: readonly Credential[] = credentialsIn(line)): string[] {
  const valueOf = ({ start, end }: Credential): string => line.slice(start, end);
  const reported = found.filter(({ what }) => what !== null).map(valueOf);
  const unusual = found.map(valueOf).filter((value) => value.length >= 6 && /\d/.test(value));
  return [...new Set([...reported, ...unusual])].slice(0, MOST_VALUES);
}

/** The longest go first, since one may hold another. */
export function withoutValues(text: string, values: readonly string[]): string {
  return values
    .filter((value) => text.includes(value))
    .sort((a, b) => b.length - a.length)
    .reduce((rest, value) => rest.replaceAll(value, MASK), text);
}
