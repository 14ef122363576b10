// What stands at the top of a file and in its classes.
import type { Definition, Flow, Span } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { collection } from "./calls.js";
import { argumentsOf, bare, builtinOf, partsOf, type Context } from "./context.js";
import { annotationOf, decoratorsOf, fieldsOf, functionOf } from "./functions.js";
import { assignedIn, isImport, ownNodes } from "./names.js";
import { isErased } from "./statements.js";

/** The file or class that a definition stands in. */
export interface Holder {
  context: Context;
  /** Whether a name keeps its first value. */
  isSettled(name: string): boolean;
  /** `f.a` for each keyword `a` that the file gives to a function called `f`. */
  keywords: ReadonlySet<string>;
  /** The names that the file uses as it loads, before it defines them. */
  late: ReadonlySet<string>;
  /** The attributes that the file assigns to. */
  stored: ReadonlySet<string>;
}

const isPublic = (name: string): boolean => !name.startsWith("_") || name.endsWith("__");

function define(at: Span, kind: Definition["kind"], name: string, value: Flow, { context }: Holder): Definition {
  return { kind, name, owner: context.owner ?? null, exported: name !== "" && isPublic(name), value, at };
}

const said = (at: Span, words: string): Flow => ({ kind: "opaque", words, reads: [], writes: [], leaves: false, at });

const BINDING = /^(staticmethod|classmethod)$/;

/** A decorator may read the annotations, and a default that calls something does so only once. */
function headerOf(node: SyntaxNode, decorators: SyntaxNode[]): string[] {
  const parameters = node.get("parameters")!;
  const calls = parameters.parts.flatMap((part) => part.get("value")?.collect(({ type }) => type === "call") ?? []);
  const signature =
    decorators.length > 0 ? [...parameters.parts, ...partsOf(node.get("return_type") ?? node.children[0]!)] : calls;
  return [...decorators, ...signature].map(flow.wordsOf);
}

function functionIn(node: SyntaxNode, holder: Holder): Definition[] {
  const { context, keywords } = holder;
  const [name, decorators] = [node.get("name")!.text, decoratorsOf(node)];
  if (decorators.some(({ text }) => /^(\w+\.)?overload$/.test(text))) return [];
  const binding = decorators.find(({ text }) => BINDING.test(text))?.text ?? "";
  const fn = functionOf(node, context, context.lower);
  const isBound = context.owner && binding !== "staticmethod" && fn.parameters[0] && !fn.parameters[0].rest;
  const parameters = fn.parameters.slice(isBound ? 1 : 0);
  const lacksReceiver = context.owner && binding !== "staticmethod" && !isBound ? ["no receiver"] : [];
  const isLate = !context.owner && holder.late.has(name);
  const header = [
    fn.header,
    ...(isLate ? ["used before it is defined"] : []),
    ...lacksReceiver,
    ...headerOf(
      node,
      decorators.filter(({ text }) => text !== binding),
    ),
  ];
  const value = {
    ...fn,
    parameters,
    receiver: isBound ? fn.parameters[0]!.name : undefined,
    header: header.join(" ").trim(),
  };
  const accessor = decorators.map(({ text }) => /\.(setter|deleter)$/.exec(text)?.[1]).find(Boolean);
  // Callers depend on how a method is bound and on the names that they give arguments by, though its body does not.
  const named = parameters.filter((one) => !one.rest && (isPublic(name) || keywords.has(`${name}.${one.name}`)));
  const head = { line: node.line, endLine: node.get("parameters")!.endLine, text: `def ${name}` };
  const calling = said(head, [binding, ...named.map((one) => one.name)].join(" "));
  if (accessor) return [define(node, "function", `${accessor} ${name}`, value, holder)];
  return [
    define(node, context.owner || holder.isSettled(name) ? "function" : "variable", name, value, holder),
    { ...define(head, "type", name, calling, holder), exported: false },
  ];
}

const RECORD = /^(@(dataclasses\.)?dataclass(\(((frozen|slots)=True,? ?)*\))?|\((typing\.)?NamedTuple\))$/;

