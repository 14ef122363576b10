import type { Finding, Location } from "../model/finding.js";
import type { Behaviour, Difference, NotCompared, Reason, RefactorVerdict, Verdict } from "../model/verdict.js";
import { capitalised, listed } from "../model/words.js";
import { cells, where } from "./findings.js";
import { pad, safe, wrap, type Screen } from "./text.js";

const CODE_WIDTH = "tests_weakened".length;
const MAX_WIDTH = 120;
const MIN_WIDTH = 50;

const describe = ({ severity, location, summary }: Finding): string =>
  safe(cells(capitalised(severity), where(location), location.symbol, summary));

/** A message hangs beside its code. In a pipe it stays on one line, where it can be searched for. */
function reasonLines({ code, message }: Reason, { colours, width }: Screen): string[] {
  const room = width === Infinity ? width : Math.max(MIN_WIDTH, Math.min(width, MAX_WIDTH));
  const [first = "", ...rest] = wrap(safe(message), room, " ".repeat(Math.max(CODE_WIDTH, code.length) + 4));
  return [`  ${colours.red(pad(code, CODE_WIDTH))}  ${first.trimStart()}`, ...rest];
}

const MAX_LISTED = 12;

export const lineRange = ({ file, line, end_line }: Location): string =>
  `${file}:${line}${end_line > line ? `-${end_line}` : ""}`;

function capped(rows: string[]): string[] {
  return rows.length > MAX_LISTED
    ? [...rows.slice(0, MAX_LISTED), `  and ${rows.length - MAX_LISTED} more, in --json`]
    : rows;
}

function differenceLines({ before, after, when, was, now }: Difference, { colours }: Screen): string[] {
  const at = ({ file, line }: Location): string =>
    colours.dim(safe(file === after.file ? `line ${line}` : `${file}:${line}`));
  return [
    `${colours.red("changed")}  ${safe(cells(where(after), after.symbol))}`,
    ...when.map((condition, index) => `  ${index === 0 ? "when" : "and "}  ${safe(condition)}`),
    `  was   ${safe(was)}  ${at(before)}`,
    `  now   ${safe(now)}  ${at(after)}`,
  ];
}

export function describeGap({ message, before, after }: NotCompared): string {
  const place = cells(
    after && lineRange(after),
    before && `was ${lineRange(before)}`,
    (after ?? before)?.symbol ?? null,
  );
  return safe(cells(place, message));
}

/** What was shown, and what was not. */
function behaviourLines(
  { differences, not_compared: gaps, same, lost_comments: lost }: Behaviour,
  screen: Screen,
): string[] {
  const { green, yellow } = screen.colours;
  const names = listed([...new Set(same.map(({ symbol }) => symbol ?? ""))], 5);
  const comments = lost.map(
    ({ text, location }) => `  ${safe(cells(where(location), text.split("\n")[0]!.slice(0, 80)))}`,
  );
  return [
    ...differences.flatMap((difference) => differenceLines(difference, screen)),
    ...(same.length > 0 ? [`${green("same")}     ${safe(names)}: the same steps and results on every path`] : []),
    ...(gaps.length > 0 ? [`${yellow("unknown")}  These lines were not compared. Read or test them:`] : []),
    ...capped(gaps.map((gap) => `  ${describeGap(gap)}`)),
    ...(lost.length > 0 ? ["These comments are gone. Put back those that still hold:"] : []),
    ...capped(comments),
  ];
}

function findingLines({ verdict, finding, remaining }: Verdict): string[] {
  const now = remaining.map((rest) => `  now  ${describe(rest)}`);
  return [`  was  ${describe(finding)}`, ...(verdict === "pass" && now.length === 0 ? ["  now  resolved"] : now)];
}

export function renderVerdict(result: Verdict | RefactorVerdict, screen: Screen): string[] {
  const { verdict, reasons, base, behaviour } = result;
  const { bold, dim, green, red } = screen.colours;
  const passed = verdict === "pass";
  const fix = "finding" in result ? result : null;
  const shown = behaviourLines(behaviour, screen);
  // The comparison's own lines say the same at more length.
  const briefly = (reason: Reason): Reason =>
    reason.code === "behaviour_changed"
      ? { ...reason, message: "It no longer does what it did. Undo each difference below." }
      : reason;
  const said = reasons
    .map(briefly)
    .filter((reason, at, all) => all.findIndex((other) => other.message === reason.message) === at);
  return [
    `${bold(passed ? green("pass") : red("fail"))}  ${fix?.finding.id ?? `behaviour ${behaviour.verdict}`}  ${dim(`against ${base.slice(0, 7)}`)}`,
    ...(fix ? findingLines(fix) : []),
    "",
    ...said.flatMap((reason) => reasonLines(reason, screen)),
    ...(said.length > 0 && shown.length > 0 ? [""] : []),
    ...shown,
    ...(!fix && shown.length === 0 ? ["No function was changed, beyond its layout, comments and types."] : []),
    ...(passed && fix
      ? [`heal runs no tests. If they pass too, the commit's trailer is: Heal-Fixes: ${fix.finding.id}`]
      : []),
  ];
}
