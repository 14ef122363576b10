import type { Digest, FileFacts, Tokens } from "../model/facts.js";
import { extensionOf } from "../model/paths.js";
import { printsOf } from "../model/prints.js";
import { tableOf } from "./index.js";
import { digestOf } from "../syntax/digest.js";
import { countLines, factsOf } from "../syntax/facts.js";
import { machineMade } from "./generated.js";
import { indentationComplexity } from "../syntax/indentation.js";
import type { SyntaxNode, SyntaxTree } from "../syntax/node.js";
import { loadGrammar, parse, type Unparsed } from "../syntax/parser.js";
import type { LanguageTable } from "../syntax/table.js";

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

/** Parses a file of a language that has a grammar. Only the path's extension matters. */
export async function parseFile(
  path: string,
  text: string,
  deadline?: number,
): Promise<(SyntaxTree & { table: LanguageTable }) | Unparsed> {
  const table = tableOf(path);
  if (!table) return { skipped: "no grammar for its language" };
  const usual = table.grammars[extensionOf(path)]!;
  const { source, grammar } = table.extract?.(text, usual) ?? { source: text, grammar: usual };
  // Some grammars need the last line ended.
  const tree = parse(
    await loadGrammar(grammar),
    source === "" || source.endsWith("\n") ? source : `${source}\n`,
    deadline,
  );
  if ("skipped" in tree) return tree;
  if (table.reshape) reshape(tree.root, new Map(Object.entries(table.reshape)));
  return { ...tree, table };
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
  return {
    facts,
    digest: { ...digestOf(facts), complexity: indentationComplexity(text) },
    tokens: { hashes: none, lines: none },
    prints: none,
  };
}

/** The facts of a tree with errors, if there is anything to be had from it. */
function salvage(table: LanguageTable, tree: SyntaxTree): ReturnType<typeof factsOf> | null {
  try {
    const read = factsOf(table, tree);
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
  if (!tableOf(path)) return byIndentation(text);
  const parsed = await parseFile(path, text, deadline);
  if ("skipped" in parsed) return parsed;
  // Both sides of a conflict would be scored as one function.
  if (parsed.errorLines.length > 0 && /^<{7} /m.test(text) && /^>{7} /m.test(text))
    return { skipped: "holds merge-conflict markers" };
  const read = parsed.errorLines.length === 0 ? factsOf(parsed.table, parsed) : salvage(parsed.table, parsed);
  if (!read) return { skipped: `could not be parsed as ${parsed.table.title}` };
  const { facts, tokens } = read;
  return { facts, tokens, digest: digestOf(facts), prints: printsOf(tokens.hashes) };
}
