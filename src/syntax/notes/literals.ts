import { groupBy } from "../../model/collections.js";
import type { NoteFacts } from "../../model/notes.js";
import type { SyntaxNode } from "../node.js";
import type { IndexedFile } from "./file.js";

/** Numbers that explain themselves: small counts, round factors, units of time and size, and HTTP statuses. */
const PLAIN =
  /^(\d|1[0-26]|0?\.\d|\d\.0|10+(\.0)?|24|3[012]|6[04]|90|128|180|25[56]|36[05]|1024|3600|60000|86400|[2-5]99|[2-5][0-2]\d)$/;

function isOperand(file: IndexedFile, node: SyntaxNode): boolean {
  const { facts } = file.unitOf(node);
  if (facts.test || facts.kind === "top-level" || facts.kind === "initializer") return false;
  return (
    !node.previous?.is("<<") &&
    /^(binary_(expression|operator)|comparison_operator|arguments|argument_list)$/.test(node.parent!.type)
  );
}

/** `0o755` and `0xff` are notations that their readers know. */
const isDecimal = ({ text }: SyntaxNode): boolean => /^(?!0\d)[\d_]*\.?\d+$/.test(text);

export function literalsOf(file: IndexedFile): NoteFacts["literals"] {
  const numbers = file
    .ofTypeLike(/^(number|integer|float|(int|integer|float|number|decimal_integer)_literal)$/)
    .filter((node) => isDecimal(node) && isOperand(file, node));
  return [...groupBy(numbers, (node) => node.text.replaceAll("_", ""))]
    .filter(([literal, nodes]) => nodes.length > 1 && !PLAIN.test(literal))
    .map(([literal, nodes]) => [literal, [...new Set(nodes.map((node) => node.line))]]);
}
