import { safe, wrap, type Screen } from "./text.js";

/** A paragraph, no wider than is easy to read. In a pipe it stays on one line. */
export const prose = (text: string, { width }: Screen, indent = ""): string[] =>
  wrap(safe(text), width === Infinity ? width : Math.min(width, 100), indent);

/** Blocks of lines, with an empty line between those that hold any. */
export const paragraphs = (...blocks: string[][]): string[] =>
  blocks.filter((block) => block.length > 0).flatMap((block, at) => (at === 0 ? block : ["", ...block]));

/** "a, b and c". */
export const allOf = (items: readonly string[]): string =>
  [items.slice(0, -1).join(", "), items.at(-1)].filter(Boolean).join(" and ");
