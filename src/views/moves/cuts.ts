// Which runs of statements are worth a function of their own.
import { MOST } from "../../model/attempt.js";
import {
  holds,
  overlap,
  type Body,
  type Extent,
  type Rescored,
  type Rewrite,
  type Statement,
} from "../../model/body.js";
import { sum } from "../../model/collections.js";
import type { Construct, PathScores } from "../../model/facts.js";
import type { Boundary, Cut } from "../../model/moves.js";
import type { DataFlow } from "./boundary.js";

const MOST_CUTS = 5;
const MOST_INPUTS = 5;
const MOST_RESULTS = 2;
/** Longer runs are several jobs. This and the next also bound the work on a huge function. */
const MOST_STATEMENTS = 25;
const MOST_RESCORED = 300;
/** Less than this is a fragment, which is read more easily where it stands. */
const LEAST = { lines: 6, branches: 2, fall: 4 };
/** A cut must be worth this share of the best one. */
const WORTH_LISTING = 0.15;

/** What each flaw leaves of a cut's worth. */
const FLAWS = {
  input: 0.93,
  result: 0.88,
  exit: 0.55,
  error: 0.85,
  import: 0.8,
  raggedEdge: 0.75,
  otherJob: 0.7,
  paragraph: 0.93,
};

const OPERATORS = new Set<Construct>(["and", "or", "coalesce", "propagate", "else", "jump"]);

export interface Candidate {
  run: Extent;
  cut: Cut;
  /** How deep the call stands. */
  depth: number;
}

/** One figure for the two scores. A path weighs less, since a cut moves paths and does not remove them. */
const weightOf = ({ ccn, cognitive }: PathScores): number => cognitive + ccn / 2;

export const isBelow = ({ effective }: Rescored, goal: PathScores): boolean =>
  effective.ccn < goal.ccn && effective.cognitive < goal.cognitive;

const fallOf = (from: Rescored, to: Rescored): number => weightOf(from.effective) - weightOf(to.effective);

const onlyFails = ({ exits }: Pick<Cut, "exits">): boolean => exits.every((exit) => exit === "error");

type Call = Pick<Candidate, "run" | "depth"> & { cut: Pick<Cut, "call" | "exits"> };

/** The function with calls in place of some runs. A call that is checked adds an `if`, or the operator for that. */
export function scoresAfter(body: Body, calls: readonly Call[], lifted: Rewrite["lifted"] = []): Rescored {
  const { raw, effective } = body.rescore({ without: calls.map(({ run }) => run), lifted });
  const checks = calls
    .filter(({ cut }) => cut.call === "checked")
    .map(({ run, depth, cut }) =>
      body.errors === "propagated" && onlyFails(cut)
        ? 0
        : 1 + depth - lifted.filter(({ branch }) => holds(branch, run)).length,
    );
  const add = (to: PathScores): PathScores => ({ ccn: to.ccn + checks.length, cognitive: to.cognitive + sum(checks) });
  return { raw: add(raw), effective: add(effective) };
}

/** A statement with what is needed to judge the runs that it is in. */
interface Part {
  statement: Statement;
  decisions: Body["decisions"];
  used: bigint;
  set: bigint;
}

function partOf(statement: Statement, body: Body, flow: DataFlow): Part {
  const part = { statement, decisions: body.decisions.filter((one) => holds(statement, one)), used: 0n, set: 0n };
  for (const { variable, access } of flow.stepsIn(statement)) {
    if (variable?.declared) part.used |= variable.bit;
    if (variable?.declared && access !== "read") part.set |= variable.bit;
  }
  return part;
}

/** How many groups of statements there are that pass no value to each other. */
function jobsIn(parts: readonly Part[]): number {
  const set = parts.reduce((all, part) => all | part.set, 0n);
  let jobs: { shared: bigint; decides: boolean }[] = [];
  for (const { used, decisions } of parts) {
    const joined = jobs.filter(({ shared }) => shared & used);
    const shared = joined.reduce((all, job) => all | job.shared, used & set);
    const decides = decisions.length > 0 || joined.some((job) => job.decides);
    jobs = [...jobs.filter((job) => !joined.includes(job)), { shared, decides }];
  }
  return sum(jobs.map(({ decides }) => (decides ? 1 : 0.2)));
}

const isJump = ({ text }: Statement): boolean => /^(break|continue|return;?$)/.test(text);

/** How much like one whole job some statements of a block look, from 0 to 1. */
function wholenessOf(block: readonly Part[], from: number, to: number): number {
  const isEnd = (at: number): boolean => at === 0 || block.slice(at).every(({ statement }) => isJump(statement));
  const isEdge = (at: number): boolean =>
    isEnd(at) ||
    block[at]!.statement.opensParagraph ||
    block[at - 1]!.decisions.some(({ line, endLine }) => endLine > line + 1);
  // All that a branch or a turn of a loop does has a name already: its condition, or its item.
  if (isEnd(from) && isEnd(to)) return 1;
  const parts = block.slice(from, to);
  const paragraphs = parts.slice(1).filter(({ statement }) => statement.opensParagraph).length;
  const ragged = [from, to].filter((at) => !isEdge(at)).length;
  return FLAWS.raggedEdge ** ragged * FLAWS.otherJob ** Math.max(0, jobsIn(parts) - 1) * FLAWS.paragraph ** paragraphs;
}

