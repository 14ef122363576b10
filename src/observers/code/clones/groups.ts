import { obtain } from "../../../model/collections.js";
import { mix } from "../../../model/hash.js";
import { extensionOf } from "../../../model/paths.js";
import type { CodeFile, Project } from "../../../model/project.js";
import { bundlesOf, matchesOf, type Bundle } from "./matches.js";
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

/** Which tokens already belong to a reported copy. */
class Claims {
  private readonly byFile = new Map<number, Uint8Array>();

  holdsMostOf({ file, start }: Copy, tokens: number): boolean {
    const claimed = this.byFile.get(file)?.subarray(start, start + tokens);
    return claimed !== undefined && claimed.reduce((total, mark) => total + mark, 0) > tokens / 2;
  }

  add({ file, start }: Copy, tokens: number): void {
    let marks = obtain(this.byFile, file, () => new Uint8Array());
    if (marks.length < start + tokens) {
      const wider = new Uint8Array(2 * (start + tokens));
      wider.set(marks);
      this.byFile.set(file, (marks = wider));
    }
    marks.fill(1, start, start + tokens);
  }
}

/** The largest groups first. A later one keeps the copies not yet reported, and one that is, to compare them with. */
export function cloneGroups(project: Project): CloneGroup[] {
  const claims = new Claims();
  return candidatesIn(project)
    .sort((a, b) => wasteOf(b) - wasteOf(a))
    .flatMap((group) => {
      const known = new Set(group.copies.filter((copy) => claims.holdsMostOf(copy, group.tokens)).slice(1));
      const copies = group.copies.filter((copy) => !known.has(copy));
      if (copies.length < 2) return [];
      for (const copy of copies) claims.add(copy, group.tokens);
      return [{ ...group, copies }];
    });
}
