import { obtain } from "../../../model/collections.js";
import { mix } from "../../../model/hash.js";
import { extensionOf } from "../../../model/paths.js";
import type { CodeFile, Project } from "../../../model/project.js";
import { bundlesOf, matchesOf, MIN_OVERLAP, type Bundle } from "./matches.js";
import { placeOf, type Place } from "./place.js";
import { findLeaders, type Leader } from "./shared-prints.js";

export interface Copy extends Place {
  /** An index into the project's code; in the cache, into the leader's followers, with -1 for the leader. */
  file: number;
  start: number;
}

export interface CloneGroup {
  tokens: number;
  /** Of the tokens. */
  hash: number;
  /** In order of file and position. */
  copies: Copy[];
}

function groupOf({ start, end, matches }: Bundle, leader: Leader, code: readonly CodeFile[]): CloneGroup {
  const copyAt = (file: number, shift: number): Copy => {
    const place = placeOf(code[leader.followers[file] ?? leader.file]!, start + shift, end + shift);
    return { file, start: start + shift, ...place };
  };
  const others = matches.toSorted((a, b) => a.follower - b.follower || a.shift - b.shift);
  return {
    tokens: end - start,
    hash: code[leader.file]!.tokens().hashes.subarray(start, end).reduce(mix, 0),
    copies: [copyAt(-1, 0), ...others.map(({ follower, shift }) => copyAt(follower, shift))],
  };
}

/** Only a leader that changed, or one whose followers did, has any tokens read. */
function candidatesIn(project: Project): CloneGroup[] {
  const { code } = project;
  const memo = project.memo<CloneGroup[]>("clones");
  return findLeaders(code).flatMap((leader) => {
    const { blob, path } = code[leader.file]!;
    const groups = memo.get(`${blob}${extensionOf(path)} ${leader.low} ${leader.high}`, () =>
      bundlesOf(matchesOf(leader, (file) => code[file]!.tokens().hashes)).map((one) => groupOf(one, leader, code)),
    );
    const inProject = (copy: Copy): Copy => ({ ...copy, file: leader.followers[copy.file] ?? leader.file });
    return groups.map((group) => ({ ...group, copies: group.copies.map(inProject) }));
  });
}

export const wasteOf = ({ tokens, copies }: CloneGroup): number => tokens * (copies.length - 1);

/** One token in so many is enough to tell whose a copy is. */
const STRIDE = 5;

/** Which reported group each token belongs to. */
class Claims {
  readonly groups: CloneGroup[] = [];
  /** One more than an index into `groups`. */
  private readonly byFile = new Map<number, Int32Array>();

  /** The group that already reports most of a copy. */
  ownerOf({ file, start }: Copy, tokens: number): CloneGroup | undefined {
    const marks = this.byFile.get(file);
    const owners: number[] = [];
    for (let at = start; marks && at < start + tokens; at += STRIDE) if (marks[at]) owners.push(marks[at]!);
    return owners.length * STRIDE > tokens / 2 ? this.groups[owners[owners.length >> 1]! - 1] : undefined;
  }

  add(group: CloneGroup, copies: readonly Copy[]): void {
    const mark = this.groups.lastIndexOf(group) + 1;
    for (const { file, start } of copies)
      this.marksUpTo(file, start + group.tokens).fill(mark, start, start + group.tokens);
    group.copies = [...group.copies, ...copies].sort((a, b) => a.file - b.file || a.start - b.start);
  }

  open(group: CloneGroup): CloneGroup {
    this.groups.push({ ...group, copies: [] });
    return this.groups.at(-1)!;
  }

  private marksUpTo(file: number, end: number): Int32Array {
    const marks = obtain(this.byFile, file, () => new Int32Array());
    if (marks.length >= end) return marks;
    const wider = new Int32Array(2 * end);
    wider.set(marks);
    this.byFile.set(file, wider);
    return wider;
  }
}

const areAlike = (a: CloneGroup, b: CloneGroup): boolean =>
  Math.min(a.tokens, b.tokens) >= MIN_OVERLAP * Math.max(a.tokens, b.tokens);

/** Copies not yet reported join the group of one that is, if it is much the same; else they are set beside it. */
function settle(candidate: CloneGroup, claims: Claims): void {
  const owners = candidate.copies.map((copy) => claims.ownerOf(copy, candidate.tokens));
  const fresh = candidate.copies.filter((_, at) => !owners[at]);
  if (fresh.length === 0) return;
  const alike = owners.find((owner) => owner && areAlike(owner, candidate));
  const group = alike ?? claims.open(candidate);
  const known = candidate.copies.find((_, at) => owners[at]);
  if (known && !alike) group.copies.push(known);
  group.tokens = Math.min(group.tokens, candidate.tokens);
  claims.add(group, fresh);
}

/** The largest groups claim their copies first, so that no stretch of code is reported over and over. */
export function cloneGroups(project: Project): CloneGroup[] {
  const claims = new Claims();
  for (const candidate of candidatesIn(project).sort((a, b) => wasteOf(b) - wasteOf(a))) settle(candidate, claims);
  return claims.groups;
}
