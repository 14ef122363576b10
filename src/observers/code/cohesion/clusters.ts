import { groupBy } from "../../../model/collections.js";
import { wordSet, wordsOf } from "../graph/name-words.js";
import { isVerb } from "./responsibilities.js";
import type { Member, Subject } from "./subjects.js";

/** Sets of names that can be joined. */
class UnionFind {
  private readonly parents = new Map<string, string>();

  rootOf(name: string): string {
    let root = name;
    while (this.parents.has(root)) root = this.parents.get(root)!;
    for (let step = name; step !== root;) {
      const next = this.parents.get(step)!;
      this.parents.set(step, root);
      step = next;
    }
    return root;
  }

  join(a: string, b: string): void {
    const [first, second] = [this.rootOf(a), this.rootOf(b)];
    if (first !== second) this.parents.set(first, second);
  }
}

/** Methods that share fields or call each other, and the fields that they use. */
export interface Cluster {
  members: Member[];
  fields: string[];
}

/** Groups members by what `linksOf` joins them to, the largest group first. */
export function clustersOf(subject: Subject, members: Member[], linksOf: (member: Member) => string[]): Cluster[] {
  const partition = new UnionFind();
  for (const member of members) for (const link of linksOf(member)) partition.join(member.unit.name, link);
  return [...groupBy(members, ({ unit }) => partition.rootOf(unit.name)).values()]
    .map((group) => ({
      members: group,
      fields: [...new Set(group.flatMap(linksOf))].filter((name) => subject.fields.has(name)),
    }))
    .sort((a, b) => b.members.length - a.members.length);
}

const ACCESS_WORDS = wordSet("get set is has with");

/** It is named for handing one field out or taking it in, and does little else: a copy, a default, a `return this`. */
export function isAccessor({ unit, statements, ccn, uses }: Member): boolean {
  if (uses.length > 1 || statements > 3 || ccn > 2) return false;
  const words = wordsOf(unit.name);
  const [name, field] = [`,${words.join()}`, `,${wordsOf(uses[0] ?? "").join()}`];
  if (ACCESS_WORDS.has(words[0]!) || name === field) return true;
  // `clearLogs` and `printLogs` work on their field, where `maxSize` only hands it out.
  return statements <= 1 && name.endsWith(field) && !isVerb(words[0]!);
}

export const namesOf = (members: readonly Member[]): string[] => [...new Set(members.map(({ unit }) => unit.name))];