/** A private class that only holds fields is a function that makes a value of them. */
function recordIn(node: SyntaxNode, { context, stored }: Holder): Flow | undefined {
  const [name, body] = [node.get("name")!.text, node.get("body")!];
  const marks = [...decoratorsOf(node).map(({ text }) => `@${text}`), node.get("superclasses")?.text].join("");
  const fields = fieldsOf(body);
  const parameters = fields.map((field) => {
    const value = field.get("right");
    return { name: field.get("left")!.text, fallback: value && context.lower(value) };
  });
  const isPlain =
    partsOf(body).filter((part) => !isErased(part)).length === fields.length &&
    !/ClassVar|InitVar|KW_ONLY/.test(body.text) &&
    parameters.every(({ fallback }) => !fallback || fallback.kind === "literal");
  const isStoredTo = /frozen|NamedTuple/.test(marks) && parameters.some((one) => stored.has(one.name));
  if (isPublic(name) || context.owner || isStoredTo || !RECORD.test(marks) || !isPlain) return undefined;
  const entries = parameters.map((one) => ({ key: flow.literal(node, one.name), value: flow.name(node, one.name) }));
  const value: Flow = { kind: "collection", shape: `value ${name}`, entries, at: node };
  return { kind: "function", parameters, header: "", body: flow.leave(node, "return", value), at: node };
}

/** A set that is frozen is the set. */
function initial(node: SyntaxNode, context: Context): Flow {
  const [items] = builtinOf(node, context) === "frozenset" ? argumentsOf(node) : [];
  return items && /^(set|list|tuple)$/.test(items.type)
    ? collection(node, "set", partsOf(items), context)
    : context.lower(node);
}

function assigned(node: SyntaxNode, holder: Holder): Definition[] | undefined {
  const [left, right] = [node.get("left")!, node.get("right")];
  if (!right) return [];
  if (left.type !== "identifier" || right.type === "assignment") return undefined;
  const value = initial(bare(right), holder.context);
  return [define(node, holder.isSettled(left.text) ? "constant" : "variable", left.text, value, holder)];
}

function classIn(node: SyntaxNode, outer: Holder): Definition[] {
  const [name, body, bases] = [node.get("name")!.text, node.get("body")!, node.get("superclasses")];
  const owner = outer.context.owner ? `${outer.context.owner}.${name}` : name;
  const names = assignedIn(ownNodes(body));
  const isEnum = /Enum|Flag/.test(bases?.text ?? "");
  const isSettled = (member: string): boolean =>
    !isEnum &&
    /^_*[A-Z][A-Z\d_]*$/.test(member) &&
    !outer.stored.has(member) &&
    names.indexOf(member) === names.lastIndexOf(member);
  const members = new Map(names.map((member) => [member, flow.field(body, flow.name(body, owner), member)]));
  const holder = { ...outer, isSettled, context: outer.context.with({ owner, members }) };
  const heritage = [...decoratorsOf(node), ...(bases ? partsOf(bases) : [])];
  const fields =
    heritage.length > 0 ? fieldsOf(body).filter((one) => !/ClassVar|Final/.test(one.get("type")!.text)) : [];
  const at = { line: node.line, endLine: body.line, text: `class ${name}` };
  const order = said(
    at,
    [
      ...fields.map(annotationOf),
      ...(isEnum ? assignedIn(body.parts.flatMap((part) => part.all("assignment"))) : []),
    ].join(),
  );
  const value = flow.sequence(at, [...heritage.map(flow.opaque), order]);
  const record = recordIn(node, outer);
  const contents = record
    ? [define(node, "function", name, record, outer)]
    : partsOf(body).flatMap((part) => definitionsIn(part, holder));
  return [define(at, "type", name, value, outer), ...contents];
}

/** Imports that only a type checker sees. */
export const isForTypes = (node: SyntaxNode): boolean =>
  /^(\w+\.)?TYPE_CHECKING$/.test(node.get("condition")?.text ?? "") && !node.get("alternative");

export function definitionsIn(written: SyntaxNode, holder: Holder): Definition[] {
  const node = written.get("definition") ?? written;
  if (isErased(node) || isForTypes(node) || (isImport(node) && !node.find("wildcard_import"))) return [];
  if (node.type === "function_definition") return functionIn(node, holder);
  if (node.type === "class_definition") return classIn(node, holder);
  const assignment = node.type === "expression_statement" ? node.find("assignment") : undefined;
  return (
    (assignment && assigned(assignment, holder)) ?? [define(node, "statement", "", holder.context.lower(node), holder)]
  );
}
