import { expect, test } from "vitest";
import type { TreeCursor } from "web-tree-sitter";
import { parsedLanguageOf } from "../../src/languages/index.js";
import type { SyntaxNode } from "../../src/syntax/node.js";
import { loadGrammar, parse } from "../../src/syntax/parser.js";
import { PROGRAMS } from "./reading.js";

// heap.ts reads the parser's private structs. This fails when a new runtime or grammar lays them out differently.

function byCursor(cursor: TreeCursor, depth = 0, rows: string[] = []) {
  do {
    if (cursor.nodeIsMissing) continue;
    const { nodeType, nodeIsNamed, currentFieldName, startIndex, endIndex, startPosition } = cursor;
    rows.push([depth, nodeType, nodeIsNamed, currentFieldName, startIndex, endIndex, startPosition.row + 1].join(" "));
    if (!cursor.gotoFirstChild()) continue;
    byCursor(cursor, depth + 1, rows);
    cursor.gotoParent();
  } while (cursor.gotoNextSibling());
  return rows;
}

const byHeap = (node: SyntaxNode, depth = 0): string[] => [
  [depth, node.type, node.named, node.field, node.start, node.end, node.line].join(" "),
  ...node.children.flatMap((child) => byHeap(child, depth + 1)),
];

const SAMPLES = [
  ...PROGRAMS.filter(([extension]) => !["vue", "svelte"].includes(extension)),
  ["tsx", "const a = <p id='x'>{ok && <B c={1} />} text</p>;\n"] as const,
];

test.each(SAMPLES)("the tree read from memory equals the library's for .%s", async (extension, text) => {
  const grammar = await loadGrammar(parsedLanguageOf(`a.${extension}`)!.grammars[extension]!);
  const comment = ["py", "rb"].includes(extension) ? "#" : "//";
  const variants = [
    text,
    // Too wide, too far down or too long for a packed leaf.
    text.replaceAll("log", "l".repeat(300)).replaceAll("\n\n", "\n".repeat(20)).replaceAll(", ", ",".padEnd(300)),
    text.replaceAll("\n", ` ${comment} größe 🔥\n`),
    text.replaceAll(")", ""),
    text.slice(0, text.length >> 1) + " ¤ ] @@",
  ];
  for (const source of variants) {
    const read = parse(grammar, source);
    if ("skipped" in read) throw new Error(read.skipped);
    const tree = grammar.parser.parse(source)!;
    expect(byHeap(read.root)).toEqual(byCursor(tree.walk()));
    expect(read.errorLines.length > 0).toBe(tree.rootNode.hasError);
    tree.delete();
  }
});
