// TeX between dollar signs, in which `f[n](z)` is no link.
import type { Nodes } from "mdast";

const BLOCK_END = "\f";
const CELL_START = "\v";
const MATHS = new RegExp(
  [
    // Only a `$$` on a line of its own opens a formula that goes on past what Markdown takes for the block's end.
    String.raw`\$\$(?<=(?:^|[\n\f])[ \t>]*..)[ \t]*[\n\f](?:(?!\$\$)[^\v]){0,5000}\$\$`,
    String.raw`\$\$(?<!\\..)(?:(?!\$\$)[^\f\v]){1,5000}\$\$`,
    // The signs hug a formula and stand clear of the words around it, which those of prices and variables do not.
    String.raw`\$(?<![\w\\$].)(?!\s)(?:\\[^\f\v]|[^\\$\f\v]){1,1000}(?<!\s)\$(?!\w)`,
  ].join("|"),
  "g",
);
const OPAQUE = /^(?:code|inlineCode|html|yaml|toml|definition|link|image)$/;

/** Blots out what holds dollar signs of its own, and marks where blocks part. Offsets stay as they are. */
function mask(node: Nodes, characters: string[]): void {
  if (!node.position) return;
  const [start, end] = [node.position.start.offset!, node.position.end.offset!];
  if (OPAQUE.test(node.type)) characters.fill("*", start, end);
  else if ("children" in node) node.children.forEach((child) => mask(child, characters));
  if (node.type === "tableCell") characters[start] = CELL_START;
  if (node.type === "paragraph" || node.type === "heading") characters[end] = BLOCK_END;
}

/** Tells whether a node of a text's tree starts inside a formula. */
export function mathsIn(text: string, tree: Nodes): (node: Nodes) => boolean {
  if (!text.includes("$")) return () => false;
  const characters = text.split("");
  mask(tree, characters);
  const inside = new Uint8Array(text.length);
  for (const { 0: formula, index } of characters.join("").matchAll(MATHS))
    inside.fill(1, index, index + formula.length);
  return ({ position }) => inside[position?.start.offset ?? -1] === 1;
}
