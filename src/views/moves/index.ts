import { bodyOf } from "../../languages/body.js";
import { CLEAR_FALL } from "../../model/attempt.js";
import { holds, type Body, type Rescored } from "../../model/body.js";
import type { PathScores } from "../../model/facts.js";
import type { FlowOf } from "../../model/flow.js";
import type { Moves } from "../../model/moves.js";
import { DataFlow } from "./boundary.js";
import { cutsOf, isBelow, scoresAfter } from "./cuts.js";
import { graphOf } from "./graph.js";
import { guardsOf } from "./guards.js";
import { repeatsOf } from "./repeats.js";

export const NO_MOVES: Moves = { moves: [], after_moves: null };

const MOST_GUARDS = 2;

/** In a function's header: it reaches its variables in ways that its flow does not show. */
const REFLECTS = /\b(arguments|eval|locals)\b/;

function outcomeOf(before: Rescored, after: Rescored, goal: PathScores): NonNullable<Moves["after_moves"]>["outcome"] {
  if (isBelow(after, goal)) return "gone";
  const fell = (scale: keyof PathScores): boolean =>
    before.effective[scale] >= goal[scale] && after.effective[scale] <= before.effective[scale] * (1 - CLEAR_FALL);
  return fell("ccn") || fell("cognitive") ? "progress" : "short";
}

function restructurings(body: Body, fn: FlowOf<"function">, goal: PathScores): Moves {
  const flow = new DataFlow(graphOf(fn, body), body);
  const [before, guards] = [body.rescore({}), guardsOf(body, flow)];
  const best = guards.slice(0, MOST_GUARDS);
  // A guard adds no function to read, so if guards are enough they are all that is asked for.
  const needsCuts = best.length === 0 || !isBelow(scoresAfter(body, [], best), goal);
  const cuts = needsCuts && !REFLECTS.test(fn.header) ? cutsOf(body, flow, goal) : [];
  const lifts = guards.filter(({ of }) => !cuts.some(({ run }) => holds(run, of))).slice(0, MOST_GUARDS);
  if (cuts.length + lifts.length === 0) return NO_MOVES;
  const after = scoresAfter(body, cuts, lifts);
  return {
    moves: [...cuts.map(({ cut }) => cut), ...lifts.map(({ guard }) => guard)],
    after_moves: { ...after.raw, outcome: outcomeOf(before, after, goal) },
  };
}

/** What buys most for the function with this key. `goal` has the effective scores from which a function is a finding. */
export async function planMoves(path: string, text: string, key: string, goal: PathScores): Promise<Moves> {
  const found = await bodyOf(path, text, key);
  if (!found) return NO_MOVES;
  const { moves, after_moves } = found.flow ? restructurings(found.body, found.flow, goal) : NO_MOVES;
  return { moves: [...moves, ...repeatsOf(found.body)], after_moves };
}
