// Compares every definition that a change touched.
import type { Definition } from "../../model/flow.js";
import type { Behaviour, NotCompared } from "../../model/verdict.js";
import { bothSides, type Sides } from "../../model/versions.js";
import { compareFunctions, isSame, symbolOf, type Outcome } from "./compare.js";
import { namesIn, narrowed, wholeOf } from "./narrow.js";
import { uses, versionsOf, type Pair, type Versions } from "./pairs.js";
import { isRearranged } from "./pass.js";
import type { Member, Module, Program } from "./program.js";
import { locationOf } from "./wording.js";

type Inlines = (definition: Definition) => boolean;

const placeOf = (member: Member): ReturnType<typeof locationOf> =>
  locationOf({ file: member.module.path, at: member.definition.at }, symbolOf(member));

const isInlinable = (program: Program, member: Member): boolean =>
  member.definition.kind === "function" || (member.definition.kind === "constant" && program.isInert(member));

function inlinable({ programs }: Versions, members: Sides<readonly Member[]>): Set<Definition> {
  const of = (side: keyof typeof programs): Member[] =>
    members[side].filter((member) => isInlinable(programs[side], member));
  return new Set([...of("before"), ...of("after")].map(({ definition }) => definition));
}

const sidesOf = (pairs: readonly Pair[]): Sides<Member[]> => ({
  before: pairs.map(({ before }) => before),
  after: pairs.map(({ after }) => after),
});

const joined = (outcomes: readonly Outcome[]): Outcome => ({
  differences: outcomes.flatMap(({ differences }) => differences),
  gaps: outcomes.flatMap(({ gaps }) => gaps),
  inlined: new Set(outcomes.flatMap(({ inlined }) => [...inlined])),
  vocabulary: new Set(outcomes.flatMap(({ vocabulary }) => [...vocabulary])),
});

/** Nested functions are compared one by one. If that fails, code may have moved between them. */
function comparePair({ programs }: Versions, pair: Pair, inlines: Inlines, whole: boolean): Outcome {
  const isOwn = (definition: Definition): boolean =>
    definition === pair.before.definition || definition === pair.after.definition;
  const setting = { programs, inlines: (definition: Definition) => !isOwn(definition) && inlines(definition) };
  const compareWhole = (): Outcome => compareFunctions({ ...setting, targets: bothSides(pair, wholeOf) });
  if (
    whole ||
    pair.before.module.path !== programs.after.globalOf(pair.after).origin ||
    pair.before.module.path !== pair.after.module.path
  )
    return compareWhole();
  const nested = narrowed(pair);
  const parts = nested.map((targets) => compareFunctions({ ...setting, targets }));
  if (parts.every(isSame) || nested[0]!.before.fn.at === wholeOf(pair.before).fn.at) return joined(parts);
  const together = compareWhole();
  // A function that the whole never runs was not compared with it.
  const isCovered = nested.every(({ before }) => together.entered?.has(before.fn.body));
  return isCovered && (isSame(together) || parts.length > 1) ? together : joined(parts);
}

const hasNewParameters = (pair: Pair): boolean => isRearranged(bothSides(pair, (member) => wholeOf(member).fn));

const isUsedBy = (user: Pair, used: Pair): boolean =>
  user !== used &&
  (uses(user.before.definition, used.before.definition) || uses(user.after.definition, used.after.definition));

/** Code that only one version of a function calls may have been written out in the other. */
function calledAnew({ pairs, programs }: Versions, user: Pair): Pair[] {
  const [calledBefore, calledAfter] = (["before", "after"] as const).map((side) => {
    const { module, definition: own } = user[side];
    const names = namesIn(own.value);
    const meant = new Set([...names].map((name) => programs[side].global(module, name, own.owner).member?.definition));
    return ({ definition }: Member): boolean => names.has(`.${definition.name}`) || meant.has(definition);
  });
  const isAnew = ({ before, after }: Pair): boolean => calledBefore!(before) !== calledAfter!(after);
  return pairs.filter((pair) => pair !== user && pair.before.definition.kind !== "type" && isAnew(pair));
}

/**
 * Each function is compared by itself, with the new and the removed ones inlined. Where a function and its caller both
 * come out different, work may have moved between them, so it is inlined too and its callers speak for it.
 */
