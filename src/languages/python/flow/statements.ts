import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { bare, none, partsOf, primitive, variable, type Context, type Rules } from "./context.js";
import { extended, forLoop } from "./loops.js";
import { importedBy } from "./names.js";
import { bind, match } from "./patterns.js";

/** A docstring, or another statement that does nothing. */
export function isErased(node: SyntaxNode): boolean {
  if (/^(pass|global|nonlocal|future_import)_statement$/.test(node.type)) return true;
  const [only, other] = node.type === "expression_statement" ? node.parts : [];
  return !!only && !other && (only.type === "ellipsis" || (only.type === "string" && !only.find("interpolation")));
}

function assignment(node: SyntaxNode, context: Context): Flow {
  const targets = [node.get("left")!];
  let right = node.get("right");
  for (; right?.type === "assignment"; right = right.get("right")) targets.push(right.get("left")!);
  if (!right) return flow.nothing(node);
  const value = context.lower(right);
  if (targets.length === 1) return bind(targets[0]!, value, context);
  return flow.withValue(value, (held) =>
    flow.sequence(
      node,
      targets.map((target) => bind(target, held, context)),
    ),
  );
}

/** `+=` and its kin change a list or a set in place. What is added to a number or a text is a new value. */
function augmented(node: SyntaxNode, context: Context): Flow {
  const [op, right] = [node.get("operator")!.text, bare(node.get("right")!)];
  const isPlain = /^(integer|float|string|concatenated_string)$/.test(right.type) && op !== "*=";
  const update = (old: Flow): Flow => {
    if (isPlain || !/^[-+*|&^]=$/.test(op)) return flow.operator(node, op.slice(0, -1), old, context.lower(right));
    return flow.withValue(old, (held) => {
      const grown = op === "+=" && right.type === "list" ? extended(node, held, right, context) : undefined;
      return grown ? flow.sequence(node, [grown, held]) : flow.operator(node, op, held, context.lower(right));
    });
  };
  return flow.assignTo(node, context.lower(node.get("left")!), update);
}

function conditional(node: SyntaxNode, { lower }: Context): Flow {
  const arm = (rest: Flow, clause: SyntaxNode): Flow =>
    clause.type === "else_clause"
      ? lower(clause)
      : flow.branch(clause, lower(clause.get("condition")!), lower(clause.get("consequence")!), rest);
  return [node, ...node.children.filter(({ field }) => field === "alternative")].reduceRight(arm, flow.nothing(node));
}

function whileLoop(node: SyntaxNode, context: Context): Flow {
  const [jumps, after] = [flow.newJumps(), node.get("alternative")];
  return flow.whileLoop(node, jumps, {
    test: context.lower(node.get("condition")!),
    body: context.with({ jumps }).lower(node.get("body")!),
    after: after && context.lower(after),
  });
}

const jump =
  (kind: keyof flow.Jumps) =>
  (node: SyntaxNode, { jumps }: Context): Flow =>
    jumps ? flow.leave(node, jumps[kind]) : flow.opaque(node);

function deleted(node: SyntaxNode, context: Context): Flow {
  if (/^(delete_statement|expression_list|tuple|list)$/.test(node.type))
    return flow.sequence(
      node,
      partsOf(node).map((part) => deleted(bare(part), context)),
    );
  const target = context.lower(node);
  if (target.kind === "name") return flow.assign(node, target.name, flow.operator(node, "deleted"));
  const place = target.kind === "field" ? [target.object, target.key] : [target];
  return flow.effect(node.parent!, `delete ${node.type}`, ...place);
}

/** An import can fail, and is taken to do nothing else. */
function imported(node: SyntaxNode, context: Context): Flow {
  if (node.find("wildcard_import")) return flow.opaque(node);
  const steps = importedBy(node).map(({ name, loads }) => {
    const value = primitive(node, "import", flow.literal(node, loads));
    const isVariable = !context.locals || context.locals.has(name) || context.imports.get(name) === null;
    return isVariable ? flow.assignTo(node, variable(node, name, context), () => value) : value;
  });
  return flow.sequence(node, steps);
}

export const STATEMENTS: Rules = {
  block: (node, { lower }) =>
    flow.sequence(
      node,
      partsOf(node)
        .filter((part) => !isErased(part))
        .map(lower),
    ),
  else_clause: (node, { lower }) => lower(node.get("body")!),
  expression_statement: (node, { lower }) => {
    const steps = partsOf(node).map((part) =>
      part.type.endsWith("assignment") ? lower(part) : flow.discarded(lower(part)),
    );
    return steps.length === 1 ? steps[0]! : flow.sequence(node, steps);
  },
  assignment,
  augmented_assignment: augmented,
  if_statement: conditional,
  for_statement: forLoop,
  while_statement: whileLoop,
  match_statement: match,
  break_statement: jump("break"),
  continue_statement: jump("continue"),
  return_statement: (node, { lower }) => flow.leave(node, "return", partsOf(node).map(lower)[0] ?? none(node)),
  delete_statement: deleted,
  import_statement: imported,
  import_from_statement: imported,
};
