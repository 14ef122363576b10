// What can stand between a test and one of its checks.
import { oncePer } from "../../model/collections.js";
import type { SyntaxNode } from "../node.js";
import { branchAround, isCallable } from "./checks.js";

const EXIT = /^(return|continue|break)_(statement|expression)$/;
const HANDLER = /^(catch|except)_clause$/;
const FAILS = /\b(throw|raise|fail|panic|expect|assert|require)|\.(Error|Fatal|Fail)/;

const headOf = ({ text }: SyntaxNode): string => text.slice(0, 200).split("\n")[0]!.trim();

function holdsBack(outer: SyntaxNode, inner: SyntaxNode): boolean {
  if (/^if_/.test(outer.type)) return inner.field !== "condition" && inner.field !== "initializer";
  if (inner.field !== "body") return false;
  if (outer.type === "with_statement") return /\bsuppress\(/.test(headOf(outer));
  return outer.type.startsWith("try") && outer.parts.some((part) => HANDLER.test(part.type) && !FAILS.test(part.text));
}

/** A way out of a branch that has failed the test already takes nothing from it. */
const exitsOf = oncePer((callable: SyntaxNode): SyntaxNode[] =>
  callable
    .collect((node) => node !== callable && (EXIT.test(node.type) || isCallable(node)))
    .filter((node) => EXIT.test(node.type) && !(branchAround(node) && FAILS.test(node.parent!.text)))
    .filter((node) => node.type.startsWith("return") || node.closest(({ type }) => /^(for|while|loop)/.test(type))),
);

/** To leave a loop passes over only the rest of that loop. */
function passesOver(exit: SyntaxNode, check: SyntaxNode): boolean {
  const left = exit.type.startsWith("return") ? undefined : exit.closest(({ type }) => /^(for|while|loop)/.test(type));
  return exit.end <= check.start && (!left || check.end <= left.end);
}

/** The first line of each branch, handler and way out that can keep a check from failing its test. */
export function guardsOf(check: SyntaxNode): string[] {
  const guards: SyntaxNode[] = [];
  for (let inner = check; inner.parent; inner = inner.parent) {
    const outer = inner.parent;
    if (holdsBack(outer, inner)) guards.push(outer);
    const exits = isCallable(outer) ? exitsOf(outer).filter((exit) => passesOver(exit, check)) : [];
    guards.push(
      ...exits.map((exit) => exit.closest((above) => /^if_/.test(above.type) && above.start > outer.start) ?? exit),
    );
  }
  return guards.map(headOf);
}
