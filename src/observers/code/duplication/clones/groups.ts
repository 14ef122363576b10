import { obtain } from "../../../../model/collections.js";
import type { Project } from "../../../../model/project.js";
import { candidatesIn, type CloneGroup, type Copy } from "./candidates.js";
import { MIN_OVERLAP } from "./matches.js";

export const wasteOf = ({ tokens, copies }: CloneGroup): number => tokens * (copies.length - 1);

/** One token in so many is enough to tell whose a copy is. */
const STRIDE = 5;

/** Which reported group each token belongs to. */
class TokenOwners {
  readonly groups: CloneGroup[] = [];
  /** One more than an index into `groups`. */
  private readonly byFile = new Map<number, Int32Array>();

  /** The group that already reports most of a copy. */
  ownerOf({ file, start, end }: Copy): CloneGroup | undefined {
    const marks = this.byFile.get(file);
    const owners: number[] = [];
    for (let at = start; marks && at < end; at += STRIDE) if (marks[at]) owners.push(marks[at]!);
    return owners.length * STRIDE > (end - start) / 2 ? this.groups[owners[owners.length >> 1]! - 1] : undefined;
  }

  add(group: CloneGroup, copies: readonly Copy[]): void {
    const mark = this.groups.lastIndexOf(group) + 1;
    for (const { file, start, end } of copies) this.marksUpTo(file, end).fill(mark, start, end);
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

/** Exact copies count what all of them have. Edited ones count the mean, so that one more always adds to the waste. */
function joined(group: CloneGroup, more: CloneGroup, copies: number): Pick<CloneGroup, "tokens" | "edited"> {
  const edited = group.edited || more.edited;
  const mean = (wasteOf(group) + more.tokens * copies) / (group.copies.length - 1 + copies);
  return { edited, tokens: edited ? Math.round(mean) : Math.min(group.tokens, more.tokens) };
}

/** Copies not yet reported join the group of one that is, if it is much the same; else they are set beside it. */
function settle(candidate: CloneGroup, reported: TokenOwners): void {
  const owners = candidate.copies.map((copy) => reported.ownerOf(copy));
  const fresh = candidate.copies.filter((_, at) => !owners[at]);
  if (fresh.length === 0) return;
  const alike = owners.find((owner) => owner && areAlike(owner, candidate));
  const group = alike ?? reported.open(candidate);
  const known = candidate.copies.find((_, at) => owners[at]);
  if (known && !alike) group.copies.push(known);
  if (alike) Object.assign(alike, joined(alike, candidate, fresh.length));
  reported.add(group, fresh);
}

/** The largest groups claim their copies first, so that no stretch of code is reported over and over. */
export function cloneGroups(project: Project): CloneGroup[] {
  const reported = new TokenOwners();
  for (const candidate of candidatesIn(project).sort((a, b) => wasteOf(b) - wasteOf(a))) settle(candidate, reported);
  return reported.groups;
}
