import { append, groupBy, sum } from "../../../model/collections.js";
import { listed } from "../../../model/words.js";
import { wordSet, wordsOf } from "../graph/name-words.js";
import { clustersOf, isAccessor, namesOf } from "../cohesion/clusters.js";
import { isVerb, OTHER, responsibilitiesOf } from "../cohesion/responsibilities.js";
import type { Member, Subject } from "../cohesion/subjects.js";

/** Members that could move out together. */
export interface Piece {
  /** What they have in common. */
  bond: string;
  members: Member[];
}

const MIN_PIECE = 3;
const MAX_PIECES = 8;
/** A name with more users than this is a service to the whole, and says nothing of who belongs with whom. */
const MAX_USERS = 6;
const FILLERS = wordSet("a an and as at by for from has if in of on or the to with all try add name value");

const sizeOf = (members: Member[]): number => sum(members.map(({ statements }) => statements));

/** A name's first word is most often a verb. */
const topicsOf = ({ unit }: Member): string[] =>
  wordsOf(unit.name)
    .slice(1)
    .filter((word) => !isVerb(word) && !FILLERS.has(word))
    .map((word) => word.replace(/(?<=\w{2}[^su])s$/, ""));

function byEach(members: Member[], keysOf: (member: Member) => string[]): Map<string, Member[]> {
  const groups = new Map<string, Member[]>();
  for (const member of members) for (const key of new Set(keysOf(member))) append(groups, key, member);
  return groups;
}

/** Takes a class or module apart piece by piece. */
class Splitter {
  readonly pieces: Piece[] = [];
  private readonly rest: Set<Member>;
  private readonly users: Map<string, Member[]>;
  private readonly byName: Map<string, Member[]>;
  private readonly total: number;

  constructor(private readonly subject: Subject) {
    const working = subject.members.filter((member) => member.unit.kind !== "constructor" && !isAccessor(member));
    this.rest = new Set(working);
    this.users = byEach(working, ({ uses }) => uses);
    this.byName = groupBy(working, ({ unit }) => unit.name);
    this.total = sizeOf(working);
  }

  /** Takes the largest of the proposals that fit, each with what is still left of it. */
  take(proposals: Piece[]): void {
    for (const { bond, members } of proposals.toSorted((a, b) => sizeOf(b.members) - sizeOf(a.members))) {
      if (this.pieces.length === MAX_PIECES) return;
      const left = members.filter((member) => this.rest.has(member));
      const whole = this.withHelpers(left);
      if (left.length * 2 > members.length && this.fits(whole)) this.remove({ bond, members: whole });
    }
  }

  /** The clusters that appear once the names with more users than given are set aside. */
  clusters(maxUsers: number): Piece[] {
    const isRare = (name: string): boolean => (this.users.get(name)?.length ?? 0) <= maxUsers;
    const isLink = (name: string): boolean => this.subject.fields.has(name) || (maxUsers > MAX_USERS && name !== "*");
    const linksOf = ({ uses }: Member): string[] => uses.filter((name) => isRare(name) && isLink(name));
    return clustersOf(this.subject, [...this.rest], linksOf)
      .filter(({ members }) => members.length >= MIN_PIECE)
      .map(({ members, fields }) => ({
        bond: fields.length > 0 ? `share ${listed(fields)}` : "call each other",
        members,
      }));
  }

  topics(): Piece[] {
    return [...byEach([...this.rest], topicsOf)]
      .filter(([, members]) => namesOf(members).length >= MIN_PIECE)
      .map(([topic, members]) => ({ bond: `are about "${topic}"`, members }));
  }

  operations(): Piece[] {
    return [...this.rest].map((member) => ({ bond: `serve only ${member.unit.name}`, members: [member] }));
  }

  verbs(): Piece[] {
    return [...responsibilitiesOf([...this.rest])]
      .filter(([job]) => job !== OTHER)
      .map(([job, members]) => ({ bond: `are named for ${job}`, members }));
  }

  private remove(piece: Piece): void {
    this.pieces.push(piece);
    for (const member of piece.members) this.rest.delete(member);
  }

  private fits(members: Member[]): boolean {
    const size = sizeOf(members);
    return namesOf(members).length >= MIN_PIECE && size >= this.total / 30 && size <= this.total / 2;
  }

  /** With the members that only these call. */
  private withHelpers(members: Member[]): Member[] {
    const piece = new Set(members);
    const isOnlyTheirs = (name: string): boolean => this.users.get(name)!.every((user) => piece.has(user));
    for (const { uses } of piece) {
      const helpers = uses.filter((name) => this.byName.has(name) && isOnlyTheirs(name));
      for (const helper of helpers.flatMap((name) => this.byName.get(name)!))
        if (this.rest.has(helper)) piece.add(helper);
    }
    return [...piece];
  }
}

/** The surest bonds are tried first: sharing nothing with the rest, then fields, topics, helpers and verbs. */
export function suggestSplit(subject: Subject): Piece[] {
  const splitter = new Splitter(subject);
  splitter.take(splitter.clusters(Infinity));
  splitter.take(splitter.clusters(MAX_USERS));
  splitter.take(splitter.topics());
  splitter.take(splitter.operations());
  splitter.take(splitter.verbs());
  return splitter.pieces;
}
