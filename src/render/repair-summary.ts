import type { Balance, Diff } from "../model/comparison.js";
import type { Outcome, Repair } from "../model/repair.js";
import type { Behaviour } from "../model/verdict.js";
import { count, listed } from "../model/words.js";
import { changeOf, tallyOf } from "./changes.js";
import { codeSpan, markdownPage, markdownText } from "./formats/markdown.js";
import { commitSubject } from "./repair-texts.js";
import { cut } from "./text.js";
import { lineRange } from "./verdict.js";

/** These keep the page within the size of a pull request's description. */
const MAX_ITEMS = 40;
const MAX_REASONS = 3;
const MAX_PLACES = 5;
const MAX_TEXT = 300;

const shortText = (text: string): string => markdownText(cut(text, MAX_TEXT));

const MEASURES: [name: string, valueOf: (side: Balance) => number | null][] = [
  ["Debt", ({ debt }) => debt],
  ["Critical", ({ counts }) => counts.critical],
  ["High", ({ counts }) => counts.high],
  ["Medium", ({ counts }) => counts.medium],
  ["Debt density", (side) => side.debt_density],
];

function balance({ progress: { before, after } }: Diff): string[] {
  const rows = MEASURES.map(
    ([name, valueOf]) => `| ${name} | ${valueOf(before) ?? "unknown"} | ${valueOf(after) ?? "unknown"} |`,
  );
  return ["| | Before | After |", "|---|--:|--:|", ...rows];
}

function effectOf({ finding }: Outcome, diff: Diff | null): string {
  if (!finding) return "";
  const improved = diff?.improved.find(({ before }) => before.id === finding.id);
  const isResolved = diff?.resolved.some(({ id }) => id === finding.id);
  const effect = improved ? changeOf(improved) : `${isResolved ? "resolved, " : ""}was ${finding.summary}`;
  return `; ${codeSpan(finding.location.file)}: ${shortText(effect)}`;
}

function behaviourItem({ verdict, not_compared: gaps }: Behaviour): string {
  const places = new Set(gaps.flatMap(({ before, after }) => after ?? before ?? []).map(lineRange));
  const unread = places.size > 0 ? `; read or test ${shortText(listed([...places], MAX_PLACES))}` : "";
  return `  - behaviour ${codeSpan(verdict)}${unread}`;
}

function committedItem(outcome: Outcome, diff: Diff | null): string[] {
  const files = count(outcome.tries.at(-1)!.files.length, "file");
  return [
    `- ${outcome.commit!.slice(0, 7)} ${shortText(commitSubject(outcome))} (${files}${effectOf(outcome, diff)})`,
    ...(outcome.behaviour ? [behaviourItem(outcome.behaviour)] : []),
  ];
}

function failedItem(outcome: Outcome): string[] {
  const { finding, tries } = outcome;
  const reasons = tries.at(-1)!.reasons.slice(0, MAX_REASONS);
  return [
    `- ${shortText(commitSubject(outcome))}${finding ? ` (${codeSpan(finding.id)}, ${count(tries.length, "try", "tries")})` : ""}`,
    ...reasons.map(({ code, message }) => `  - ${codeSpan(code)} ${shortText(message)}`),
  ];
}

const bullet = (text: string): string[] => [`- ${shortText(text)}`];

function section(title: string, items: readonly string[][]): string[] {
  const more = items.length > MAX_ITEMS ? [`- and ${items.length - MAX_ITEMS} more`] : [];
  return items.length > 0 ? [`**${title}**`, "", ...items.slice(0, MAX_ITEMS).flat(), ...more] : [];
}

function opening({ base, test }: Repair, diff: Diff): string {
  const passed = `Each commit passed the tests (${codeSpan(test ?? "")}) and heal's verdict.`;
  return `Findings since ${base.slice(0, 7)}: ${tallyOf(diff) || "no change"}. ${passed}`;
}

/** Markdown for a pull request. It holds no output of any command, which might show a secret. */
export function renderSummary(repair: Repair): string {
  const { branch, diff, actions, stopped, notices } = repair;
  const having = (result: Outcome["result"]): Outcome[] => actions.filter((one) => one.result === result);
  const committed = having("committed").map((one) => committedItem(one, diff));
  const idle = having("unchanged").map(({ strategy }) => `${strategy.name} had nothing to change.`);
  const notes = [...(stopped ? [`The run stopped early: ${stopped.split("\n")[0]}`] : []), ...idle, ...notices];
  const title = branch ? `${count(committed.length, "commit")} on ${codeSpan(branch)}` : "nothing was committed";
  return markdownPage(`heal-repair: ${title}`, [
    ...(diff ? [[opening(repair, diff)], balance(diff)] : []),
    section("Committed", committed),
    section("Tried and rolled back", having("rolled_back").map(failedItem)),
    section("Notes", notes.map(bullet)),
  ]);
}