/** 0 for a boundary that is too wide. */
function narrownessOf({ takes, gives, exits, call, has_value, imports }: Boundary, { self }: Body): number {
  const inputs = takes.filter((name) => !self.includes(name)).length;
  const isError = onlyFails({ exits });
  const results = gives.length + Number(has_value) + Number(call === "checked" && !isError);
  if (inputs > MOST_INPUTS || results > MOST_RESULTS) return 0;
  const exit = call !== "checked" ? 1 : isError ? FLAWS.error : FLAWS.exit;
  return (
    FLAWS.input ** Math.max(0, inputs - 1) *
    FLAWS.result ** Math.max(0, gives.length - 0.5) *
    FLAWS.import ** imports.length *
    exit
  );
}

interface Run extends Extent {
  statements: Statement[];
  decisions: Body["decisions"];
  wholeness: number;
}

function* runsIn(block: readonly Part[], isOutermost: boolean): Generator<Run> {
  const lastDeciding = block.findLastIndex(({ decisions }) => decisions.length > 0);
  for (let from = 0; from <= lastDeciding; from++) {
    for (let to = from + 1; to <= Math.min(block.length, from + MOST_STATEMENTS); to++) {
      const parts = block.slice(from, to);
      const [first, last] = [parts[0]!.statement, parts.at(-1)!.statement];
      const decisions = parts.flatMap((part) => part.decisions);
      const branches = decisions.filter(({ construct }) => !OPERATORS.has(construct));
      if (branches.length < LEAST.branches || last.endLine - first.line + 1 < LEAST.lines) continue;
      // The rest of a function is no job, unless it is one statement and what that needs.
      const isTail = isOutermost && to > lastDeciding && parts.filter((part) => part.decisions.length > 0).length > 1;
      // A labelled jump is a point that would stay behind, if its label did.
      const hasLabel = decisions.some(({ construct }) => construct === "jump");
      if (isTail || hasLabel || isJump(last) || !first.ownsLines || !last.ownsLines) continue;
      const statements = parts.map(({ statement }) => statement);
      yield { start: first.start, end: last.end, statements, decisions, wholeness: wholenessOf(block, from, to) };
    }
  }
}

type Rated = Candidate & { worth: number };

/** Nothing for a cut that `verify` would refuse, or that buys too little. */
function rated(body: Body, before: Rescored, goal: PathScores, { run, boundary, quality }: Sketch): Rated[] {
  const depth = Math.min(...run.decisions.map((one) => one.depth));
  const [rest, part] = [scoresAfter(body, [{ run, depth, cut: boundary }]), body.rescore({ only: run })];
  const keepsMost = (scale: keyof PathScores): boolean =>
    part.effective[scale] >= MOST * before.effective[scale] || part.raw[scale] >= MOST * before.raw[scale];
  if (keepsMost("ccn") || keepsMost("cognitive") || fallOf(before, rest) < LEAST.fall) return [];
  // What the new function has above the goal is still to be untangled.
  const excess = (scale: keyof PathScores): number => Math.max(0, part.effective[scale] - goal[scale]);
  const gain = fallOf(before, rest) - weightOf({ ccn: excess("ccn"), cognitive: excess("cognitive") }) * 0.75;
  const lines = { line: run.statements[0]!.firstLine, end_line: run.statements.at(-1)!.endLine };
  const cut: Cut = {
    kind: "extract",
    ...lines,
    ...boundary,
    leaves: rest.raw,
    extracted: part.raw,
    still_tangled: !isBelow(part, goal),
  };
  return [{ run, cut, depth, worth: gain * quality }];
}

interface Sketch {
  run: Run;
  boundary: Boundary;
  quality: number;
  /** Its worth, if the discounts stayed as they are. */
  promise: number;
}

function sketchesOf(body: Body, flow: DataFlow, before: Rescored): Sketch[] {
  const sketches: Sketch[] = [];
  for (const block of body.blocks) {
    const isOutermost = block === body.blocks[0];
    const parts = block.map((statement) => partOf(statement, body, flow));
    for (const run of runsIn(parts, isOutermost)) {
      const [ccn, cognitive] = [
        sum(run.decisions.map((one) => one.ccn)),
        sum(run.decisions.map((one) => one.cognitive)),
      ];
      const boundary = ccn < MOST * before.raw.ccn ? flow.boundaryOf(run.statements) : undefined;
      if (!boundary || (isOutermost && boundary.call === "returned")) continue;
      const quality = run.wholeness * narrownessOf(boundary, body);
      if (quality > 0) sketches.push({ run, boundary, quality, promise: quality * weightOf({ ccn, cognitive }) });
    }
  }
  return sketches.sort((a, b) => b.promise - a.promise).slice(0, MOST_RESCORED);
}

/** The best cuts that do not overlap, and no more than it takes to get below the goal. */
export function cutsOf(body: Body, flow: DataFlow, goal: PathScores): Candidate[] {
  const before = body.rescore({});
  const candidates = sketchesOf(body, flow, before)
    .flatMap((sketch) => rated(body, before, goal, sketch))
    .sort((a, b) => b.worth - a.worth || a.run.end - a.run.start - (b.run.end - b.run.start));
  const chosen: Candidate[] = [];
  for (const candidate of candidates) {
    if (candidate.worth < candidates[0]!.worth * WORTH_LISTING) break;
    if (chosen.some(({ run }) => overlap(run, candidate.run))) continue;
    chosen.push(candidate);
    if (chosen.length === MOST_CUTS || isBelow(scoresAfter(body, chosen), goal)) break;
  }
  return chosen;
}
