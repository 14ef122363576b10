import { TOP_LEVEL, type ClassFacts, type Import } from "../model/facts.js";
import { DECISIONS, type Visitor, type Walker } from "./decisions.js";
import { declareClass, declareFunction, declareInitializer, mergeClass, type Scope } from "./declarations.js";
import { calleeOf, isName, label } from "./naming.js";
import type { SyntaxNode, SyntaxTree } from "./node.js";
import { classifier, type Kind, type KindOf, type LanguageTable } from "./table.js";
import { isAnnotation } from "./token-kinds.js";
import { TokenWriter } from "./tokens.js";
import { Unit } from "./unit.js";

/** The one pass over a file's tree. It gathers; facts.ts draws the conclusions. */
export class Walk implements Walker {
  readonly kindOf: KindOf;
  readonly top: Unit;
  readonly units: Unit[] = [];
  readonly classes = new Map<string, ClassFacts>();
  readonly imports: Import[] = [];
  readonly comments: SyntaxNode[] = [];
  readonly production = new TokenWriter();
  /** Test items write to a stream of their own, which nothing reads. */
  tokens = this.production;
  unit: Unit;
  scope: Scope = { path: [], owner: null, test: false };

  constructor(
    readonly table: LanguageTable,
    { root, errorLines }: SyntaxTree,
  ) {
    this.kindOf = classifier(table);
    this.top = this.unit = new Unit(root, { symbol: TOP_LEVEL, name: TOP_LEVEL, kind: "top-level" });
    // Past a syntax error, what seems to be top-level code is often the inside of functions that the parser lost.
    this.top.horizon = errorLines.reduce((first, line) => Math.min(first, line), Infinity);
    this.within(root, () => visitBlock(this, root, 0, "block"));
  }

  visit(node: SyntaxNode, depth: number): void {
    const kind = this.kindOf(node);
    const start = this.tokens.length;
    if (kind !== null) VISITORS[kind](this, node, depth, kind);
    else this.visitChildren(node, depth);
    if (isAnnotation(node)) this.tokens.markAsType(start);
  }

  visitChildren(node: SyntaxNode, depth: number): void {
    const { children } = node;
    if (children.length === 0) this.visitLeaf(node);
    for (let at = 0; at < children.length; at++) this.visit(children[at]!, depth);
  }

  visitBody(node: SyntaxNode, depth: number): void {
    const kind = this.kindOf(node);
    if (!node.named || kind === "block" || kind === "comment") return this.visit(node, depth);
    this.unit.statements.push(node);
    this.visit(node, depth);
    if (kind !== "attribute") this.tokens.endStatement();
  }

  visitLeaf(node: SyntaxNode): void {
    this.tokens.leaf(node);
    const { method } = this.unit;
    if (!method || !this.standsAlone(node)) return;
    // The object is handed on or taken apart whole, so any of its members may be used.
    if (this.isSelf(node)) {
      if (!this.isReceiver(node)) method.members.add("*");
    } else if (this.table.implicitSelf) method.bareNames.add(node.text);
  }

  /** Whether a token is a name that is not some object's member. */
  private standsAlone(node: SyntaxNode): boolean {
    if (!node.named) return node.type === "this";
    return node.index === 0 || (node.previous!.type !== "." && this.kindOf(node.parent!) !== "member");
  }

  isSelf(node: SyntaxNode): boolean {
    for (const name of this.unit.self) if (node.is(name)) return true;
    return false;
  }

  /** Whether the current object is named here only to reach a member, to be declared, or to be returned. */
  private isReceiver(node: SyntaxNode): boolean {
    const parent = node.parent!;
    const kind = this.kindOf(parent);
    return (
      kind === "member" ||
      node.next?.is(".") === true ||
      node.next?.is("::") === true ||
      kind === "call" ||
      kind === "block" ||
      /parameter|return/.test(parent.type)
    );
  }

  /** Runs `visit` in a scope of its own, as test code if the node is that. */
  within(node: SyntaxNode, visit: () => void): void {
    const { scope, tokens, unit } = this;
    if (!scope.test && this.table.isTest?.(node)) {
      this.scope = { ...scope, test: true };
      this.tokens = new TokenWriter();
    }
    visit();
    Object.assign(this, { scope, tokens, unit });
  }
}

const visitBlock: Visitor<Walk> = (walk, node, depth) => {
  for (const child of node.children) walk.visitBody(child, depth);
};

/** A long parameter list is repeated by every overload and implementation, and is no more a copy than a data table. */
const visitSignature = (walk: Walk, parameters: SyntaxNode): void =>
  foldUnlessCode(walk, () => walk.visit(parameters, 0));

/** Returns where the body starts among the tokens. */
function visitSignatureAndBody(walk: Walk, node: SyntaxNode): number | undefined {
  if (walk.unit.isSwitch) return void DECISIONS.switch(walk, node, 0, "switch");
  let bodyStart: number | undefined;
  for (const child of node.children) {
    if (child.field === "body") {
      bodyStart ??= walk.tokens.length;
      walk.visitBody(child, 0);
    } else if (child.field === "parameters") visitSignature(walk, child);
    else walk.visit(child, 0);
  }
  return bodyStart;
}

