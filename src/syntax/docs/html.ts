import { newlinesIn, type Draft } from "./draft.js";

const COMMENT = /<!--([^]*?)(?:-->|$)/g;
const RAW_TEXT = /<(pre|code|script|style|textarea)\b[^>]*>[^]*?(?:<\/\1>|$)/gi;
const TAG = /<([a-z][\w.:-]*)((?:"[^"]*"|'[^']*'|[^<>"'])*)>/gi;
const ATTRIBUTE = /(?<=\s)(id|name|href|src)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'{>]+))/gi;
const HEADING = /<h([1-6])\b[^<>]*>([^]{0,500}?)<\/h\1>/dgi;
const TAG_OR_PUNCTUATION = /<[^<>]*>|&(?:amp|lt|gt|quot|apos|nbsp|[mn]dash|#39);/g;
const INCLUDE = /^\s*@include:\s*([^\s{#]+)/;
const LINKING = /^(?:a|img|source|video|audio|link|linkcard|linkbutton)$/i;

const blanked = (text: string): string => text.replace(/[^\n]/g, " ");

/** The line of each offset, for offsets asked in rising order. */
export function lineFinder(text: string, firstLine: number): (offset: number) => number {
  let [line, counted] = [firstLine, 0];
  return (offset) => {
    line += newlinesIn(text.slice(counted, offset));
    counted = offset;
    return line;
  };
}

function readComments(html: string, line: number, draft: Draft): void {
  const lineAt = lineFinder(html, line);
  for (const { 1: text, index } of html.matchAll(COMMENT)) {
    const included = INCLUDE.exec(text!)?.[1];
    if (included) draft.link("include", included, lineAt(index));
    else draft.comment(text!, lineAt(index));
  }
}

function readTag(tag: string, attributes: string, line: number, draft: Draft): void {
  const lineAt = lineFinder(attributes, line);
  for (const match of attributes.matchAll(ATTRIBUTE)) {
    const value = (match[2] ?? match[3] ?? match[4]!).replaceAll("&amp;", "&");
    if (/^(?:id|name)$/i.test(match[1]!)) draft.anchor(value);
    else if (LINKING.test(tag)) draft.link("address", value, lineAt(match.index));
  }
}

/** Keeps every offset, and the tag that opens raw text. */
const markupIn = (source: string): string =>
  source.replace(COMMENT, blanked).replace(RAW_TEXT, (raw) => raw.replace(/(?<=>)[^]*/, blanked));

/** A heading inside code is none, but code inside a heading is part of its anchor. */
export function readHeadings(source: string, draft: Draft): void {
  for (const { 1: depth, indices } of markupIn(source).matchAll(HEADING)) {
    const text = source.slice(...indices![2]!).replace(COMMENT, "");
    draft.heading(text.replace(TAG_OR_PUNCTUATION, "").trim(), Number(depth));
  }
}

/** The anchors, links, comments and prose of a piece of HTML or JSX. */
export function readHtml(source: string, line: number, draft: Draft): void {
  readComments(source, line, draft);
  const html = markupIn(source);
  const lineAt = lineFinder(html, line);
  for (const { 1: tag, 2: attributes, index } of html.matchAll(TAG)) readTag(tag!, attributes!, lineAt(index), draft);
  readHeadings(source, draft);
  draft.prose(html.replace(TAG, blanked).replace(/<\/[\w.:-]+>/g, " "), line);
}
