import { append, oncePer } from "../../model/collections.js";
import type { Skip, TestCase, TestFacts, TestInDetail, WrittenCheck } from "../../model/tests.js";
import { bindingOf } from "../naming.js";
import type { SyntaxNode } from "../node.js";
import type { LanguageTable } from "../table.js";
import { chainOf, isName, operandsOf, startsChain, type Chain } from "./chain.js";
import { branchAround, checkAt, hashOfCheck } from "./checks.js";
import { declaredByCall, declaredByDefinition, isFunction, isLambda, marksOf, nameNodeOf } from "./declarations.js";
import { skipBy, type Declared, type TestFrameworks } from "./frameworks.js";
import { guardsOf } from "./guards.js";
import { rowFinder, type Table } from "./tables.js";

/** A check, or the use of a name. A check that calls one of the file's own functions is only as good as that function. */
interface Step {
  hash: number | null;
  name: string | null;
  /** The named function is itself the check, and not only the start of its chain. */
  delegates?: boolean;
  /** Where a check is made, and its code: for a failure, the condition that leads to it. */
  node: SyntaxNode;
  code: SyntaxNode | undefined;
}

/** A range of steps; the end is exclusive. */
type Span = [start: number, end: number];

interface Scope extends Declared {
  node: SyntaxNode;
  parent: Scope | undefined;
  span: Span;
}

/** What can stand between a test's body and a statement that always runs. */
const STRAIGHT =
  /^(expression_statement|statement_list|\w*block(_body)?|body_statement|compound_statement|return_statement)$/;

const RETURN = /^return(_statement|_expression)?$/;

/** Whether a branch before a node can leave the test, as `if (isLinux) return check();` does. */
function followsEarlyReturn(node: SyntaxNode, body: SyntaxNode): boolean {
  const isExit = (inner: SyntaxNode): boolean => inner.named && RETURN.test(inner.type);
  // A return in a nested function leaves only that.
  const ends = (inner: SyntaxNode): boolean =>
    inner !== body && (isExit(inner) || isFunction(inner) || isLambda(inner));
  return body.collect(ends).some((exit) => isExit(exit) && exit.end <= node.start && branchAround(exit) !== undefined);
}

function alwaysRuns(node: SyntaxNode, body: SyntaxNode | undefined): boolean {
  const isStraight = (above: SyntaxNode): boolean => STRAIGHT.test(above.type) || above.children[1]?.type === "<<";
  const reached = node.closest((above) => above === body || !isStraight(above));
  return reached === body && !(body && followsEarlyReturn(node, body));
}

function lineage(scope: Scope | undefined): Scope[] {
  return scope ? [...lineage(scope.parent), scope] : [];
}

/** Walks a file once, and lists its tests with the checks that each one reaches. */
class TestReader {
  private readonly steps: Step[] = [];
  private readonly scopes: Scope[] = [];
  private readonly functions = new Map<string, Span[]>();
  private scope: Scope | undefined;
  private fileSkip: Skip | null = null;

  constructor(
    private readonly frameworks: TestFrameworks,
    private readonly table: LanguageTable,
  ) {}

  visit(node: SyntaxNode): void {
    const chain = startsChain(node) ? chainOf(node) : null;
    const declared = this.declarationAt(node, chain);
    const start = this.steps.length;
    if (declared) this.enter(node, chain, declared);
    else {
      this.noteSkip(node, chain);
      this.noteStep(node, chain);
      this.descend(node, chain);
    }
    const name = this.functionName(node);
    if (name) append(this.functions, name, [start, this.steps.length]);
  }

  finish(): TestFacts {
    const hasFocus = this.scopes.some((scope) => scope.focused);
    const tests = this.scopes.filter(({ kind }) => kind === "test").map((scope) => this.caseOf(scope, hasFocus));
    return { tests, assertions: this.steps.filter((step) => this.isCheck(step)).length };
  }

  /** The tests of `finish`, with the code of their checks and the rows that they run through. */
  inDetail(tables: readonly Table[]): TestInDetail[] {
    const hasFocus = this.scopes.some((scope) => scope.focused);
    const scopes = this.scopes.filter(({ kind }) => kind === "test");
    const rowsOf = rowFinder(
      tables,
      scopes.map(({ node }) => node),
    );
    return scopes.map((scope) => {
      const steps = this.checksIn(scope.span, new Set());
      const marks = isFunction(scope.node) ? marksOf(scope.node).filter((mark) => !mark.isComment) : [];
      return {
        ...this.caseOf(scope, hasFocus, steps),
        firstLine: Math.min(scope.node.line, ...marks.map(({ line }) => line)),
        focused: lineage(scope).some(({ focused }) => focused),
        written: steps.map(writtenOf),
        rows: rowsOf(scope.node, marks),
      };
    });
  }

  private declarationAt(node: SyntaxNode, chain: Chain | null): Declared | null {
    const { frameworks } = this;
    return (
      frameworks.declare?.(node, chain) ??
      (chain ? declaredByCall(chain, frameworks) : declaredByDefinition(node, frameworks))
    );
  }

  private descend(node: SyntaxNode, chain: Chain | null): void {
    for (const part of chain ? operandsOf(chain) : node.children) if (part.named && part !== node) this.visit(part);
  }

