// What site generators add to Markdown.
import type { Draft } from "./draft.js";
import { lineFinder } from "./html.js";

const INCLUDES = [
  /(?<!\\)\{\{\s*#(?:include|rustdoc_include)\s+([^\s:}]+)/g,
  /^-+8<-+ +["']([^"':]+)/gm,
  /\{[%!]-? *(?:include[-_\w]* +)["']?([\w./-]+)/g,
];
const ATTRIBUTE_ID = /\{:?[ \t]*(?:\.[\w-]+[ \t]+)*#([^\s{}]+)[^{}\n]*\}|\[#([^\s[\]]+)\]$/g;
const LABEL = /^\(([^()\n]+)\)=$/gm;
// A block that a plugin fills: API pages, includes by template, tables of options.
const GENERATED =
  /^::: +[\w-]+\.[\w.]+$|^::: +(?!tip|info|note|warning|danger|details|raw|code-group|v-pre)[a-z][\w-]*$|\{\{[<%]|\{%|^\{\{ *\w.*\}\}$/m;
const IMPORT = /^import\s[^"']{0,500}["']((?:\.{1,2}|~|@|@site)\/[^"']+)["']/gm;

/** Reads the includes, ids and labels in a paragraph's or heading's text. */
export function readExtensions(text: string, line: number, draft: Draft): void {
  for (const pattern of INCLUDES) {
    const lineAt = lineFinder(text, line);
    for (const { 1: path, index } of text.matchAll(pattern)) draft.link("include", path!, lineAt(index));
  }
  for (const match of text.matchAll(ATTRIBUTE_ID)) draft.anchor(match[1] ?? match[2]!);
  for (const [, label] of text.matchAll(LABEL)) draft.label(label!);
  if (GENERATED.test(text)) draft.facts.expands = true;
}

/** A page that is imported is included. A component of the site's own may write headings. */
export function readImports(text: string, line: number, draft: Draft): void {
  const lineAt = lineFinder(text, line);
  for (const { 1: path, index } of text.matchAll(IMPORT)) {
    if (/\.mdx?$/.test(path!)) draft.link("include", path!, lineAt(index));
    else if (!/\.(?:png|jpe?g|svg|gif|webp|avif|css)$/.test(path!)) draft.facts.expands = true;
  }
}

/**
 * Makes MDX readable as Markdown, line for line. Its comments become HTML comments, and a joiner before a tag that
 * opens a line keeps the Markdown inside a component from being taken for raw HTML.
 */
export function asMarkdown(mdx: string): string {
  return mdx
    .replace(/\{\/\* *(#[^\s*]+) *\*\/\}/g, "{$1}")
    .replace(/\{\/\*((?:(?!\{\/\*)[^])*?)\*\/\}/g, "<!--$1-->")
    .replace(/^([ \t]*)<(?=[A-Za-z/])/gm, "$1\u2060<");
}

/** The top-level values of YAML or TOML front matter. A nested block gives its key an empty value. */
export function readFrontMatter(text: string, line: number, draft: Draft): void {
  for (const [, key, value] of text.matchAll(/^([\w-]+) *[:=](.*)$/gm)) {
    draft.facts.meta[key!] = value!
      .trim()
      .replace(/^(["'])(.*)\1$/, "$2")
      .slice(0, 200);
  }
  // The buttons and cards of a home page.
  const lineAt = lineFinder(text, line);
  for (const { 1: target, index } of text.matchAll(/^[ \t-]+link: *["']?([^\s"']+)/gm)) {
    draft.link("address", target!, lineAt(index));
  }
}
