// Declarations and assignments.
import type { Flow, Span } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { bare, declare, partOf, withOperands, type Context, type Rules } from "./context.js";
import { assignedValue } from "./copies.js";
import { float, several } from "./expressions.js";
import { zeroOf } from "./types.js";

/** Gives each target its value. With `declares`, a name that the innermost scope lacks is a new variable. */
export function bind(at: Span, targets: SyntaxNode[], values: Flow[], declares: boolean, context: Context): Flow {
  const isNew = ({ text }: SyntaxNode): boolean => declares && !context.around.scopes[0]!.has(text);
  const places = targets.map((target) => (target.is("_") || isNew(target) ? undefined : context.lower(target)));
  const put = (value: Flow, place: number, target = places[place]): Flow => {
    if (target) return flow.assignTo(at, target, () => value);
    return targets[place]!.is("_") ? flow.discarded(value) : declare(at, targets[place]!.text, value, context);
  };
  // Go leaves open whether a variable on the left is read before a call on the right. Its compiler reads it after.
  const hasCall = targets.some((target) => target.collect(({ type }) => type === "call_expression").length > 0);
  if (targets.length === 1 && (hasCall || places[0]?.kind !== "field")) return put(values[0]!, 0);
  const operands = places.flatMap((place) => (place?.kind === "field" ? [place.object, place.key] : []));
  return withOperands(hasCall ? [...operands, ...values] : [...values, ...operands], (held) => {
    const given = held.splice(hasCall ? operands.length : 0, values.length);
    const fixed = places.map((one) =>
      one?.kind === "field" ? { ...one, object: held.shift()!, key: held.shift()! } : one,
    );
    return flow.sequence(
      at,
      given.map((value, place) => put(value, place, fixed[place])),
    );
  });
}

export const partsOf = (targets: SyntaxNode[], whole: Flow, from = 0): Flow[] =>
  targets.map((target, place) => partOf(target, whole, from + place));

function bindAll(at: Span, targets: SyntaxNode[], sources: SyntaxNode[], declares: boolean, context: Context): Flow {
  if (targets.length === sources.length) {
    const values = sources.map((source, place) => assignedValue(targets[place]!, source, context));
    return bind(at, targets, values, declares, context);
  }
  const whole = several(sources[0]!, context);
  if (targets.every((target) => target.is("_"))) return flow.discarded(whole);
  return flow.withValue(whole, (held) => bind(at, targets, partsOf(targets, held), declares, context));
}

function update(at: Span, target: SyntaxNode, op: string, value: Flow, { lower }: Context): Flow {
  return flow.withValue(value, (held) => flow.assignTo(at, lower(target), (old) => flow.operator(at, op, old, held)));
}

function assignment(node: SyntaxNode, context: Context): Flow {
  const [targets, sources] = [node.get("left")!.parts.map(bare), node.get("right")!.parts];
  const op = node.get("operator")?.text.slice(0, -1);
  if (op) return update(node, targets[0]!, op, context.lower(sources[0]!), context);
  return bindAll(node, targets, sources, node.find(":=") !== undefined, context);
}

/** One line of a `var` or `const`. */
export interface Spec {
  at: SyntaxNode;
  names: SyntaxNode[];
  type: SyntaxNode | undefined;
  sources: SyntaxNode[];
  iota: number;
}

/** A constant without a value repeats the line before it. */
export function specsOf(declaration: SyntaxNode): Spec[] {
  const lines = (declaration.find("var_spec_list") ?? declaration).parts;
  return lines.map((at, iota) => {
    const full = lines.findLast((line, place) => place <= iota && (line.get("value") ?? line.get("type"))) ?? at;
    return {
      at,
      names: flow.inField(at, "name"),
      type: full.get("type"),
      sources: full.get("value")?.parts ?? [],
      iota,
    };
  });
}

function declaration(node: SyntaxNode, context: Context): Flow {
  const lowerSpec = ({ at, names, type, sources, iota }: Spec): Flow => {
    if (sources.length > 0 && type?.text.startsWith("float") && sources.every((one) => one.type === "int_literal"))
      return bind(
        at,
        names,
        sources.map((one) => float(context.lower(one))),
        true,
        context,
      );
    if (sources.length > 0) return bindAll(at, names, sources, true, context.with({ iota }));
    const zeros = names.map((name) => zeroOf(name, type!, context.around.changes.assigned.has(name.text), context));
    return bind(at, names, zeros, true, context);
  };
  return flow.sequence(node, specsOf(node).map(lowerSpec));
}

export const BINDINGS: Rules = {
  short_var_declaration: assignment,
  assignment_statement: assignment,
  var_declaration: declaration,
  const_declaration: declaration,
  inc_statement: (node, context) => update(node, node.parts[0]!, "+", flow.literal(node, 1), context),
  dec_statement: (node, context) => update(node, node.parts[0]!, "-", flow.literal(node, 1), context),
};
