// Methods, lambdas and classes, named or not.
import type { Definition, Entry, Flow, FlowOf, Parameter } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { said } from "../../shared/flow.js";
import { construct, localNameOf } from "./calls.js";
import { argumentsOf, hasModifier, type Context } from "./context.js";
import { converted, self } from "./expressions.js";
import * as names from "./names.js";
import { declaration, locked } from "./statements.js";

const FOR_TOOLS =
  /^(Override|Suppress\w+|Deprecated|SafeVarargs|FunctionalInterface|Nullable|CheckForNull|Nonnull|CanIgnoreReturnValue|CheckReturnValue|VisibleForTesting|InlineMe|Contract)$/;

/** The annotations that a framework may act on. */
function annotationsOf(node: SyntaxNode): string[] {
  const acts = (one: SyntaxNode): boolean => !FOR_TOOLS.test(one.get("name")!.text.split(".").at(-1)!);
  return node.find("modifiers")?.parts.filter(acts).map(flow.wordsOf) ?? [];
}

const parameterOf = (node: SyntaxNode): Parameter =>
  node.type === "spread_parameter" ? { name: names.nameOf(node), rest: "list" } : { name: names.nameOf(node) };

function bodyOf(node: SyntaxNode, { lower }: Context): Flow {
  const body = node.get("body")!;
  if (!/^(block|constructor_body)$/.test(body.type)) return flow.leave(body, "return", lower(body));
  if (!hasModifier(node, "synchronized")) return lower(body);
  const owner = node.closest(names.isClassBody)!.parent!.get("name")?.text;
  return locked(
    node,
    hasModifier(node, "static") ? flow.field(node, flow.name(node, owner), "Class") : self(node),
    lower(body),
  );
}

export function functionOf(node: SyntaxNode, context: Context): FlowOf<"function"> {
  const parameters = names.parametersOf(node);
  const header = [node, ...parameters].flatMap(annotationsOf).join(" ");
  return { kind: "function", parameters: parameters.map(parameterOf), header, body: bodyOf(node, context), at: node };
}

/** Its fields and private methods are variables that its other methods share. */
function anonymous(body: SyntaxNode, make: (methods: Flow) => Flow, context: Context): Flow {
  const fields = body.all("field_declaration").map((field) => declaration(field, context));
  const [locals, entries]: [FlowOf<"set">[], Entry[]] = [[], []];
  for (const member of body.parts.filter(({ type }) => type !== "field_declaration")) {
    const isMethod = member.type === "method_declaration" && member.get("body");
    const value = isMethod ? functionOf(member, context) : flow.opaque(member);
    const local = isMethod && localNameOf(member);
    const key = isMethod
      ? `${names.nameOf(member)}(${names.parametersOf(member).map(names.declaredType).join()})`
      : `${entries.length}`;
    if (local) locals.push({ kind: "set", name: local, value, first: true, at: member });
    else entries.push({ key: flow.literal(member, key), value });
  }
  const methods: Flow = { kind: "collection", shape: "value methods", entries, at: body };
  return flow.block(body, [
    ...locals.map(({ at, name }) => flow.declare(at, name)),
    ...fields,
    ...locals,
    make(methods),
  ]);
}

export function creation(node: SyntaxNode, context: Context): Flow {
  const [body, args] = [node.find("class_body"), argumentsOf(node).map(context.lower)];
  const type =
    node.type === "enum_constant" ? node.parent!.parent!.get("name")!.text : names.typeText(node.get("type"));
  if (node.type !== "enum_constant" && !node.children[0]!.is("new")) return flow.opaque(node);
  if (!body) return construct(node, type, args);
  const make = (methods: Flow): Flow => flow.call(node, flow.name(node, type), "extend", [...args, methods]);
  // The arguments cannot see the fields.
  const hides = (arg: SyntaxNode): boolean =>
    arg.collect((part) => part.type === "identifier" && !!names.fieldNamed(body.children[0]!, part.text)).length > 0;
  return argumentsOf(node).some(hides) ? flow.opaque(node) : anonymous(body, make, context);
}

export function delegation(node: SyntaxNode, { lower }: Context): Flow {
  if (node.get("object")) return flow.opaque(node);
  const method = node.get("constructor")!.is("this") ? "new" : "super";
  return flow.discarded(flow.call(node, flow.name(node, "this"), method, argumentsOf(node).map(lower)));
}

const marked = (at: SyntaxNode, words: string[]): Flow => said(at, words.join(" "));

type Member = Pick<Definition, "kind" | "name" | "value"> & Partial<Definition>;