function visitUnit(walk: Walk, node: SyntaxNode, unit: Unit): void {
  const { tokens } = walk;
  const { symbol, owner, line, endLine } = unit.facts;
  if (owner !== null && owner !== walk.scope.owner) {
    mergeClass(walk.classes, {
      name: owner,
      line,
      endLine,
      declared: false,
      abstract: false,
      bases: [],
      fields: [],
      test: walk.scope.test,
    });
  }
  unit.index = walk.units.push(unit) - 1;
  walk.unit = unit;
  walk.scope = { ...walk.scope, path: [symbol], owner: null };
  const { length: start, looseText } = tokens;
  const bodyStart = visitSignatureAndBody(walk, node) ?? start;
  // Test code writes to a stream of its own, so it spans nothing of the file's.
  const { production } = walk;
  unit.facts.tokens = [tokens === production ? start : production.length, production.length];
  unit.facts.bodyStart = tokens === production ? bodyStart : production.length;
  unit.facts.looseText = (tokens.looseText - looseText) | 0;
  unit.facts.body = tokens.hashOf(bodyStart, tokens.length);
}

const visitClass: Visitor<Walk> = (walk, node, depth) =>
  walk.within(node, () => {
    const facts = declareClass(walk, node);
    mergeClass(walk.classes, facts);
    walk.scope = { ...walk.scope, path: [facts.name], owner: facts.name };
    walk.visitChildren(node, depth);
  });

const visitScope: Visitor<Walk> = (walk, node, depth) =>
  walk.within(node, () => {
    const name = node.get("name");
    if (name) walk.scope = { ...walk.scope, path: [...walk.scope.path, label(name.text)], owner: null };
    walk.visitChildren(node, depth);
  });

const DOTTED_NAME = /^\\?[\w$#@\u0080-\uffff]+((\.|\?\.|::|->|\\)[\w$#\u0080-\uffff]+)*$/;

function receiverOf(walk: Walk, object: SyntaxNode | undefined): string | null {
  if (!object) return null;
  if (walk.isSelf(object)) return "self";
  const text = object.end - object.start > 200 ? "" : object.text.replace(/\s+/g, "");
  return DOTTED_NAME.test(text) ? text : "?";
}

const visitCall: Visitor<Walk> = (walk, node, depth) => {
  const [object, name] = calleeOf(walk, node);
  const { unit } = walk;
  unit.calls.push(node);
  if (isName(name)) {
    const receiver = receiverOf(walk, object);
    unit.facts.calls.push({ name: name.text, receiver, line: name.line });
    if (receiver === "self") unit.method?.members.add(name.text);
  }
  walk.visitChildren(node, depth);
};

const visitMember: Visitor<Walk> = (walk, node, depth) => {
  const { children } = node;
  if (children.length > 1 && walk.isSelf(children[0]!)) walk.unit.method?.members.add(children.at(-1)!.text);
  walk.visitChildren(node, depth);
};

const visitImport: Visitor<Walk> = (walk, node) => {
  if (walk.scope.test || walk.table.isTest?.(node)) return;
  walk.tokens.countLines(node);
  for (const found of walk.table.importsOf(node)) {
    walk.imports.push(
      found.kind === "value" && walk.unit !== walk.top && !walk.table.hoistsImports
        ? { ...found, kind: "lazy" }
        : found,
    );
  }
};

function foldUnlessCode(walk: Walk, visit: () => void): void {
  const code = (): number => walk.units.length + walk.unit.pointNodes.length + walk.unit.calls.length;
  const [start, before] = [walk.tokens.length, code()];
  visit();
  if (code() === before) walk.tokens.foldData(start);
}

const visitParentheses: Visitor<Walk> = (walk, node, depth) => {
  // Those around a condition belong to its statement.
  const required = node.field === "condition" && node.previous !== undefined;
  for (const child of node.children) if (child.named || required) walk.visit(child, depth);
};

const VISITORS: Record<Kind, Visitor<Walk>> = {
  ...DECISIONS,
  function: (walk, node) => walk.within(node, () => visitUnit(walk, node, declareFunction(walk, node))),
  initializer: (walk, node) => walk.within(node, () => visitUnit(walk, node, declareInitializer(walk, node))),
  class: visitClass,
  scope: visitScope,
  block: visitBlock,
  call: visitCall,
  member: visitMember,
  import: visitImport,
  collection: (walk, node, depth) => foldUnlessCode(walk, () => walk.visitChildren(node, depth)),
  parentheses: visitParentheses,
  attribute: (walk, node, depth) => foldUnlessCode(walk, () => walk.visitChildren(node, depth)),
  comment: (walk, node) => void walk.comments.push(node),
  string: (walk, node) => walk.tokens.string(node),
  "own field": (walk, node) => {
    walk.unit.method?.members.add(node.text.replace(/^[@$]+/, ""));
    walk.tokens.leaf(node);
  },
  name: (walk, node) => walk.visitLeaf(node),
};
