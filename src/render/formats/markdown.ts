import type { Annotation } from "../../model/annotation.js";
import { capitalised } from "../../model/words.js";
import { paragraphs, safe } from "../text.js";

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
export const markdownPage = (title: string, parts: string[][]): string =>
  `${paragraphs([`### ${title}`], ...parts).join("\n")}\n`;

export const markdownOf = (annotations: readonly Annotation[]): string =>
  markdownPage("heal", [annotations.length > 0 ? markdownTable(annotations) : ["Nothing to report."]]);

/** Text from a repository as a Markdown code span, in which nothing is a link, a mention or HTML. */
export function codeSpan(text: string): string {
  const fence = "`".repeat(1 + (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0));
  const gap = fence.length > 1 ? " " : "";
  return text === "" ? "" : `${fence}${gap}${safe(text)}${gap}${fence}`;
}

/** Prose that may quote a repository, with everything that Markdown would act on escaped. */
export function markdownText(text: string): string {
  return safe(text)
    .replace(/[\\`*_[\]<>|~&#!$]/g, "\\$&")
    .replace(/@|:(?=\/\/)|(?<=www)\./gi, "$&\u2060");
}