function fieldsOf(node: SyntaxNode, context: Context): Member[] {
  const isConstant = names.isConstant(node);
  const marks = [...annotationsOf(node), ...["volatile", "transient"].filter((word) => hasModifier(node, word))];
  return flow.inField(node, "declarator").map((part): Member => {
    const [name, written, type] = [names.nameOf(part), part.get("value"), names.declaredType(part)];
    const value = written && converted(written, type, context);
    if (isConstant && value && marks.length === 0) return { kind: "constant", name, value: unwrapped(value) };
    const declared = marked(node, [...marks, hasModifier(node, "static") ? "static" : "", type]);
    return {
      kind: value ? "variable" : "type",
      name,
      value: value ? flow.sequence(node, [declared, value]) : declared,
    };
  });
}

/** A table that cannot be changed is the table. */
function unwrapped(value: Flow): Flow {
  const inner = value.kind === "call" && value.method?.startsWith("unmodifiable") ? value.args[0]?.value : undefined;
  return inner?.kind === "collection" && inner.entries.length > 0 ? inner : value;
}

/** Whether a constructor's own statements are all that makes the object. */
function isPlain(type: SyntaxNode): boolean {
  const prepares = (member: SyntaxNode): boolean =>
    member.type === "block" ||
    (!hasModifier(member, "static") && flow.inField(member, "declarator").some((part) => part.get("value")));
  return (
    type.type !== "enum_declaration" && !type.get("superclass") && !names.membersOf(type.get("body")!).some(prepares)
  );
}

function constructorOf(node: SyntaxNode, context: Context): Member {
  const fn = functionOf(node, context);
  // A class of static methods has one only so that none can be called.
  const isSeal = hasModifier(node, "private") && fn.parameters.length === 0 && node.get("body")!.parts.length === 0;
  if (isSeal) return { kind: "type", name: "new", value: flow.nothing(node) };
  const header = isPlain(node.closest(names.isClassBody)!.parent!) ? fn.header : `${fn.header} prepared`;
  return { kind: "function", name: "new", value: { ...fn, header, receiver: "this" } };
}

/** The constructor that a record has without writing it out. */
function canonical(record: SyntaxNode, { lower }: Context): Member[] {
  const [components, body] = [names.parametersOf(record), record.get("body")!];
  if (body.all("constructor_declaration").some((one) => names.parametersOf(one).length === components.length))
    return [];
  const compact = body.find("compact_constructor_declaration");
  const stores = components.map((at) =>
    flow.assignTo(at, flow.field(at, flow.name(at, "this"), names.nameOf(at)), () => flow.name(at, names.nameOf(at))),
  );
  const at = compact ?? record.get("parameters")!;
  const steps = [...(compact ? [lower(compact.get("body")!)] : []), ...stores];
  const value: Flow = {
    kind: "function",
    parameters: components.map(parameterOf),
    receiver: "this",
    header: "",
    body: flow.block(at, steps),
    at,
  };
  return [{ kind: "function", name: "new", value, at }];
}

function memberOf(node: SyntaxNode, context: Context): Member[] {
  const name = node.get("name")?.text ?? "";
  if (node.get("declarator")) return fieldsOf(node, context);
  if (node.type === "compact_constructor_declaration") return [];
  if (node.type === "constructor_declaration") return [constructorOf(node, context)];
  if (node.type === "enum_constant")
    return [
      {
        kind: "variable",
        name,
        value: flow.sequence(node, [marked(node, annotationsOf(node)), creation(node, context)]),
      },
    ];
  if (node.type !== "method_declaration") {
    const body = node.find("block") ?? node;
    return [
      { kind: "statement", name: "", value: flow.sequence(node, [marked(node, [node.type]), context.lower(body)]) },
    ];
  }
  if (!node.get("body")) return [{ kind: "type", name, value: flow.opaque(node) }];
  return [{ kind: "function", name, value: { ...functionOf(node, context), receiver: "this" } }];
}

export const isType = ({ type }: SyntaxNode): boolean => /^(class|interface|enum|record)_declaration$/.test(type);

export function classOf(node: SyntaxNode, context: Context): Definition[] {
  const [owner, body] = [names.nameOf(node), node.get("body")!];
  const bases = node.parts.filter(({ type }) => /^(superclass|super_interfaces|extends_interfaces)$/.test(type));
  const value = marked(node, [
    node.type,
    ...annotationsOf(node),
    ...bases.map(flow.wordsOf),
    ...names.parametersOf(node).map(flow.wordsOf),
    ...body.all("enum_constant").map(names.nameOf),
  ]);
  const head = { line: node.line, endLine: body.line, text: owner };
  const define = (at: SyntaxNode, members: Member[]): Definition[] =>
    members.map((member) => ({
      owner,
      exported: !hasModifier(at, "private") && !hasModifier(node, "private"),
      at,
      ...member,
    }));
  return [
    {
      kind: "type",
      name: owner,
      owner: null,
      exported: !hasModifier(node, "private"),
      value: { ...value, at: head },
      at: head,
    },
    ...define(node, node.type === "record_declaration" ? canonical(node, context) : []),
    ...names
      .membersOf(body)
      .flatMap((member) => (isType(member) ? classOf(member, context) : define(member, memberOf(member, context)))),
  ];
}
