import type { Section } from "../model/observer.js";
import { where } from "./findings.js";
import { prose, safe, widthOf, type Screen } from "./text.js";

export const titled = (title: string, lines: readonly string[], { colours }: Screen): string[] =>
  lines.length > 0 ? ["", colours.bold(safe(title)), ...lines] : [];

export const paragraph = (text: string, screen: Screen): string[] => prose(text, screen, "  ");

function rowLines({ text, location }: Section["rows"][number], screen: Screen): string[] {
  if (!location) return paragraph(text, screen);
  const line = `  ${where(location)}  ${safe(text)}`.trimEnd();
  return widthOf(line) <= screen.width ? [line] : [`  ${where(location)}`, ...prose(text, screen, "    ")];
}

export function renderSections(sections: readonly Section[], screen: Screen): string[] {
  const linesOf = ({ rows }: Section): string[] => rows.flatMap((row) => rowLines(row, screen));
  return sections.flatMap((section) => titled(section.title, linesOf(section), screen));
}

/** A title over the paragraphs that have text. */
export function passage(title: string, texts: (string | null | undefined)[], screen: Screen): string[] {
  const lines = texts.flatMap((text) => (text ? paragraph(text, screen) : []));
  return titled(title, lines, screen);
}
