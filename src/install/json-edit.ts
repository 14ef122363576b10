import { parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import { HealError } from "../model/error.js";

// Edits that touch only the text they add or remove. jsonc-parser's own would reformat the lines around them.

export type { Node };

/** Throws unless the text is strict JSON. */
export function parseJson(file: string, text: string): Node {
  const errors: ParseError[] = [];
  // A space stands in for the byte-order mark, so that offsets hold.
  const tree = parseTree(text.replace(/^\uFEFF/, " "), errors, { disallowComments: true });
  const [first] = errors;
  if (!first) return tree!;
  const lines = text.slice(0, first.offset).split("\n");
  const cause = printParseErrorCode(first.error).replace(/\B[A-Z]/g, " $&");
  const where = `${file}:${lines.length}:${lines.at(-1)!.length + 1}`;
  throw new HealError(`${where}: not valid JSON (${cause.toLowerCase()}); heal left it as it is`);
}

/** Of two equal keys the last counts, as in JSON.parse. */
export function member(object: Node | undefined, key: string): Node | undefined {
  if (object?.type !== "object") return undefined;
  return object.children?.findLast(({ children }) => children?.[0]?.value === key)?.children?.[1];
}

export const items = (array: Node | undefined): Node[] => (array?.type === "array" ? (array.children ?? []) : []);

const endOf = (node: Node): number => node.offset + node.length;

const splice = (text: string, from: number, to: number, middle = ""): string =>
  text.slice(0, from) + middle + text.slice(to);

const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1))![0];

/** Adds an item to the end of an array, or with a key to the end of an object, in the file's own layout. */
export function appendTo(text: string, container: Node, value: unknown, key?: string): string {
  const last = container.children?.at(-1);
  const label = key === undefined ? "" : `${JSON.stringify(key)}: `;
  if (last && !text.slice(container.offset, last.offset).includes("\n")) {
    return splice(text, endOf(last), endOf(last), `, ${label}${JSON.stringify(value)}`);
  }
  const step = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const margin = (text.includes("\r\n") ? "\r\n" : "\n") + indentAt(text, (last ?? container).offset);
  const laidOut = (start: string): string => start + label + JSON.stringify(value, null, step).replaceAll("\n", start);
  if (last) return splice(text, endOf(last), endOf(last), `,${laidOut(margin)}`);
  return splice(text, container.offset + 1, endOf(container) - 1, laidOut(margin + step) + margin);
}

export const replaceValue = (text: string, node: Node, value: unknown): string =>
  splice(text, node.offset, endOf(node), JSON.stringify(value));

/** Removes an item of an array, or a property of an object, with its comma. */
export function removeChild(text: string, node: Node): string {
  const container = node.parent!;
  const siblings = container.children!;
  const at = siblings.indexOf(node);
  if (at > 0) return splice(text, endOf(siblings[at - 1]!), endOf(node));
  return siblings[1]
    ? splice(text, node.offset, siblings[1].offset)
    : splice(text, container.offset + 1, endOf(container) - 1);
}
