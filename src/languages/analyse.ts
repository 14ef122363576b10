import { once } from "../model/collections.js";
import type { Digest, FileFacts, Tokens } from "../model/facts.js";
import { extensionOf } from "../model/paths.js";
import { printsOf } from "../model/prints.js";
import { countLines, digestOf, factsOf } from "../syntax/facts.js";
import type { SyntaxNode, SyntaxTree } from "../syntax/node.js";
import { loadGrammar, parse, type Unparsed } from "../syntax/parser.js";
import { machineMade } from "./generated.js";
import { parsedLanguageOf } from "./index.js";
import type { Language } from "./language.js";

export interface Analysis {
  digest: Digest;
  facts: FileFacts;
  tokens: Tokens;
  prints: Int32Array;
}

function reshape(node: SyntaxNode, rules: Map<string, (node: SyntaxNode) => void>): void {
  for (const child of node.children) if (child.children.length > 0) reshape(child, rules);
  rules.get(node.type)?.(node);
}

interface Parsed extends SyntaxTree {
  language: Language;
  /** Its walk, and what follows from it. */
  read(): ReturnType<typeof factsOf>;
}

/** The notes on a change read what the scan has just parsed. Only the first trees are kept, so a full scan holds no more. */
const kept: { extension: string; text: string; tree: Parsed }[] = [];
let charactersToKeep = 600_000;

/** Parses a file of a language that has a grammar. Only the path's extension matters. Callers may share the tree. */
export async function parseFile(path: string, text: string, deadline?: number): Promise<Parsed | Unparsed> {
  const extension = extensionOf(path);
  const known = kept.find((one) => one.extension === extension && one.text === text);
  if (known) return known.tree;
  const tree = await parseAnew(path, text, deadline);
  if (!("skipped" in tree) && (charactersToKeep -= text.length) > 0) kept.push({ extension, text, tree });
  return tree;
}

async function parseAnew(path: string, text: string, deadline?: number): Promise<Parsed | Unparsed> {
  const language = parsedLanguageOf(path);
  if (!language) return { skipped: "no grammar for its language" };
  const usual = language.grammars[extensionOf(path)]!;
  const { source, grammar } = language.extract?.(text, usual) ?? { source: text, grammar: usual };
  // Some grammars need the last line ended.
  const tree = parse(
    await loadGrammar(grammar),
    source === "" || source.endsWith("\n") ? source : `${source}\n`,
    deadline,
  );
  if ("skipped" in tree) return tree;
  if (language.reshape) reshape(tree.root, new Map(Object.entries(language.reshape)));
  return { ...tree, language, read: once(() => factsOf(language, tree)) };
}

/**
 * How often the indentation steps deeper. Like ccn, it grows by about one for each function and
 * branch, so the two can share a ranking; and it does not depend on the width of an indent.
 */
function indentationComplexity(text: string): number {
  const open = [0];
  let steps = 0;
  for (const [indent] of text.matchAll(/^[ \t]*(?=\S)/gm)) {
    const width = indent.replaceAll("\t", "    ").length;
    while (width < open.at(-1)!) open.pop();
    if (width === open.at(-1)) continue;
    open.push(width);
    steps++;
  }
  return steps;
}

function byIndentation(text: string): Analysis {
  const lines = countLines(text);
  const facts: FileFacts = {
    lines,
    codeLines: lines,
    errorLines: [],
    namespace: null,
    functions: [],
    classes: [],
    imports: [],
    exports: [],
    suppressions: [],
  };
  const none = new Int32Array();
  const tokens: Tokens = { hashes: none, lines: none, kinds: new Uint8Array() };
  return {
    facts,
    digest: { ...digestOf(facts, tokens), complexity: indentationComplexity(text) },
    tokens,
    prints: none,
  };
}

/** The facts of a tree with errors, if there is anything to be had from it. */
function salvage(tree: Parsed): ReturnType<typeof factsOf> | null {
  try {
    const read = tree.read();
    return read.facts.functions.length > 0 || tree.root.parts.some((part) => part.type !== "ERROR") ? read : null;
  } catch {
    // Error recovery can put any node anywhere, which no table can foresee; one such file must not end a scan.
    return null;
  }
}

/** Everything the Code family knows of a source file, from one parse and one walk. */
export async function analyse(path: string, text: string, deadline?: number): Promise<Analysis | Unparsed> {
  const made = machineMade(text, path);
  if (made) return { skipped: made };
  if (!parsedLanguageOf(path)) return byIndentation(text);
  const parsed = await parseFile(path, text, deadline);
  if ("skipped" in parsed) return parsed;
  // Both sides of a conflict would be scored as one function.
  if (parsed.errorLines.length > 0 && /^<{7} /m.test(text) && /^>{7} /m.test(text))
    return { skipped: "holds merge-conflict markers" };
  const read = parsed.errorLines.length === 0 ? parsed.read() : salvage(parsed);
  if (!read) return { skipped: `could not be parsed as ${parsed.language.title}` };
  const { facts, tokens } = read;
  return { facts, tokens, digest: digestOf(facts, tokens), prints: printsOf(tokens.hashes) };
}
