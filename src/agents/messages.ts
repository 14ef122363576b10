// What Claude Code is told. It is worded as facts, and names from the repository are quoted so that they stay data.
import type { Setback } from "../change/news.js";
import { detectorOf } from "../change/notes/index.js";
import { isUrgent, type Finding } from "../model/finding.js";
import type { ChangeNote } from "../model/notes.js";
import type { Scan } from "../model/scan.js";
import { capitalised } from "../model/words.js";
import { changeOf, creepOf } from "../render/changes.js";
import { countsLine } from "../render/findings.js";
import { cut, safe } from "../render/text.js";
import { upNext } from "../views/queue.js";
import type { News } from "./triggers.js";

const MOST_ITEMS = 8;
const QUEUE_ITEMS = 3;

const quoted = (text: string): string => JSON.stringify(cut(safe(text), 200));

function item({ severity, location: { file, line, symbol }, id }: Finding, detail: string): string {
  const name = symbol ? `${quoted(symbol)} at ` : "";
  return `- ${capitalised(severity)}: ${name}${quoted(`${file}:${line}`)}: ${quoted(detail)} (${id})`;
}

function setbackItem({ finding, creep }: Setback): string {
  return item(finding, creep ? `${changeOf(finding)}; ${creepOf(finding, creep)}` : changeOf(finding));
}

function noteItem(note: ChangeNote): string {
  const { detector, location, message } = note;
  return `- ${detector} at ${quoted(`${location.file}:${location.line}`)}: ${quoted(message)}. ${detectorOf(note).remedy}`;
}

function items({ setbacks, notes }: News): string[] {
  const all = [...setbacks.map(setbackItem), ...notes.map(noteItem)];
  const more = all.length > MOST_ITEMS ? [`- and ${all.length - MOST_ITEMS} more, listed by heal diff HEAD`] : [];
  return [...all.slice(0, MOST_ITEMS), ...more];
}

const context = (hookEventName: string, lines: string[]): object => ({
  hookSpecificOutput: { hookEventName, additionalContext: lines.join("\n") },
});

export function editMessage(news: News): object | null {
  const lines = items(news);
  const hint = news.setbacks.length > 0 ? ["heal explain <id> shows where each score comes from."] : [];
  return lines.length > 0
    ? context("PostToolUse", ["heal compared this file with HEAD after the edit, and found:", ...lines, ...hint])
    : null;
}

export function stopMessage(news: News): object | null {
  const lines = items(news);
  const reason = [
    "heal found that this session's changes introduced:",
    ...lines,
    ...(news.setbacks.length > 0 ? ["heal next <id> gives a work order for a finding."] : []),
    "If one should stay as it is, the user needs to hear why. heal says this only once.",
  ];
  return lines.length > 0 ? { decision: "block", reason: reason.join("\n") } : null;
}

export function startMessage(scan: Scan): object | null {
  const [findings, { counts }] = [upNext(scan), scan.report];
  const top = findings.filter((one, at) => at === 0 || isUrgent(one)).slice(0, QUEUE_ITEMS);
  const lines = [
    `heal's code-health list for this repository holds ${countsLine(counts)}. It is background, and not a task. The top:`,
    ...top.map((one) => item(one, one.summary)),
    "heal next gives the first as a work order.",
  ];
  return findings.some(isUrgent) ? context("SessionStart", lines) : null;
}