function outcomesOf(versions: Versions): Map<Pair, Outcome> {
  const { pairing, pairs } = versions;
  const isPlain = ({ edited, before }: Pair): boolean => !edited && before.definition.value.kind === "literal";
  const always = new Set([
    ...inlinable(versions, { before: pairing.removed, after: pairing.added }),
    ...inlinable(versions, sidesOf(pairs.filter(isPlain))),
  ]);
  const compare = (pair: Pair, more: readonly Pair[]): Outcome => {
    const also = inlinable(versions, sidesOf(more));
    return comparePair(versions, pair, (one) => always.has(one) || also.has(one), !pair.edited || more.length > 0);
  };
  const compareAlone = (pair: Pair, more: readonly Pair[] = []): Outcome => {
    const first = compare(pair, more);
    const anew = isSame(first) ? [] : calledAnew(versions, pair);
    const second = anew.length > 0 ? compare(pair, [...more, ...anew]) : first;
    return isSame(second) || (second.differences.length > 0 && first.differences.length === 0) ? second : first;
  };
  const outcomes = new Map(
    pairs.filter(({ edited, rebound }) => edited || rebound).map((pair) => [pair, compareAlone(pair)]),
  );
  const open = [...outcomes].flatMap(([pair, outcome]) => (isSame(outcome) && !hasNewParameters(pair) ? [] : pair));
  const tangled = open.filter(
    (pair) =>
      pair.before.definition.kind !== "type" && (hasNewParameters(pair) || open.some((user) => isUsedBy(user, pair))),
  );
  const callers = pairs.filter((user) => !tangled.includes(user) && tangled.some((pair) => isUsedBy(user, pair)));
  const through = callers.map((user) => [user, compareAlone(user, tangled)] as const);
  const seen = joined(through.map(([, outcome]) => outcome));
  for (const [user, outcome] of through) outcomes.set(user, outcome);
  for (const pair of tangled) {
    const { name, exported } = pair.after.definition;
    const isCovered =
      [pair.before, pair.after].some(({ definition }) => seen.inlined.has(definition)) &&
      !seen.vocabulary.has(`call .${name}`);
    if (!isCovered && !hasNewParameters(pair)) continue;
    const message = "It differs by itself, and only its callers in the changed files were compared.";
    const gaps = exported || !isCovered ? [{ message, ...bothSides(pair, placeOf) }] : [];
    outcomes.set(pair, { ...joined([]), gaps, inlined: outcomes.get(pair)!.inlined, absorbed: true });
  }
  return outcomes;
}

/** Beside those that were inlined, the added and removed definitions that compared code names where no path leads. */
function lookedInto({ pairing }: Versions, outcomes: ReadonlyMap<Pair, Outcome>): Set<Definition> {
  const seen = new Set([...outcomes.values()].flatMap(({ inlined }) => [...inlined]));
  for (const [unpaired, side, other] of [
    [pairing.removed, "before", "after"],
    [pairing.added, "after", "before"],
  ] as const) {
    const functions = unpaired.map(({ definition }) => definition).filter(({ kind }) => kind === "function");
    const isNamed = (one: Definition): boolean =>
      [...outcomes.keys()].some((pair) => uses(pair[side].definition, one) && !uses(pair[other].definition, one));
    const named = new Set(functions.filter((one) => seen.has(one) || isNamed(one)));
    for (const user of named) for (const one of functions) if (uses(user, one)) named.add(one);
    for (const one of named) seen.add(one);
  }
  return seen;
}

/** What was added or removed, and that no comparison has looked into. */
function unpairedGaps({ programs, pairing }: Versions, inlined: ReadonlySet<Definition>): NotCompared[] {
  const matters = (program: Program, member: Member): boolean => {
    const { definition } = member;
    if (definition.kind === "type" || inlined.has(definition)) return false;
    const isUsed = program.members.some((user) => user !== member && uses(user.definition, definition));
    const isDead = !isUsed && !definition.exported && !definition.owner && wholeOf(member).fn.header === "";
    return !(isDead && isInlinable(program, member) && (program === programs.before || definition.kind === "constant"));
  };
  const isWithdrawn = ({ definition }: Member): boolean => definition.exported && definition.kind !== "type";
  return [
    ...pairing.removed
      .filter((member) => matters(programs.before, member) || isWithdrawn(member))
      .map((member) => ({ message: "It was removed.", before: placeOf(member), after: null })),
    ...pairing.added
      .filter((member) => matters(programs.after, member))
      .map((member) => ({
        message: "It is new, and nothing that was compared runs it.",
        before: null,
        after: placeOf(member),
      })),
  ];
}

/** What the functions' bodies do not show: a name that other files lose, and top-level code in another order. */
function outwardGaps({ programs, pairs }: Versions): NotCompared[] {
  const isHidden = ({ before, after }: Pair): boolean => before.definition.exported && !after.definition.exported;
  const acts = ({ before }: Pair): boolean =>
    /^(statement|variable|constant)$/.test(before.definition.kind) && !programs.before.isInert(before);
  const acting = pairs.filter(acts);
  const isEarly = ({ after }: Pair, at: number): boolean => {
    const last = acting[at - 1]?.after;
    return last?.module === after.module && last.definition.at.line > after.definition.at.line;
  };
  return [
    ...pairs
      .filter(isHidden)
      .map((pair) => ({ message: "Other files can no longer use it.", ...bothSides(pair, placeOf) })),
    ...acting.filter(isEarly).map((pair) => ({ message: "It runs earlier than it did.", ...bothSides(pair, placeOf) })),
  ];
}

export type Comparison = Pick<Behaviour, "differences" | "not_compared" | "same">;

export function compareModules(modules: Sides<readonly Module[]>, oldPath: (path: string) => string): Comparison {
  const versions = versionsOf(modules, oldPath);
  const outcomes = outcomesOf(versions);
  const { differences, gaps } = joined([...outcomes.values()]);
  const once = <T extends { before: unknown; after: unknown }>(all: T[]): T[] => [
    ...new Map(all.map((one) => [JSON.stringify([one.before, one.after]), one])).values(),
  ];
  return {
    differences: once(differences),
    not_compared: once([...gaps, ...unpairedGaps(versions, lookedInto(versions, outcomes)), ...outwardGaps(versions)]),
    same: [...outcomes].flatMap(([pair, outcome]) => (isSame(outcome) && !outcome.absorbed ? placeOf(pair.after) : [])),
  };
}
