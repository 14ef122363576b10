import { bindingOf } from "../naming.js";
import type { SyntaxNode } from "../node.js";
import type { CallSite, IndexedFile } from "./file.js";
import { usesOf, wrapped } from "./reading.js";
import { sighting, type Spotter } from "./rules.js";

const CLOSES = /close|release|destroy|dispose|detach|fileno|stream|^(end|stop|quit|__exit__)$/i;
/** What lives in memory, and a `Do` that sends something other than an HTTP request. */
const NEEDS_NO_CLOSE = /(Bytes|String)IO|:memory:|dev\/?null|\.Do\((?!\w*[rR]eq)/;
const READS = /^(read|readlines?|write|writelines)$/;

/** The variable that a call's result is stored in; the first, where an error comes with it. */
function variableOf(file: IndexedFile, value: SyntaxNode): SyntaxNode | undefined {
  const holder = value.parent!;
  const target = bindingOf(file.walk.table, holder);
  const first = target?.type === "expression_list" ? target.parts[0] : target;
  return first?.type === "identifier" && !holder.parent!.type.startsWith("using") ? first : undefined;
}

/** The names after a value: `Body`, `Close` of `response.Body.Close()`, and the node they end at. */
function membersAfter(file: IndexedFile, start: SyntaxNode): [names: string[], end: SyntaxNode] {
  const names: string[] = [];
  let end = start;
  for (; end.index === 0 && file.kindOf(end.parent!) === "member"; end = end.parent!)
    names.push(end.parent!.children.at(-1)!.text);
  return [names, end];
}

function isBorrowed(file: IndexedFile, argument: SyntaxNode): boolean {
  return file.rules.calls.borrows?.test(file.callAt(argument.parent!.parent)?.path ?? "") === true;
}

/** Whether a use neither closes the resource nor hands it to code that might. */
function leavesOpen(file: IndexedFile, use: SyntaxNode): boolean {
  const [names, end] = membersAfter(file, use);
  if (names.some((name) => CLOSES.test(name))) return false;
  const isHandle = names.length === 0 || names.at(-1) === "Body";
  return !isHandle || isBorrowed(file, end) || /^(binary_expression|comparison_operator)$/.test(end.parent!.type);
}

function isLocal(file: IndexedFile, variable: SyntaxNode): boolean {
  const { declarations, outerNames } = file.rules;
  return outerNames !== undefined || variable.closest(isHolder)!.type in declarations;
}

const isHolder = (node: SyntaxNode): boolean => node.type !== "expression_list";

function isLeaked(file: IndexedFile, call: CallSite): boolean {
  const value = wrapped(call.node);
  const variable = variableOf(file, value);
  if (!variable) return isBorrowed(file, value) || READS.test(membersAfter(file, value)[0][0] ?? "");
  if (!isLocal(file, variable)) return false;
  return usesOf(call.unit.node, variable.text).every((use) => use === variable || leavesOpen(file, use));
}

export const unclosedResources: Spotter = (file) =>
  file
    .callsTo(file.rules.calls.opens)
    .filter((call) => call.unit !== file.walk.top && !NEEDS_NO_CLOSE.test(call.node.text) && isLeaked(file, call))
    .map((call) => sighting("unclosed_resource", call, `what ${call.written} opens is never closed or handed on`));
