import { sum } from "../../src/model/collections.js";
import type { Construct, FunctionFacts, Point } from "../../src/model/facts.js";
import type { SyntaxNode } from "../../src/syntax/node.js";

// The documented differences of docs/languages.md, as arithmetic: what each adds to heal's score to give the tool's.

export interface Subject {
  unit: FunctionFacts;
  /** The functions inside it, and how many functions and constructs deep each lies. */
  nested: { unit: FunctionFacts; level: number }[];
  /** The syntax nodes on its lines. */
  nodes: SyntaxNode[];
  /** Its lines as written. */
  text: string;
}

export type Rules = Record<string, (subject: Subject) => number>;

const count = (nodes: SyntaxNode[], test: (node: SyntaxNode) => unknown) => nodes.filter(test).length;
const ofType = (nodes: SyntaxNode[], type: RegExp) => count(nodes, (node) => node.named && type.test(node.type));
const allPoints = ({ unit, nested }: Subject) => [...unit.points, ...nested.flatMap((inner) => inner.unit.points)];
const among = (points: Point[], ...constructs: Construct[]) => points.filter((p) => constructs.includes(p.construct));
const folded = (units: Subject["nested"]) => sum(units.map(({ unit }) => unit.ccn - 1));
const NESTING: Construct[] = ["if", "loop", "switch", "ternary", "catch"];

const foldedCognitive = ({ nested }: Subject) =>
  sum(nested.map(({ unit, level }) => unit.cognitive + level * among(unit.points, ...NESTING).length));

const recurses = ({ unit, nested }: Subject, receivers: (string | null)[]) =>
  [unit, ...nested.map((inner) => inner.unit)]
    .flatMap((inner) => inner.calls)
    .filter((call) => call.name === unit.name && receivers.includes(call.receiver)).length;

/** The nodes that are not in a `def` inside the function. */
const ownNodes = ({ unit, nodes }: Subject) =>
  nodes.filter(
    (node) => node.closest((outer) => outer.type === "function_definition")?.get("name")?.line === unit.line,
  );

const isElseOf = (node: SyntaxNode, type: RegExp) => node.type === "else_clause" && type.test(node.parent!.type);
const inAssert = (node: SyntaxNode) => node.closest((outer) => outer.type === "assert_statement");
const DECISION = /^(boolean_operator|conditional_expression|for_in_clause|if_clause)$/;

export const radon: Rules = {
  "folds lambdas in": (subject) =>
    count(
      ownNodes(subject),
      (node) => DECISION.test(node.type) && node.closest((outer) => outer.named && outer.type === "lambda"),
    ),
  "counts an assert as 1, whatever is in it": (subject) =>
    ofType(ownNodes(subject), /^assert_statement$/) -
    count(ownNodes(subject), (node) => DECISION.test(node.type) && inAssert(node)),
  "does not count guards": ({ unit }) => -among(unit.points, "guard").length,
  "counts the else of a loop or try": (subject) =>
    count(ownNodes(subject), (node) => isElseOf(node, /^(for|while|try)_/)),
};

export const complexipy: Rules = {
  "folds inner functions in": foldedCognitive,
  "counts recursion": (subject) => Math.min(1, recurses(subject, [null])),
  "nests comprehensions": (subject) => sum(among(allPoints(subject), "comprehension").map((point) => point.depth)),
  "leaves out the else of a loop": ({ nodes }) => -count(nodes, (node) => isElseOf(node, /^(for|while)_/)),
};

export const gocyclo: Rules = { "folds closures in": ({ nested }) => folded(nested) };

export const gocognit: Rules = {
  "folds closures in": foldedCognitive,
  "counts recursion": (subject) => Math.min(1, recurses(subject, [subject.unit.owner ? "self" : null])),
};

const points = (subject: Subject, ...constructs: Construct[]) => among(allPoints(subject), ...constructs).length;
const matches = ({ text }: Subject, pattern: RegExp) => text.match(pattern)?.length ?? 0;
const typed = (type: RegExp) => (subject: Subject) => ofType(subject.nodes, type);

const isCountedMark = ({ parent, source, end }: SyntaxNode) =>
  parent!.type !== "conditional_expression" &&
  parent!.field !== "returns" &&
  source[end] !== "[" &&
  !parent!.closest((outer) => outer.type === "type_argument_list");

const CLOSURES: Rules = { "folds closures in": ({ nested }) => folded(nested.filter(({ unit }) => !unit.owner)) };
const DIRECTIVES: Rules = { "counts #if": (subject) => matches(subject, /^\s*#\s*(if|ifdef|elif)\b/gm) };
const C_FAMILY: Rules = {
  ...CLOSURES,
  ...DIRECTIVES,
  "does not see for-each macros": (subject) => -matches(subject, /for_?each\w*\([^;{]*\)\s*\{/gi),
};

export const lizard: Record<string, Rules> = {
  rust: {
    ...CLOSURES,
    "counts where, ?Sized and for in a type": (subject) =>
      typed(/^(where_clause|removed_trait_bound|higher_ranked_trait_bound)$/)(subject),
    "takes an empty || for an operator": ({ nodes }) =>
      count(nodes, (node) => node.type === "closure_parameters" && node.is("||")),
    "reads inside macros": ({ nodes }) =>
      count(nodes, (node) => node.parent?.type === "token_tree" && /^(if|for|while|loop|&&|\|\||\?)$/.test(node.text)),
    "does not count let-else": ({ nodes }) =>
      -count(nodes, (node) => node.type === "let_declaration" && node.get("alternative")),
  },
  java: CLOSURES,
  csharp: {
    ...CLOSURES,
    ...DIRECTIVES,
    "does not count foreach": (subject) => -typed(/^foreach_statement$/)(subject),
    "counts the ? of ?. and of nullable types": ({ nodes }) =>
      count(nodes, (node) => node.type === "?" && isCountedMark(node)),
    "does not count switch expressions or guards": (subject) =>
      typed(/^switch_expression$/)(subject) - typed(/^switch_expression_arm$/)(subject) - points(subject, "guard"),
  },
  c: C_FAMILY,
  cpp: C_FAMILY,
  ruby: { ...CLOSURES, "counts ensure": typed(/^ensure$/) },
  php: {
    ...CLOSURES,
    "does not count ?? and ?:": (subject) => -points(subject, "coalesce"),
    "counts the ? of nullable types": typed(/^optional_type$/),
  },
  kotlin: {
    ...CLOSURES,
    "never counts the last arm of a when": (subject) =>
      typed(/^when_entry$/)(subject) - typed(/^when_expression$/)(subject) - points(subject, "case"),
  },
  scala: {
    ...CLOSURES,
    "counts the last case of a match, and catch itself": (subject) => typed(/^(case_block|indented_cases)$/)(subject),
  },
};
