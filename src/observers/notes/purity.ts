import { groupBy } from "../../model/collections.js";
import type { Call } from "../../model/facts.js";
import type { Effect, EffectKind, Outline } from "../../model/notes.js";
import type { Section } from "../../model/observer.js";
import { listed } from "../../model/words.js";
import { atLine } from "../sections.js";
import type { FileWithFacts } from "./detector.js";

const WORDING: Record<EffectKind, string> = {
  files: "uses files",
  network: "uses the network",
  database: "uses a database",
  console: "prints or logs",
  processes: "controls a process or thread",
  environment: "uses its environment",
  clock: "depends on the clock",
  randomness: "uses randomness",
  "own state": "changes its object",
  argument: "changes an argument",
  "outer state": "changes state outside it",
};

/** With those of its callbacks. */
function callsOf(functions: readonly Outline[], unit: Outline): Call[] {
  const index = functions.indexOf(unit);
  const callbacks = functions.filter(({ parent, kind }) => parent === index && kind === "callback");
  return [...unit.calls, ...callbacks.flatMap((callback) => callsOf(functions, callback))];
}

function calleeOf(functions: readonly Outline[], caller: Outline, { name, receiver }: Call): Outline | undefined {
  if (receiver !== null && receiver !== "self") return undefined;
  return functions.find((unit) => unit.name === name && unit.owner === (receiver === null ? null : caller.owner));
}

/** A callee's argument may be the caller's own local, and so may what a nested function changes. */
const reachesCaller = ({ kind }: Effect, callee: Outline): boolean =>
  kind !== "argument" && (kind !== "outer state" || callee.parent === null);

/** Its effects with those of the file's functions that it calls, and the names of the calls that lead elsewhere. */
function trace(functions: readonly Outline[], start: Outline): { effects: Effect[]; unknown: Set<string> } {
  const reached = new Set([start]);
  const unknown = new Set<string>();
  for (const unit of reached) {
    for (const call of callsOf(functions, unit)) {
      const callee = calleeOf(functions, unit, call);
      if (callee) reached.add(callee);
      else unknown.add(call.name);
    }
  }
  const indirect = [...reached]
    .slice(1)
    .flatMap((callee) =>
      callee.effects
        .filter((effect) => reachesCaller(effect, callee))
        .map((effect) => ({ ...effect, subject: `${effect.subject} (in ${callee.name})` })),
    );
  return { effects: [...start.effects, ...indirect], unknown };
}

/** What a function does besides returning a value, as far as its own file shows. */
export function effectRows({ path, facts }: FileWithFacts, unit: Outline): Section["rows"] {
  const { effects, unknown } = trace(facts.functions, unit);
  if (effects.length === 0 && unknown.size === 0) return [{ text: "pure: it has no side effect" }];
  if (effects.length === 0) return [{ text: `no side effect seen; pure if its calls are: ${listed([...unknown])}` }];
  return [...groupBy(effects, ({ kind }) => kind)].map(([kind, own]) => ({
    text: `side effect: ${WORDING[kind]}: ${listed([...new Set(own.map(({ subject }) => subject))])}`,
    location: atLine(path, own[0]!.line),
  }));
}
