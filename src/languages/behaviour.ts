import { isScored } from "../model/facts.js";
import { analyse, parseFile, type Analysis } from "./analyse.js";
import type { SyntaxNode } from "../syntax/node.js";

const TYPE = /^(type(_annotation|_arguments|_parameters|_alias_declaration)?|interface_declaration)$/;

/** Help texts, messages and docstrings: a string of several words. */
const isProse = (node: SyntaxNode): boolean => node.type.includes("string") && /\w+ \w+ \w/.test(node.text);

const isInert = (node: SyntaxNode): boolean => node.isComment || (node.named && TYPE.test(node.type)) || isProse(node);

async function codeOf(path: string, text: string): Promise<string> {
  const parsed = await parseFile(path, text);
  if ("skipped" in parsed) return text;
  const tokens = parsed.root.collect((node) => node.children.length === 0 || isInert(node));
  return tokens.flatMap((token) => (isInert(token) ? [] : token.text)).join(" ");
}

const inlineTests = ({ facts }: Analysis): string =>
  facts.functions.flatMap(({ test, body }) => (test ? [body] : [])).join();

/** A language without a grammar has no tokens to compare. */
const hasSameTokens = (a: Analysis, b: Analysis): boolean =>
  a.tokens.hashes.length > 0 && a.tokens.hashes.join() === b.tokens.hashes.join();

/**
 * The functions that an edit changed, or null if it calls for no new test: it changed only comments, layout, imports,
 * types or prose, or it came with a test in the same file.
 */
export async function untestedChange(path: string, older: string, newer: string): Promise<string[] | null> {
  const [before, after] = [await analyse(path, older), await analyse(path, newer)];
  if ("skipped" in before || "skipped" in after) return null;
  if (hasSameTokens(before, after) || inlineTests(before) !== inlineTests(after)) return null;
  if ((await codeOf(path, older)) === (await codeOf(path, newer))) return null;
  const known = new Set(before.facts.functions.map(({ body }) => body));
  return after.facts.functions.filter((unit) => isScored(unit) && !known.has(unit.body)).map(({ symbol }) => symbol);
}
