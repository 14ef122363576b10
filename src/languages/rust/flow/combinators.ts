// The methods of `Option`, `Result` and `bool` that are branches.
import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { is, part, variant } from "./context.js";

interface Use {
  /** The object of the method, what it holds if it is `Some` or `Ok`, and what it holds if it is `Err`. */
  whole: Flow;
  value: Flow;
  error: Flow;
  /** The argument at a place, as a value or called as a function. */
  given(place: 0): Flow;
  apply(place: number, ...args: Flow[]): Flow;
  /** Calls a function that takes the error if it takes anything. */
  recover(): Flow;
  make(tag: string, ...args: Flow[]): Flow;
  at: SyntaxNode;
}

/** Each argument is a value (v), which is always worked out, or a function (f). Then the result on success, and on failure. */
type Combinator = [args: string, results: (use: Use) => [Flow, Flow]];

export const panic = (at: SyntaxNode, ...message: Flow[]): Flow =>
  flow.leave(at, "throw", variant(at, "panic", ...message));

const truth = (holds: boolean): Combinator => ["", ({ at }) => [flow.literal(at, holds), flow.literal(at, !holds)]];

const tested = (otherwise: boolean): Combinator => ["f", (u) => [u.apply(0, u.value), flow.literal(u.at, otherwise)]];

const inContext = (u: Use, message: Flow): [Flow, Flow] => [
  u.make("Ok", u.value),
  u.make("Err", flow.operator(u.at, "context", u.error, message)),
];

const COMBINATORS = new Map(
  Object.entries<Combinator>({
    is_some: truth(true),
    is_ok: truth(true),
    is_none: truth(false),
    is_err: truth(false),
    is_some_and: tested(false),
    is_ok_and: tested(false),
    is_none_or: tested(true),
    unwrap: ["", (u) => [u.value, panic(u.at)]],
    expect: ["v", (u) => [u.value, panic(u.at, u.given(0))]],
    unwrap_or: ["v", (u) => [u.value, u.given(0)]],
    unwrap_or_else: ["f", (u) => [u.value, u.recover()]],
    unwrap_or_default: ["", (u) => [u.value, flow.operator(u.at, "zero")]],
    map: ["f", (u) => [u.make("Some", u.apply(0, u.value)), u.whole]],
    map_or: ["vf", (u) => [u.apply(1, u.value), u.given(0)]],
    map_or_else: ["ff", (u) => [u.apply(1, u.value), u.recover()]],
    map_err: ["f", (u) => [u.whole, u.make("Err", u.apply(0, u.error))]],
    and_then: ["f", (u) => [u.apply(0, u.value), u.whole]],
    filter: ["f", (u) => [flow.branch(u.at, u.apply(0, u.value), u.whole, u.make("None")), u.whole]],
    or: ["v", (u) => [u.whole, u.given(0)]],
    or_else: ["f", (u) => [u.whole, u.recover()]],
    ok: ["", (u) => [u.make("Some", u.value), u.make("None")]],
    ok_or: ["v", (u) => [u.make("Ok", u.value), u.make("Err", u.given(0))]],
    ok_or_else: ["f", (u) => [u.make("Ok", u.value), u.make("Err", u.apply(0))]],
    context: ["v", (u) => inContext(u, u.given(0))],
    with_context: ["f", (u) => inContext(u, u.apply(0))],
    then: ["f", (u) => [u.make("Some", u.apply(0)), u.make("None")]],
    then_some: ["v", (u) => [u.make("Some", u.given(0)), u.make("None")]],
  }),
);

export interface Arguments {
  nodes: SyntaxNode[];
  lower(node: SyntaxNode): Flow;
  apply(fn: SyntaxNode, args: Flow[]): Flow;
}

const isCallable = ({ type }: SyntaxNode): boolean => /^(closure_expression|(scoped_)?identifier)$/.test(type);

/** A path takes the error unless it is a constructor. */
const takesError = (fn: SyntaxNode): boolean =>
  fn.type === "closure_expression" ? fn.get("parameters")!.children.length > 2 : /err|from$/i.test(fn.text);

export function isCombinator(method: string, nodes: SyntaxNode[]): boolean {
  const kinds = COMBINATORS.get(method)?.[0];
  return kinds?.length === nodes.length && nodes.every((node, place) => kinds[place] === "v" || isCallable(node));
}

export function combine(at: SyntaxNode, method: string, object: Flow, { nodes, lower, apply }: Arguments): Flow {
  const [kinds, results] = COMBINATORS.get(method)!;
  const given = flow.temporary();
  return flow.withValue(object, (whole) => {
    const error = part(at, "Err", whole);
    const [success, failure] = results({
      at,
      whole,
      error,
      value: part(at, "Ok", whole),
      given: (place) => flow.name(nodes[place]!, given),
      apply: (place, ...args) => apply(nodes[place]!, args),
      recover: () => apply(nodes[0]!, takesError(nodes[0]!) ? [error] : []),
      make: (tag, ...args) => variant(at, tag, ...args),
    });
    const test = method.startsWith("then") ? whole : is(at, /ok$|ok_and|err$/.test(method) ? "Ok" : "Some", whole);
    const first = kinds.startsWith("v") ? [flow.declare(at, given, lower(nodes[0]!))] : [];
    return flow.sequence(at, [...first, flow.branch(at, test, success, failure)]);
  });
}
