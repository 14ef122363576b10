// What Claude Code is told. It is worded as facts, and names from the repository are quoted so that they stay data.
import { isUrgent, type Finding, type Report } from "../model/finding.js";
import { capitalised } from "../model/words.js";
import { changeOf } from "../render/changes.js";
import { countsLine } from "../render/findings.js";
import { cut, safe } from "../render/text.js";
import type { Setback } from "./triggers.js";

const MOST_ITEMS = 8;
const QUEUE_ITEMS = 3;

const quoted = (text: string): string => JSON.stringify(cut(safe(text), 200));

function item({ severity, location: { file, line, symbol }, id }: Finding, detail: string): string {
  const name = symbol ? `${quoted(symbol)} at ` : "";
  return `- ${capitalised(severity)}: ${name}${quoted(`${file}:${line}`)}: ${quoted(detail)} (${id})`;
}

function items(setbacks: readonly Setback[]): string[] {
  const more =
    setbacks.length > MOST_ITEMS ? [`- and ${setbacks.length - MOST_ITEMS} more, listed by heal diff HEAD`] : [];
  return [...setbacks.slice(0, MOST_ITEMS).map((one) => item(one, changeOf(one))), ...more];
}

const context = (hookEventName: string, lines: string[]): object => ({
  hookSpecificOutput: { hookEventName, additionalContext: lines.join("\n") },
});

export function editMessage(setbacks: readonly Setback[]): object | null {
  const lines = ["heal measured this file after the edit, and it got worse:", ...items(setbacks)];
  return setbacks.length > 0
    ? context("PostToolUse", [...lines, "heal explain <id> shows where each score comes from."])
    : null;
}

export function stopMessage(setbacks: readonly Setback[]): object | null {
  const reason = [
    "heal found Critical findings that this session's changes introduced:",
    ...items(setbacks),
    "heal next <id> gives a work order for each. If one should stay as it is, the user needs to hear why. heal says this only once.",
  ];
  return setbacks.length > 0 ? { decision: "block", reason: reason.join("\n") } : null;
}

export function startMessage({ findings, counts }: Report): object | null {
  const top = findings.filter((one, at) => at === 0 || isUrgent(one)).slice(0, QUEUE_ITEMS);
  const lines = [
    `heal's code-health list for this repository holds ${countsLine(counts)}. It is background, and not a task. The top:`,
    ...top.map((one) => item(one, one.summary)),
    "heal next gives the first as a work order.",
  ];
  return findings.some(isUrgent) ? context("SessionStart", lines) : null;
}
