import picocolors from "picocolors";

export type Colours = ReturnType<typeof picocolors.createColors>;

/** What is known of the place that output goes to. */
export interface Screen {
  colours: Colours;
  /** Infinity for a pipe, where nothing is cut. */
  width: number;
}

export function screenOf(colour: boolean, width: number): Screen {
  return { colours: picocolors.createColors(colour), width };
}

export const PLAIN: Screen = screenOf(false, Infinity);

// Control characters, and the marks that reorder or break a line.
const UNSAFE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

const hexOf = (character: string, digits: number): string => character.charCodeAt(0).toString(16).padStart(digits, "0");
const unicode = (character: string): string => `\\u${hexOf(character, 4)}`;
const escaped = (character: string): string =>
  character < "\u0100" ? `\\x${hexOf(character, 2)}` : unicode(character);

/** Makes text from a repository harmless on one line of a terminal. */
export const safe = (text: string): string => text.replace(UNSAFE, escaped);

/** The same, for a message of several lines. */
export const safeLines = (text: string): string => text.split("\n").map(safe).join("\n");

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{1f300}-\u{1faff}\u{20000}-\u{3fffd}]/u;

/** The terminal cells that uncoloured text takes. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text) width += WIDE.test(character) ? 2 : 1;
  return width;
}

export const pad = (text: string, width: number): string => text + " ".repeat(Math.max(0, width - widthOf(text)));

export function cut(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const kept = [...text].slice(0, Math.max(0, width - 1));
  while (kept.length > 0 && widthOf(kept.join("")) >= width) kept.pop();
  return width > 0 ? `${kept.join("")}…` : "";
}

/** Breaks prose at spaces. Every line starts with the indent. */
export function wrap(text: string, width: number, indent = ""): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && widthOf(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(indent + word);
  }
  return lines;
}

/** Lines up rows of uncoloured cells. The columns listed in `right` are aligned to the right. */
export function table(rows: readonly string[][], right: readonly number[] = []): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, widthOf(cell))));
  const fit = (cell: string, at: number): string =>
    right.includes(at) ? " ".repeat(widths[at]! - widthOf(cell)) + cell : pad(cell, widths[at]!);
  return rows.map((row) => row.map(fit).join("  ").trimEnd());
}

/** JSON that is also harmless in a terminal. */
export function toJson(value: unknown, indented = true): string {
  return `${JSON.stringify(value, null, indented ? 2 : 0).replace(/[\u007f-\u009f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g, unicode)}\n`;
}

/** A paragraph, no wider than is easy to read. In a pipe it stays on one line. */
export const prose = (text: string, { width }: Screen, indent = ""): string[] =>
  wrap(safe(text), width === Infinity ? width : Math.min(width, 100), indent);

/** Blocks of lines, with an empty line between those that hold any. */
export const paragraphs = (...blocks: string[][]): string[] =>
  blocks.filter((block) => block.length > 0).flatMap((block, at) => (at === 0 ? block : ["", ...block]));

/** "a, b and c". */
export const allOf = (items: readonly string[]): string =>
  [items.slice(0, -1).join(", "), items.at(-1)].filter(Boolean).join(" and ");
