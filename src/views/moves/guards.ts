// The `if`s that could leave early, and so hold less.
import { holds, type Body, type Conditional, type Extent } from "../../model/body.js";
import type { Span } from "../../model/flow.js";
import type { Guard } from "../../model/moves.js";
import type { DataFlow } from "./boundary.js";
import { destinationOf } from "./graph.js";

/** A guard is read at a glance. */
const MOST_GUARD_LINES = 8;
const LEAST_FALL = 3;

export interface Lift {
  guard: Guard;
  branch: Extent;
  of: Conditional;
}

const linesOf = ({ line, endLine }: Span): number => endLine - line + 1;

/** The jump that does what running off the end of a statement does. */
function jumpAfter(statement: Extent, flow: DataFlow): Guard["exit"] | undefined {
  const onward = flow.edgesFrom(statement).find(({ jump }) => jump === undefined);
  if (!onward || flow.hasValue(statement)) return undefined;
  const { end, loops } = flow.graph;
  const loop = loops.findLast(({ extent }) => holds(extent, statement));
  if (loop && destinationOf(loop.turnEnd) === destinationOf(onward.to)) return "continue";
  return destinationOf(onward.to) === end ? "return" : undefined;
}

function liftOf(of: Conditional, body: Body, flow: DataFlow): Lift[] {
  const { then, otherwise } = of;
  const negate = !otherwise || linesOf(then) > linesOf(otherwise);
  const [branch, short] = negate ? [then, otherwise] : [otherwise, then];
  if (short && linesOf(short) > MOST_GUARD_LINES) return [];
  const leavesAlready = short && flow.edgesFrom(short).every(({ jump }) => jump !== undefined);
  const exit = leavesAlready && flow.stepsIn(short).length > 0 ? null : jumpAfter(of, flow);
  if (exit === undefined) return [];
  const leaves = body.rescore({ lifted: [{ branch, of }] }).raw;
  if (body.facts.cognitive - leaves.cognitive < LEAST_FALL) return [];
  const lifted = body.blocks.find(([first]) => holds(branch, first!));
  if (!lifted) return [];
  const lines_lifted = lifted.at(-1)!.endLine - lifted[0]!.firstLine + 1;
  return [
    { guard: { kind: "guard", line: of.line, end_line: of.endLine, negate, exit, lines_lifted, leaves }, branch, of },
  ];
}

/** The best first. */
export const guardsOf = (body: Body, flow: DataFlow): Lift[] =>
  body.conditionals
    .flatMap((conditional) => liftOf(conditional, body, flow))
    .sort((a, b) => a.guard.leaves.cognitive - b.guard.leaves.cognitive);
