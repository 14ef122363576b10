// Runs two versions of one function against each other.
import type { Definition, FlowOf } from "../../model/flow.js";
import type { Sides } from "../../model/versions.js";
import { declare, newThing } from "./cells.js";
import { Conditions, type Side } from "./conditions.js";
import { evaluate } from "./evaluate.js";
import { Guards, NEVER, TooLarge } from "./guards.js";
import { withDefaults } from "./frames.js";
import type { Member, Program } from "./program.js";
import { knowledgeOf } from "./questions.js";
import { Run, type Closure, type Version, type World } from "./run.js";
import { runToEnd } from "./steps.js";
import { Terms } from "./terms.js";
import { Alignment, type Mismatch } from "./trace.js";

/** A name of the functions around a nested one. One that holds a function is inlined. */
export interface Outer {
  name: string;
  holds: "constant" | "variable" | FlowOf<"function">;
}

/** One version of what is compared: a definition, or a function inside one. */
export interface Target {
  member: Member;
  fn: FlowOf<"function">;
  outer: Outer[];
}

export interface Setting {
  programs: Sides<Program>;
  targets: Sides<Target>;
  inlines(definition: Definition): boolean;
}

export interface Pass extends Sides<Run> {
  world: World;
  alignment: Alignment;
  mismatches: Mismatch[];
}

/** Each run may learn what a loop carries. Loops within loops take a few. */
const MAX_RUNS = 16;

/** Parameters are matched by place, unless some were added, dropped or moved. */
export function isRearranged({ before, after }: Sides<FlowOf<"function">>): boolean {
  const names = before.parameters.map(({ name }) => name);
  const isMoved = ({ name }: { name: string }, at: number): boolean => names.includes(name) && names[at] !== name;
  return names.length !== after.parameters.length || after.parameters.some(isMoved);
}

function starter({ targets }: Setting, side: Side): (run: Run) => Run {
  const { member, fn, outer } = targets[side];
  const byName = isRearranged({ before: targets.before.fn, after: targets.after.fn });
  const label = (name: string, at: number): string => (byName ? name : `${at}`);
  const whole = byName ? fn : withDefaults(fn, label);
  return (run) => {
    const receiver = run.terms.make("this");
    const around: Closure = { fn: whole, scope: null, module: member.module, owner: member.definition.owner, receiver };
    run.frame = { closure: around, receiver, deferred: [], regions: 0, catching: 0, inlined: false, caller: undefined };
    const cells = outer.map(({ name }, at) => declare(run, `outer ${at}`, name, run.terms.make(`outer ${name}`)));
    const closure = { ...around, scope: run.scope };
    for (const [at, { holds }] of outer.entries()) {
      const cell = cells[at]!;
      if (holds === "variable") cell.global = cell.value;
      else if (holds !== "constant")
        cell.value = newThing(run, `own ${at}`, "function", { closure: { ...closure, fn: holds } }).term;
      else if (cell.name === (member.definition.value as FlowOf<"function">).receiver) cell.value = receiver;
    }
    const args = fn.parameters.map(({ name, rest }, at) => run.terms.make(`parameter ${rest ?? ""}${label(name, at)}`));
    runToEnd(run, closure, { args, receiver, site: "", inlined: false });
    return run;
  };
}

function newWorld({ targets }: Setting, lenient: World["lenient"]): World {
  const guards = new Guards();
  const terms = new Terms(guards);
  return {
    guards,
    terms,
    conditions: new Conditions(guards, terms),
    semantics: targets.before.member.module.semantics,
    lenient,
  };
}

function newRun(world: World, version: Version, earlier?: Run["earlier"]): Run {
  const run: Run = new Run(world, version, (flow) => evaluate(run, flow), earlier);
  return run;
}

/** Each version runs until it has nothing more to learn, and only then is the later one held against the earlier. */
export function runPass(setting: Setting, lenient: World["lenient"]): Pass {
  const [earlier, later] = (["before", "after"] as const).map((side) => {
    const version: Version = { side, program: setting.programs[side], inlines: setting.inlines, lessons: new Map() };
    const start = starter(setting, side);
    return (world: World, against?: Run["earlier"]): Run => start(newRun(world, version, against));
  });
  for (let runs = 0; later!(newWorld(setting, lenient)).learned; runs++) if (runs > MAX_RUNS) throw new TooLarge();
  for (let runs = 0; runs <= MAX_RUNS; runs++) {
    const world = newWorld(setting, lenient);
    const before = earlier!(world);
    if (before.learned) continue;
    const alignment = new Alignment(world.guards, world.terms, knowledgeOf(world), before.steps);
    const after = later!(world, { run: before, alignment });
    if (after.learned) continue;
    // What only the later version rules out may be a case that it has lost.
    const mismatches = alignment
      .finish()
      .map((one) => ({ ...one, guard: world.guards.without(one.guard, before.impossible) }))
      .filter(({ guard }) => guard !== NEVER);
    return { world, before, after, alignment, mismatches };
  }
  throw new TooLarge();
}
