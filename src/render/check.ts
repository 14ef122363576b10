import type { Rule } from "../model/annotation.js";
import type { Check, Limit } from "../model/comparison.js";
import { capitalised, count } from "../model/words.js";
import { changeRow, tallyOf } from "./changes.js";
import { markdownParts, printableDiff, rowGroups, shortBase } from "./diff.js";
import type { Printable } from "./formats/index.js";
import { markdownPage, markdownText } from "./formats/markdown.js";
import { safe, wrap, type Screen } from "./text.js";

const NAMES: Record<Limit["name"], string> = {
  debt_density: "debt density",
  mean_ccn: "mean ccn",
  coverage: "coverage",
};

export function limitLine({ name, value, limit, bound, met }: Limit): string {
  const unit = name === "coverage" ? "%" : "";
  const state = { true: "ok", false: "not met", null: "cannot be judged" }[String(met)];
  return `${NAMES[name]} ${value === null ? "unknown" : value + unit}, limit at ${bound === "max" ? "most" : "least"} ${limit}${unit}: ${state}`;
}

function headline(check: Check): string {
  const found = tallyOf({ ...check, improved: [], resolved: [] }) || "nothing new or worse";
  const unmet = check.limits.filter(({ met }) => !met).length;
  const limits = unmet > 0 ? `; ${count(unmet, "limit")} not met` : "";
  const named = check.base?.startsWith(check.against) ? "" : ` (${safe(check.against)})`;
  const scope = `at ${capitalised(check.fail_on)} or above since ${shortBase(check)}${named}`;
  return `check ${check.verdict === "pass" ? "passed" : "failed"}: ${found} ${scope}${limits}`;
}

function inTerminal(check: Check, screen: Screen): string[] {
  const { red, green, dim } = screen.colours;
  const rows = rowGroups({ Worse: check.worse.map(changeRow), New: check.new.map(changeRow) }, screen);
  const way = 'heal next <id> for a work order · heal accept <id> --reason "…" to live with one';
  return [
    ...wrap(`heal  ${headline(check)}`, screen.width).map(check.verdict === "pass" ? green : red),
    ...check.limits.map((limit) => `  ${limitLine(limit)}`),
    ...rows,
    ...(rows.length > 0 ? ["", ...wrap(way, screen.width).map(dim)] : []),
  ];
}

export function printableCheck(check: Check, rules: readonly Rule[]): Printable {
  const limits = check.limits.map((limit) => `- ${limitLine(limit)}`);
  return {
    ...printableDiff(check, rules),
    terminal: (screen) => inTerminal(check, screen),
    markdown: () => markdownPage(`heal ${markdownText(headline(check))}`, [limits, ...markdownParts(check)]),
    failures: check.limits.filter(({ met }) => !met).map(limitLine),
  };
}
