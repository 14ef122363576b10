import type { SyntaxNode } from "../node.js";
import type { CallSite, IndexedFile } from "./file.js";
import { brief, uses, variablesIn } from "./reading.js";
import { sighting, type Search, type Spotter } from "./rules.js";
import { declarationsOf } from "./variables.js";

const LOOP_VARIABLES = ["left", "pattern", "parameter", "parameters"];

/** The names that change with each turn, if the node loops over a collection. */
function loopVariables(file: IndexedFile, node: SyntaxNode): string[] {
  const kind = file.kindOf(node);
  const call = kind === "function" ? file.callAt(node.parent?.parent) : undefined;
  const isCallback = call !== undefined && file.rules.iterates?.(call) === true;
  const head = node.find("for_in_clause") ?? node.find("range_clause") ?? (kind === "loop" || isCallback ? node : null);
  const names = LOOP_VARIABLES.flatMap((field) => head?.get(field) ?? []);
  return names.flatMap(variablesIn).map((name) => name.text);
}

/** Whether the same list is searched at every turn: neither the loop's variable nor made in its body. */
function isInvariant(file: IndexedFile, loop: SyntaxNode, haystack: SyntaxNode): boolean {
  const root = variablesIn(haystack)[0];
  if (!root || /[[(]|^[A-Z_]+$/.test(haystack.text) || loopVariables(file, loop).includes(root.text)) return false;
  return declarationsOf(file, loop, root.text).length === 0;
}

function isRepeated(file: IndexedFile, { node, haystack, needle }: Search): boolean {
  const loop = node.closest((outer) => loopVariables(file, outer).length > 0);
  if (!loop || !isInvariant(file, loop, haystack)) return false;
  return loopVariables(file, loop).some((name) => uses(needle, name));
}

export const searchesInLoops: Spotter = (file) =>
  (file.rules.searches?.(file) ?? [])
    .filter((search) => isRepeated(file, search))
    .map(({ node, haystack }) =>
      sighting("search_in_loop", node, `${brief(haystack)} is searched from its start at every turn of the loop`),
    );

/** A call whose callback picks an element by comparing a key. */
export function keyedSearch({ node, args }: CallSite, haystack: SyntaxNode | undefined): Search[] {
  const needle = args[0]?.get("body");
  return haystack && needle && /^[^&|]*[^!=<>]===?[^&|]*$/.test(needle.text) ? [{ node, haystack, needle }] : [];
}
