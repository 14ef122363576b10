// Which definition became which, and which of them the change touched.
import { nodesOf, type Definition } from "../../model/flow.js";
import { Pairing } from "../../model/pairing.js";
import type { Sides } from "../../model/versions.js";
import { fingerprintOf, namesIn } from "./narrow.js";
import { Program, type Member, type Module } from "./program.js";

export interface Pair extends Sides<Member> {
  /** Its own code differs. */
  edited: boolean;
  /** A name in it stands for something else. */
  rebound: boolean;
}

export interface Versions {
  programs: Sides<Program>;
  pairing: Pairing<Member>;
  pairs: Pair[];
}

const featuresOf = ({ definition }: Member): string[] =>
  nodesOf(definition.value).flatMap((node) => {
    if (node.kind === "literal") return node.value === undefined ? [] : String(node.value);
    return node.kind === "call" && node.method
      ? node.method
      : node.kind === "name" && !node.name.startsWith("%")
        ? node.name
        : [];
  });

function pairMembers({ before, after }: Sides<Program>, oldPath: (path: string) => string): Pairing<Member> {
  const nameOf = ({ definition: { owner, name, kind } }: Member): string => `${kind === "type"} ${owner} ${name}`;
  const placeOf = (member: Member): string => `${oldPath(member.module.path)} ${nameOf(member)}`;
  const arityOf = ({ definition: { value } }: Member): number =>
    value.kind === "function" ? value.parameters.length : -1;
  const isFunction = ({ definition }: Member): boolean => definition.kind === "function";
  return new Pairing(before.members, after.members)
    .by((member) => `${placeOf(member)} ${fingerprintOf(member.definition.value)}`)
    .byName((member) => (member.definition.name === "" ? null : `${placeOf(member)} ${arityOf(member)}`), featuresOf)
    .byName(placeOf, featuresOf)
    .byName((member) => (member.definition.name === "" ? null : nameOf(member)))
    .byLikeness((member) =>
      isFunction(member) ? featuresOf(member).map((one) => `${!member.definition.owner} ${one}`) : [],
    );
}

/** What each name that it uses stands for. */
function meaningsOf(program: Program, { module, definition }: Member): string {
  const meaningOf = (used: string): string => {
    if (used.startsWith("."))
      return `${program.unpaired.has(program.method(used.slice(1), definition.owner)?.definition ?? definition)}`;
    const { name, origin, member } = program.global(module, used, definition.owner);
    return `${name} ${origin} ${member !== undefined && program.unpaired.has(member.definition)}`;
  };
  return [...namesIn(definition.value)]
    .filter((name) => !name.startsWith("%"))
    .map(meaningOf)
    .join();
}

const methodsOf = ({ members }: Program): Set<string> =>
  new Set(
    members.flatMap(({ definition }) =>
      [...namesIn(definition.value)].flatMap((name) => (name.startsWith(".") ? name.slice(1) : [])),
    ),
  );

export function versionsOf(modules: Sides<readonly Module[]>, oldPath: (path: string) => string): Versions {
  const programs = { before: new Program(modules.before), after: new Program(modules.after, oldPath) };
  const pairing = pairMembers(programs, oldPath);
  for (const [later, earlier] of pairing.previous) programs.after.earlier.set(later.definition, earlier);
  for (const { definition } of pairing.removed) programs.before.unpaired.add(definition);
  for (const { definition } of pairing.added) programs.after.unpaired.add(definition);
  programs.before.knownMethods = methodsOf(programs.after);
  programs.after.knownMethods = methodsOf(programs.before);
  const pairs = programs.before.members.flatMap((before): Pair[] => {
    const after = pairing.next.get(before);
    if (!after) return [];
    const edited = fingerprintOf(before.definition.value) !== fingerprintOf(after.definition.value);
    return [
      {
        before,
        after,
        edited,
        rebound: !edited && meaningsOf(programs.before, before) !== meaningsOf(programs.after, after),
      },
    ];
  });
  return { programs, pairing, pairs };
}

export const uses = (user: Definition, { name }: Definition): boolean =>
  namesIn(user.value).has(name) || namesIn(user.value).has(`.${name}`);
