import type { Annotation } from "../../model/annotation.js";
import { capitalised } from "../../model/words.js";
import { codeSpan, markdownText } from "../markup.js";

/** With these, a comment stays far below GitHub's limit of 65,536 characters. */
const MAX_ROWS = 40;
const MAX_TEXT = 300;

const cell = (text: string): string => codeSpan(text.slice(0, MAX_TEXT)).replace(/\\*\|/g, "\\|");

function row({ severity, rule, message, location: { file, line }, id }: Annotation): string {
  const text = markdownText(message.slice(0, MAX_TEXT));
  return `| ${severity ? capitalised(severity) : rule} | ${cell(`${file}:${line}`)} | ${text} | ${cell(id)} |`;
}

export function markdownTable(annotations: readonly Annotation[], most = MAX_ROWS): string[] {
  if (annotations.length === 0) return [];
  const more = annotations.length > most ? ["", `And ${annotations.length - most} more.`] : [];
  return ["| | Where | What | Id |", "|---|---|---|---|", ...annotations.slice(0, most).map(row), ...more];
}

/** A heading, then each part that has lines. */
export function markdownPage(title: string, parts: readonly (readonly string[])[]): string {
  return `${[[`### ${title}`], ...parts].flatMap((lines) => (lines.length > 0 ? [lines.join("\n")] : [])).join("\n\n")}\n`;
}
