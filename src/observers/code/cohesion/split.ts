import { groupBy, sum } from "../../../model/collections.js";
import { listed } from "../../../model/words.js";
import { clustersOf, namesOf } from "./clusters.js";
import { OTHER, responsibilitiesOf } from "./responsibilities.js";
import type { Member, Subject } from "./subjects.js";

/** Members that could move out together. */
export interface Piece {
  /** What they have in common. */
  bond: string;
  members: Member[];
}

const MIN_PIECE = 3;
/** A name with more users than this is a service to the whole, and says nothing of who belongs with whom. */
const MAX_USERS = [Infinity, 12, 6, 3];

const sizeOf = (members: Member[]): number => sum(members.map(({ statements }) => statements));

/** The clusters that appear once the names with many users are set aside. */
function looseClusters(subject: Subject, members: Member[], maxUsers: number): Piece[] {
  const users = groupBy(
    subject.members.flatMap(({ uses }) => uses),
    (name) => name,
  );
  const isShared = (name: string): boolean => name === "*" || (users.get(name)?.length ?? 0) > maxUsers;
  const inner = new Set(namesOf(members));
  const linksOf = ({ unit, uses }: Member): string[] =>
    isShared(unit.name) ? [] : uses.filter((name) => !isShared(name) && (inner.has(name) || subject.fields.has(name)));
  return clustersOf(subject, members, linksOf).map(({ members: group, fields }) => ({
    bond: fields.length > 0 ? `share ${listed(fields)}` : "call each other",
    members: group,
  }));
}

/** Pieces that hold together by fields and calls come first; what is left is grouped by verb. */
export function suggestSplit(subject: Subject): Piece[] {
  let rest = subject.members.filter(({ unit }) => unit.kind !== "constructor");
  const total = sizeOf(rest);
  const fits = ({ members }: Piece): boolean =>
    namesOf(members).length >= MIN_PIECE && sizeOf(members) >= total / 50 && sizeOf(members) <= total / 2;
  const pieces: Piece[] = [];
  for (const maxUsers of MAX_USERS) {
    const found = looseClusters(subject, rest, maxUsers).filter(fits);
    const taken = new Set(found.flatMap(({ members }) => members));
    pieces.push(...found);
    rest = rest.filter((member) => !taken.has(member));
  }
  const byVerb = [...responsibilitiesOf(rest)]
    .filter(([job]) => job !== OTHER)
    .map(([job, members]) => ({ bond: `are named for ${job}`, members }));
  const largestFirst = (a: Piece, b: Piece): number => sizeOf(b.members) - sizeOf(a.members);
  return [...pieces.sort(largestFirst), ...byVerb.filter(fits).sort(largestFirst)];
}