  private enter(node: SyntaxNode, chain: Chain | null, declared: Declared): void {
    const guarded = declared.skip === "always" && branchAround(node)?.get("condition");
    const scope: Scope = { ...declared, node, parent: this.scope, span: [this.steps.length, 0] };
    if (guarded && !branchAround(node)!.type.startsWith("for")) scope.skip = "conditional";
    this.scopes.push((this.scope = scope));
    for (const check of declared.checks ?? [])
      this.steps.push({ hash: hashOfCheck([check]), name: null, node: check, code: check });
    this.descend(node, chain);
    scope.span[1] = this.steps.length;
    this.scope = scope.parent;
  }

  private functionName(node: SyntaxNode): string | undefined {
    if (isFunction(node)) return nameNodeOf(node)?.text.replace(/.*::/, "");
    if (!isLambda(node)) return undefined;
    const holder = node.parent!.type === "expression_list" ? node.parent!.parent! : node.parent!;
    return bindingOf(this.table, holder)?.text;
  }

  private noteStep(node: SyntaxNode, chain: Chain | null): void {
    const check = checkAt(node, chain, this.frameworks, this.scope?.body);
    const hash = check && hashOfCheck(check);
    const name = chain ? calledName(chain) : passedName(node);
    if (hash !== null || name)
      this.steps.push({ hash, name, delegates: chain?.links.at(-1)!.name === name, node, code: check?.[0] });
  }

  private noteSkip(node: SyntaxNode, chain: Chain | null): void {
    const skip = this.frameworks.blanketSkip?.(node) ?? this.skipByCall(node, chain);
    if (!skip) return;
    if (this.scope) this.scope.skip ??= skip;
    else this.fileSkip ??= skip;
  }

  private skipByCall(node: SyntaxNode, chain: Chain | null): Skip | null {
    const isBare = isName(node) && STRAIGHT.test(node.parent!.type);
    const skip = skipBy(this.frameworks.skipCalls, [isBare ? `${node.text}()` : (chain?.signature ?? "")]);
    if (!skip) return null;
    const isDirect = this.scope ? alwaysRuns(node, this.scope.body) : !node.parent!.parent?.parent;
    if (isDirect && !takesCondition(chain)) return skip;
    // A helper that skips says nothing of the tests beside it.
    return isDirect || this.scope?.kind === "test" ? "conditional" : null;
  }

  private isCheck({ hash, name, delegates }: Step): boolean {
    return hash !== null && !(delegates && this.functions.has(name!));
  }

  /** Each helper counts once, however often it is called. `followed` holds the spans that were read. */
  private checksIn([start, end]: Span, followed: Set<string>): Step[] {
    followed.add(`${start}-${end}`);
    const isNew = (span: Span): boolean => followed.size <= MAX_HELPERS && !followed.has(span.join("-"));
    return this.steps.slice(start, end).flatMap((step) => {
      const helpers = this.functions.get(step.name ?? "") ?? [];
      const inner = helpers.flatMap((span) => (isNew(span) ? this.checksIn(span, followed) : []));
      return this.isCheck(step) ? [step, ...inner] : inner;
    });
  }

  private caseOf(scope: Scope, hasFocus: boolean, steps = this.checksIn(scope.span, new Set())): TestCase {
    const path = lineage(scope);
    const skips = [this.fileSkip, ...path.map(({ skip }) => skip)];
    const unfocused = hasFocus && !path.some(({ focused }) => focused) ? "unfocused" : null;
    const checks = steps.map(({ hash }) => hash!);
    return {
      name: path.map((part) => (part === scope ? part.name : part.name + part.separator)).join(""),
      line: scope.node.line,
      endLine: scope.node.endLine,
      assertions: checks.length,
      checks,
      skipped: STRONGEST_FIRST.find((skip) => skips.includes(skip)) ?? unfocused,
    };
  }
}

export function readTests(root: SyntaxNode, frameworks: TestFrameworks, table: LanguageTable): TestReader {
  const reader = new TestReader(frameworks, table);
  for (const node of frameworks.inline?.(root, table) ?? [root]) reader.visit(node);
  return reader;
}

const writtenOf = oncePer(({ hash, node, code }: Step): WrittenCheck => ({
  hash: hash!,
  line: code!.line,
  code: code!.text,
  isFailure: code !== node,
  guards: guardsOf(node),
}));

const MAX_HELPERS = 100;
const STRONGEST_FIRST: Skip[] = ["todo", "always", "conditional", "failing"];

/** `check(x)`, `self.check(x)` and `check(x).then(…)` all call `check`. */
function calledName({ links }: Chain): string | null {
  const called = links.findIndex(({ args }) => args);
  const isOwn = called === 0 || (called === 1 && !/^(assert|require|expect|pytest|t|Assert\w*)$/.test(links[0]!.name));
  return isOwn ? links[called]!.name : null;
}

/** A function that is handed to another: `rows.forEach(checkRow)`. */
const passedName = (node: SyntaxNode): string | null =>
  node.type === "identifier" && /^argument/.test(node.parent!.type) ? node.text : null;

/** `test.skip(isMac, "why")` and `context.skip(isMac)`. */
function takesCondition(chain: Chain | null): boolean {
  const first = chain?.links.at(-1)!.args?.[0];
  return /^(test|ctx|context)\./.test(chain?.signature ?? "") && first !== undefined && !/string|true/.test(first.type);
}
