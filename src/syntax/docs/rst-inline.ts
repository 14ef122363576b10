import { readRole, targetOf } from "./directives.js";
import { labelOf, type Draft } from "./draft.js";
import { lineFinder } from "./html.js";

// A literal, an inline target, or text in backquotes with a role before it or underscores after it.
const MARKUP =
  /(?<![\p{L}\p{N}\\`])(?:``(?<literal>\S(?:[^]{0,1000}?\S)??)``(?!`)|_`(?<target>[^`]+)`|(?::(?<role>[\w:+.-]{1,60}):)?`(?<text>[^`\s][^`]{0,1000})`(?<tail>_{1,2})?)/gu;

/** Reads the address of a target or an embedded link. One that ends in an underscore names another target. */
export function readAddress(address: string, line: number, draft: Draft): void {
  if (!/(?<!\\)_$/.test(address) && !/^[^\s/]+@[^\s/]+$/.test(address))
    draft.link("address", address.replace(/\s+|\\/g, ""), line);
}

function readReference(text: string, named: boolean, line: number, draft: Draft): void {
  const address = targetOf(text);
  const title = text.replace(/\s*<[^<>]*>\s*$/, "");
  draft.prose(title, line);
  if (address !== text) readAddress(address, line, draft);
  if (!named) return;
  if (address === text) draft.link("name", labelOf(text), line);
  else draft.name(title);
}

function readMarkup(parts: Record<string, string | undefined>, line: number, context: string, draft: Draft): void {
  const { literal, target, role = "", text, tail } = parts;
  if (literal) draft.span(literal, line, context);
  else if (target) draft.name(target);
  else if (tail) readReference(text!, tail === "_", line, draft);
  else readRole({ role, text: text!, line, context }, draft);
}

export function readInline(text: string, line: number, draft: Draft): void {
  const lineAt = lineFinder(text, line);
  let end = 0;
  for (const match of text.matchAll(MARKUP)) {
    draft.prose(text.slice(end, match.index), lineAt(end));
    readMarkup(match.groups!, lineAt(match.index), text, draft);
    end = match.index + match[0].length;
  }
  draft.prose(text.slice(end), lineAt(end));
}
