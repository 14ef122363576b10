import type { Finding } from "../model/finding.js";
import type { Verdict } from "../model/verdict.js";
import { capitalised } from "../model/words.js";
import { cells, where } from "./findings.js";
import { pad, safe, wrap, type Screen } from "./text.js";

const CODE_WIDTH = "tests_weakened".length;
const MAX_WIDTH = 120;
const MIN_WIDTH = 50;

const describe = ({ severity, location, summary }: Finding): string =>
  safe(cells(capitalised(severity), where(location), location.symbol, summary));

/** A message hangs beside its code. In a pipe it stays on one line, where it can be searched for. */
function reasonLines({ code, message }: Verdict["reasons"][number], { colours, width }: Screen): string[] {
  const room = width === Infinity ? width : Math.max(MIN_WIDTH, Math.min(width, MAX_WIDTH));
  const [first = "", ...rest] = wrap(safe(message), room, " ".repeat(CODE_WIDTH + 4));
  return [`  ${colours.red(pad(code, CODE_WIDTH))}  ${first.trimStart()}`, ...rest];
}

export function renderVerdict({ verdict, reasons, finding, remaining, base }: Verdict, screen: Screen): string[] {
  const { bold, dim, green, red } = screen.colours;
  const passed = verdict === "pass";
  const now = remaining.map((rest) => `  now  ${describe(rest)}`);
  return [
    `${bold(passed ? green("pass") : red("fail"))}  ${finding.id}  ${dim(`against ${base.slice(0, 7)}`)}`,
    `  was  ${describe(finding)}`,
    ...(passed && now.length === 0 ? ["  now  resolved"] : now),
    "",
    ...reasons.flatMap((reason) => reasonLines(reason, screen)),
    ...(passed ? [`heal runs no tests. If they pass too, the commit's trailer is: Heal-Fixes: ${finding.id}`] : []),
  ];
}
