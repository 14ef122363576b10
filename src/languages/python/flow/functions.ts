// Functions, and the classes that are made inside one.
import type { Entry, Flow, FlowOf, Parameter } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { collection, entryOf, looksAtLocals } from "./calls.js";
import { none, partsOf, variable, type Context, type Rules } from "./context.js";
import { assignedIn, declaredIn, importedBy, ownNodes } from "./names.js";

export const decoratorsOf = (node: SyntaxNode): SyntaxNode[] =>
  node.field === "definition" ? node.parent!.all("decorator").map((decorator) => partsOf(decorator)[0]!) : [];

const writtenParameters = (node: SyntaxNode): SyntaxNode[] =>
  partsOf(node.get("parameters") ?? node.children[0]!).filter(({ type }) => type !== "positional_separator");

/** It stands before a `/`, so no caller can name it. */
const isPositional = ({ parent, start }: SyntaxNode): boolean =>
  start < (parent!.find("positional_separator")?.start ?? 0);

/** A bare `*` takes the arguments that are one too many. */
function parameterOf(node: SyntaxNode): Parameter {
  if (node.type === "keyword_separator") return { name: "*", rest: "list" };
  const target = node.get("name") ?? (node.type === "typed_parameter" ? node.parts[0]! : node);
  if (!target.type.endsWith("splat_pattern")) return { name: target.text };
  return { name: target.parts[0]!.text, rest: target.type.startsWith("list") ? "list" : "record" };
}

/** The variables that the body makes, and the context in which it runs. */
function scopeOf(nodes: SyntaxNode[], parameters: string[], outer: Context): { own: string[]; context: Context } {
  const foreign = new Set([...declaredIn(nodes, "global"), ...declaredIn(nodes, "nonlocal")]);
  const imported = nodes.flatMap(importedBy).map(({ name }) => name);
  // A name that is imported alike wherever the file imports it is known like one that is imported at the top.
  const bound = [...assignedIn(nodes), ...imported.filter((name) => outer.imports.get(name) === null)];
  const own = [...new Set(bound)].filter((name) => !foreign.has(name) && !parameters.includes(name));
  const context = outer.with({
    visible: new Set([...outer.visible, ...parameters, ...bound, ...imported]),
    locals: new Set([...parameters, ...own]),
    receiver: parameters[0],
    members: undefined,
    jumps: undefined,
    caught: undefined,
  });
  return { own, context };
}

/** `fallbackOf` gives the value of a default. */
export function functionOf(
  node: SyntaxNode,
  outer: Context,
  fallbackOf: (value: SyntaxNode, name: string) => Flow,
): FlowOf<"function"> {
  const parameters = writtenParameters(node).map((written): Parameter => {
    const [parameter, value] = [parameterOf(written), written.get("value")];
    const name = isPositional(written) ? `${parameter.name}/` : parameter.name;
    return { ...parameter, name, fallback: value && fallbackOf(value, parameter.name) };
  });
  const [body, names] = [node.get("body")!, writtenParameters(node).map((written) => parameterOf(written).name)];
  const nodes = ownNodes(body);
  const { own, context } = scopeOf(nodes, names, outer);
  const end = { line: node.endLine, endLine: node.endLine, text: "the function ends" };
  const refusal = flow.branch(node, flow.name(node, "*"), flow.leave(node, "throw", flow.operator(node, "TypeError")));
  const steps = [
    ...(names.includes("*") ? [refusal] : []),
    ...parameters.flatMap(({ name }, at) =>
      name === names[at] ? [] : flow.declare(body, names[at]!, flow.name(body, name)),
    ),
    ...own.map((name) => flow.declare(body, name)),
    ...(node.type === "lambda"
      ? [flow.leave(body, "return", context.lower(body))]
      : [context.lower(body), flow.leave(end, "return", none(end))]),
  ];
  const [isGenerator, isAsync] = [nodes.some(({ type }) => type === "yield"), node.find("async") !== undefined];
  const marks = [
    ...(isGenerator && isAsync ? ["async"] : []),
    ...(nodes.some((inner) => looksAtLocals(inner, context)) ? ["locals"] : []),
    // Scopes go by name, so a global that a function around it hides cannot be told from that one's variable.
    ...declaredIn(nodes, "global").filter((name) => outer.locals?.has(name)),
  ];
  const mode = isGenerator ? "delegate" : isAsync ? "await" : undefined;
  return { kind: "function", parameters, mode, header: marks.join(" "), body: flow.block(body, steps), at: node };
}

/** The defaults of a nested function are worked out where it is made. `use` is given the function. */
function closure(node: SyntaxNode, context: Context, use: (fn: Flow) => Flow): Flow {
  const defaults: Flow[] = [];
  const fn = functionOf(node, context, (written, name) => {
    const value = context.lower(written);
    if (value.kind === "literal") return value;
    defaults.push(flow.declare(written, `${name}=`, value));
    return flow.name(written, `${name}=`);
  });
  return defaults.length > 0 ? flow.block(node, [...defaults, use(fn)]) : use(fn);
}

function defined(node: SyntaxNode, value: Flow, context: Context): Flow {
  const decorate = (inner: Flow, decorator: SyntaxNode): Flow =>
    flow.call(decorator, context.lower(decorator), undefined, [inner]);
  const target = variable(node, node.get("name")!.text, context);
  return flow.assignTo(node, target, () => decoratorsOf(node).reduceRight(decorate, value));
}

/** A class inside a function is made from its name, its bases, its annotations and what its body binds. */
function localClass(node: SyntaxNode, context: Context): Flow {
  const [owner, body] = [node.get("name")!.text, node.get("body")!];
  const names = [...new Set(assignedIn(ownNodes(body)))];
  const members = new Map(names.map((name) => [name, flow.name(body, `${owner}.${name}`)]));
  const entries: Entry[] = [...members].map(([name, value]) => ({ key: flow.literal(body, name), value }));
  const bases = partsOf(node.get("superclasses") ?? node.children[0]!).map((base) => entryOf(base, context));
  const made = flow.call(node, flow.name(node, "class"), undefined, [
    flow.literal(node, [owner, ...fieldsOf(body).map(annotationOf)].join("\n")),
    { ...collection(body, "map", [], context), entries } as Flow,
    ...bases,
  ]);
  // Until the body binds a name, it is the file's, and never that of the function around the class.
  const outside = (name: string): Flow => flow.operator(body, `global ${name}`);
  const steps = [
    ...names.map((name) => flow.declare(body, `${owner}.${name}`, outside(name))),
    context.with({ members, owner, jumps: undefined }).lower(body),
    made,
  ];
  return defined(node, flow.block(node, steps), context);
}

/** The annotated names of a class. Libraries make fields of them, in this order. */
export const fieldsOf = (body: SyntaxNode): SyntaxNode[] =>
  body.parts.flatMap((part) => part.find("assignment") ?? []).filter((assignment) => assignment.get("type"));

export const annotationOf = (field: SyntaxNode): string =>
  `${field.get("left")!.text}: ${flow.wordsOf(field.get("type")!)}`;

export const FUNCTIONS: Rules = {
  lambda: (node, context) => closure(node, context, (fn) => fn),
  function_definition: (node, context) => closure(node, context, (fn) => defined(node, fn, context)),
  class_definition: localClass,
  decorated_definition: (node, { lower }) => lower(node.get("definition")!),
};
