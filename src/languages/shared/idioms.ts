import type { SyntaxNode } from "../../syntax/node.js";
import { typeName, type Kind, type Rule } from "../../syntax/table.js";

// What several languages' tables have in common.

/** An arm of a match that must cover every value: the last is taken whenever no other is. */
export function exhaustiveArm(arm: SyntaxNode): Kind {
  let next = arm.next;
  while (next && next.type !== arm.type) next = next.next;
  return next ? "case" : "default";
}

/** A declaration without a body, such as an abstract method, is no function. */
export const functionWithBody: Rule = (node) => (node.get("body") ? "function" : null);

/** A string is one token unless it has code in it. */
export const stringWithout =
  (interpolation: string): Rule =>
  (node) =>
    node.find(interpolation) ? null : "string";

/** A declaration's modifiers and annotations, each as its first word: `public`, `Override`. */
export function modifiersOf(declaration: SyntaxNode): string[] {
  return declaration.children
    .flatMap((child) => (child.type === "modifiers" ? child.children : child.type.endsWith("modifier") ? child : []))
    .flatMap((modifier) => /\w+/.exec(modifier.text) ?? []);
}

/** In a language where all is visible that does not say otherwise. */
export const isOpen = (declaration: SyntaxNode): boolean => !modifiersOf(declaration).includes("private");

export const namesOf = (nodes: readonly SyntaxNode[]): string[] =>
  nodes.flatMap((node) => node.get("name")?.text ?? []);

export const typeNames = (nodes: readonly SyntaxNode[] = []): string[] => nodes.flatMap((node) => typeName(node) ?? []);

/** Finds the marker, such as `private:`, under which a member of a class stands. */
export function sectionFinder(isMarker: (node: SyntaxNode) => boolean): (member: SyntaxNode) => SyntaxNode | undefined {
  const sections = new WeakMap<SyntaxNode, (SyntaxNode | undefined)[]>();
  return ({ parent, index }) => {
    let current: SyntaxNode | undefined;
    if (!sections.has(parent!)) {
      sections.set(
        parent!,
        parent!.children.map((child) => (current = isMarker(child) ? child : current)),
      );
    }
    return sections.get(parent!)![index];
  };
}

/** Puts the named children that follow the last of a token in a field. Without the token, all of them. */
export function nameAfter(node: SyntaxNode, token: string, field: string): void {
  const from = node.children.findLastIndex((child) => child.type === token) + 1;
  for (const child of node.children.slice(from)) if (child.named && !child.isComment) child.field = field;
}

/** The same lines, with nothing on them. */
export const blank = (text: string): string => text.replace(/[^\n]+/g, (line) => " ".repeat(line.length));

const PLATFORM =
  /(^|[_./-])(windows|win32|darwin|macos|linux|unix|posix|(free|open|net)?bsd|solaris|plan9|android|ios|wasm|wasi)([_./-]|$)/;

export const namesPlatform = (path: string): boolean => PLATFORM.test(path);
