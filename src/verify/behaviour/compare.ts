// The verdict on one function: a strict pass to show that it is the same, and failing that a lenient one to show how not.
import { nodesOf, type Definition, type Flow } from "../../model/flow.js";
import type { Difference, NotCompared } from "../../model/verdict.js";
import { bothSides, type Sides } from "../../model/versions.js";
import { bounded } from "./guards.js";
import { runPass, type Setting, type Target } from "./pass.js";
import type { Member } from "./program.js";
import type { Run } from "./run.js";
import type { Place } from "./terms.js";
import { triage } from "./triage.js";
import { differenceOf, gapsOf, locationOf } from "./wording.js";

export interface Outcome {
  differences: Difference[];
  gaps: NotCompared[];
  inlined: Set<Definition>;
  /** The operations of both versions, calls among them. */
  vocabulary: Set<string>;
  /** The bodies of the functions that the earlier version ran. */
  entered?: ReadonlyMap<Flow, string>;

  /** It was compared as a part of its callers. */
  absorbed?: boolean;
}

export const isSame = ({ differences, gaps }: Outcome): boolean => differences.length + gaps.length === 0;

const MAX_DIFFERENCES = 3;

export const symbolOf = ({ definition: { owner, name } }: Member): string =>
  name === "" ? "the top level" : owner ? `${owner}.${name}` : name;

function wholeGap(targets: Sides<Target>, message: string, headOnly: boolean): NotCompared {
  const sides = bothSides(targets, ({ member, fn: { at } }) =>
    locationOf(
      { file: member.module.path, at: headOnly ? { line: at.line, endLine: at.line, text: "" } : at },
      symbolOf(member),
    ),
  );
  return { message, ...sides };
}

/** One slip shows on many paths, and at the steps after it. */
function distinct(differences: readonly Difference[]): Difference[] {
  const seen = new Set<string>();
  const isNew = ({ before, after, when }: Difference): boolean => {
    const keys = [`<${before.file}:${before.line}`, `>${after.file}:${after.line}`, `?${when.join()}`];
    const isKnown = keys.some((key) => seen.has(key));
    for (const key of keys) seen.add(key);
    return !isKnown;
  };
  return differences.filter(isNew).slice(0, MAX_DIFFERENCES);
}

const namesOf = ({ things }: Run): string[] => [...things.values()].map(({ identity }) => identity.name);

/** The calls and stores that no path comes to, by their words. A helper that is called only there counts as written out. */
function unreachedIn({ entered, reached, version: { program } }: Run): Map<string, Place> {
  const places = new Map<string, Place>();
  const bodies = new Map(entered);
  for (const [body, file] of bodies) {
    for (const node of nodesOf(body, (inner) => inner.kind !== "function" || !entered.has(inner.body))) {
      if ((node.kind !== "call" && node.kind !== "store") || reached.has(node)) continue;
      const name = node.kind === "call" ? (node.method ?? node.target.at.text) : undefined;
      const helper = program.members.find(
        ({ definition }) => definition.name === name && program.unpaired.has(definition),
      );
      if (helper) bodies.set(helper.definition.value, helper.module.path);
      else places.set(node.at.text.replace(/[\s,;]/g, ""), { file, at: node.at });
    }
  }
  return places;
}

/** That no path leads to some code rests on every assumption at once, so an edit to such code is not called the same. */
function unreachedGaps(runs: Sides<Run>): Sides<Place[]>[] {
  const { before, after } = bothSides(runs, unreachedIn);
  const only = (own: Map<string, Place>, others: Map<string, Place>): Place[] =>
    [...own].flatMap(([words, place]) => (others.has(words) ? [] : place));
  const gap = { before: only(before, after), after: only(after, before) };
  return gap.before.length + gap.after.length > 0 ? [gap] : [];
}

function differencesIn(setting: Setting, { before, after }: Sides<Run>): Difference[] {
  const symbols = bothSides(setting.targets, ({ member }) => symbolOf(member));
  const wholes = bothSides(setting.targets, ({ member, fn }) => ({ file: member.module.path, at: fn.at }));
  const lenient = runPass(setting, {
    commands: new Set([...before.commands, ...after.commands]),
    names: new Set(namesOf(before).filter((name) => name !== "" && namesOf(after).includes(name))),
  });
  return distinct(triage(lenient).faults.map((fault) => differenceOf(lenient, fault, wholes, symbols)));
}

function bodies(setting: Setting): Outcome {
  const { targets } = setting;
  const strict = bounded(() => runPass(setting, null));
  const tooLarge = [wholeGap(targets, "It has too many paths to compare.", false)];
  if (!strict) return { differences: [], gaps: tooLarge, inlined: new Set(), vocabulary: new Set() };
  const { before, after } = strict;
  const known = {
    entered: before.entered,
    inlined: new Set([...before.inlined, ...after.inlined]),
    vocabulary: new Set([...before.vocabulary, ...after.vocabulary]),
  };
  const gaps = bounded(() => [...triage(strict).gaps, ...unreachedGaps(strict)]);
  if (gaps?.length === 0 && strict.mismatches.length === 0) return { ...known, differences: [], gaps: [] };
  const differences = bounded(() => differencesIn(setting, strict)) ?? [];
  if (differences.length > 0) return { ...known, differences, gaps: [] };
  const lines = gapsOf(
    gaps ?? [],
    bothSides(targets, ({ member }) => symbolOf(member)),
  );
  const whole = gaps ? [wholeGap(targets, "These lines could not be matched.", false)] : tooLarge;
  return { ...known, differences, gaps: lines.length > 0 ? lines : whole };
}

export function compareFunctions(setting: Setting): Outcome {
  const { targets } = setting;
  const { before, after } = bothSides(targets, ({ fn }) => fn);
  const outcome = bodies(setting);
  if (before.header === after.header && before.mode === after.mode) return outcome;
  return { ...outcome, gaps: [wholeGap(targets, "It is declared in another way.", true), ...outcome.gaps] };
}
