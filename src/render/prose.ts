import { safe, wrap, type Screen } from "./text.js";

/** A paragraph, no wider than is easy to read. */
export const prose = (text: string, screen: Screen, indent = ""): string[] =>
  wrap(safe(text), Math.min(screen.width, 100), indent);

/** Blocks of lines, with an empty line between those that hold any. */
export const paragraphs = (...blocks: string[][]): string[] =>
  blocks.filter((block) => block.length > 0).flatMap((block, at) => (at === 0 ? block : ["", ...block]));

/** "a, b and c". */
export const allOf = (items: readonly string[]): string =>
  [items.slice(0, -1).join(", "), items.at(-1)].filter(Boolean).join(" and ");
