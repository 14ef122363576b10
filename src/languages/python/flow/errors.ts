// `try`, `raise`, `assert` and `with`.
import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { argumentsOf, bare, isInstance, none, partsOf, primitive, type Context, type Rules } from "./context.js";
import { bind } from "./patterns.js";

/** What follows `as`. The grammar ties it to the last operand of the expression before. */
function aliasOf(node: SyntaxNode | undefined): SyntaxNode | undefined {
  const inner = node && bare(node);
  return inner && (inner.get("alias") ?? aliasOf(inner.children.at(-1)));
}

function catching(at: SyntaxNode, body: Flow, handle: (error: Flow) => Flow, bracket?: boolean): Flow {
  const name = flow.temporary();
  return {
    kind: "try",
    body,
    handler: { name, body: handle(flow.name({ ...spanOf(at), text: "the error" }, name)) },
    bracket,
    at,
  };
}

const spanOf = ({ line }: SyntaxNode): { line: number; endLine: number } => ({ line, endLine: line });

function handlers(node: SyntaxNode, error: Flow, context: Context): Flow {
  const arm = (rest: Flow, clause: SyntaxNode): Flow => {
    const written = clause.children.filter(({ field }) => field === "value");
    const [types, alias] = [written.map(context.lower), aliasOf(written.at(-1))];
    const work = context.with({ caught: error }).lower(clause.find("block")!);
    const body = alias ? flow.sequence(clause, [bind(alias, error, context), work]) : work;
    if (types.length === 0 || types[0]!.at.text === "BaseException") return body;
    return flow.branch(clause, isInstance(written[0]!, error, flow.tuple(clause, types)), body, rest);
  };
  return node.all("except_clause").reduceRight(arm, flow.leave(node.all("except_clause")[0]!, "throw", error));
}

/** Code that is not lowered equals only the same words with the same indentation. */
function unlowered(node: SyntaxNode): Flow {
  const indent = node.start - node.source.lastIndexOf("\n", node.start - 1) - 1;
  const words = node.text.replaceAll(`\n${" ".repeat(indent)}`, "\n");
  return { ...flow.opaque(node), kind: "opaque", words } as Flow;
}

function attempt(node: SyntaxNode, context: Context): Flow {
  const clauses = node.all("except_clause");
  if (clauses.some((clause) => clause.find("*"))) return unlowered(node);
  const [otherwise, cleanup] = [node.find("else_clause"), node.find("finally_clause")?.find("block")];
  const handled = flow.temporary();
  const handle = (error: Flow): Flow =>
    flow.sequence(node, [handlers(node, error, context), flow.leave(node, handled)]);
  const work = context.lower(node.get("body")!);
  const steps = [
    clauses.length > 0 ? catching(node, work, handle) : work,
    ...(otherwise ? [context.lower(otherwise)] : []),
  ];
  const body = flow.block(node, steps, handled);
  return cleanup ? { kind: "try", body, cleanup: context.with({ caught: undefined }).lower(cleanup), at: node } : body;
}

function raise(node: SyntaxNode, { lower, caught }: Context): Flow {
  const [written, cause] = partsOf(node);
  if (!written) return flow.leave(node, "throw", caught ?? flow.opaque(node));
  // To raise a class is to raise a new object of it.
  const isClass = /^(\w+\.)*[A-Z][a-z]\w*$/.test(written.text) && written.type === "identifier";
  const error = isClass ? flow.call(written, lower(written), undefined, []) : lower(written);
  if (!cause) return flow.leave(node, "throw", error);
  return flow.withValue(error, (held) => {
    const store = flow.assignTo(node, flow.field(node, held, "__cause__"), () => lower(cause));
    return flow.sequence(node, [store, flow.leave(node, "throw", held)]);
  });
}

/** Context managers whose names say that they may swallow an error. */
const SWALLOWS = /raises|suppress|ignor|swallow|catch(?!_warnings)|subtest|exitstack/i;

/** The steps around a body, for a context manager that has been entered. */
function exited(item: SyntaxNode, exit: (error: Flow) => Flow, body: Flow): Flow {
  const swallows = SWALLOWS.test(item.text.split("(", 1)[0]!);
  if (swallows) {
    return flow.withValue(flow.literal(item, true), (isWell) => {
      const handle = (error: Flow): Flow =>
        flow.sequence(item, [
          flow.assignTo(item, isWell, () => flow.literal(item, false)),
          flow.branch(item, exit(error), flow.nothing(item), flow.leave(item, "throw", error)),
        ]);
      const cleanup = flow.branch(item, isWell, exit(none(item)));
      return { kind: "try", body: catching(item, body, handle), cleanup, bracket: true, at: item };
    });
  }
  return flow.withValue(none(item), (failure) => {
    const note = (error: Flow): Flow =>
      flow.sequence(item, [flow.assignTo(item, failure, () => error), flow.leave(item, "throw", error)]);
    return { kind: "try", body: catching(item, body, note, true), cleanup: exit(failure), bracket: true, at: item };
  });
}

function managed(item: SyntaxNode, body: Flow, context: Context): Flow {
  const value = bare(item.get("value")!);
  const isSuppress = /^(contextlib\.)?suppress$/.test(value.get("function")?.text ?? "");
  if (isSuppress && context.imports.get(value.text.split(/[.(]/, 1)[0]!)?.startsWith("contextlib")) {
    const types = flow.tuple(value, argumentsOf(value).map(context.lower));
    const handle = (error: Flow): Flow =>
      flow.branch(item, isInstance(item, error, types), flow.nothing(item), flow.leave(item, "throw", error));
    return catching(item, body, handle);
  }
  const [alias, way] = [aliasOf(value), item.parent!.parent!.find("async") ? "async " : ""];
  return flow.withValue(context.lower(value), (manager) => {
    const end = { line: body.at.endLine, endLine: body.at.endLine, text: `the end of with ${item.text}` };
    const exit = (error: Flow): Flow => flow.effect(end, `${way}exit`, manager, error);
    return flow.withValue(flow.effect(item, `${way}enter`, manager), (entered) =>
      exited(item, exit, alias ? flow.sequence(body.at, [bind(alias, entered, context), body]) : body),
    );
  });
}

export const ERRORS: Rules = {
  try_statement: attempt,
  raise_statement: raise,
  assert_statement: (node, { lower }) => {
    const [test, ...message] = partsOf(node).map(lower);
    return flow.branch(
      node,
      test!,
      flow.nothing(node),
      flow.leave(node, "throw", primitive(node, "AssertionError", ...message)),
    );
  },
  with_statement: (node, context) =>
    node
      .find("with_clause")!
      .all("with_item")
      .reduceRight((body, item) => managed(item, body, context), context.lower(node.get("body")!)),
};
