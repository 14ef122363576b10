import { hashRange, mix } from "../../../model/hash.js";
import type { CodeFile } from "../../../model/project.js";

/** A file that is the first to have some prints, and where those come again. */
export interface Leader {
  file: number;
  /** The files in which they come again, in order; possibly itself. */
  followers: number[];
  /** In threes, in order of follower and position: an index into `followers`, the position there and the one here. */
  seeds: number[];
  /** Two hashes of the seeds and the followers' content: all that its copies depend on, beside its own content. */
  low: number;
  high: number;
}

/** Open addressing over typed arrays: a million lines have about a million prints. */
class FirstSeen {
  private readonly mask: number;
  /** In threes: the hash, one more than the file's index, and the position. */
  readonly slots: Int32Array;

  constructor(prints: number) {
    this.mask = 2 ** Math.ceil(Math.log2(prints * 1.5 + 2)) - 1;
    this.slots = new Int32Array((this.mask + 1) * 3);
  }

  /** Where the hash was first seen, or -1 if this is that place. */
  visit(hash: number, file: number, position: number): number {
    const { slots, mask } = this;
    let slot = (Math.imul(hash, 0x9e3779b1) >>> 7) & mask;
    for (; slots[slot * 3 + 1] !== 0; slot = (slot + 1) & mask) if (slots[slot * 3] === hash) return slot * 3;
    slots[slot * 3] = hash;
    slots[slot * 3 + 1] = file + 1;
    slots[slot * 3 + 2] = position;
    return -1;
  }
}

function addSeed(leader: Leader, file: number, { blob, language }: CodeFile, there: number, here: number): void {
  if (leader.followers.at(-1) !== file) {
    leader.followers.push(file);
    leader.low = mix(leader.low, hashRange(blob + language, 0, blob.length + language.length));
    leader.high = mix(leader.high, hashRange(blob, 8, blob.length) + Number(file === leader.file));
  }
  leader.seeds.push(leader.followers.length - 1, there, here);
  leader.low = mix(mix(leader.low, there), here);
  leader.high = mix(leader.high + here, there);
}

/** One pass over every print. Each is compared with its first occurrence only, so n copies cost n and not n². */
export function findLeaders(code: readonly CodeFile[]): Leader[] {
  const seen = new FirstSeen(code.reduce((total, { prints }) => total + prints.length / 2, 0));
  const leaders = new Array<Leader | undefined>(code.length).fill(undefined);
  const leaderOf = (file: number): Leader => (leaders[file] ??= { file, followers: [], seeds: [], low: 0, high: 0 });
  code.forEach((file, index) => {
    const { prints } = file;
    for (let at = 0; at < prints.length; at += 2) {
      const slot = seen.visit(prints[at]!, index, prints[at + 1]!);
      if (slot >= 0) addSeed(leaderOf(seen.slots[slot + 1]! - 1), index, file, prints[at + 1]!, seen.slots[slot + 2]!);
    }
  });
  return leaders.filter((leader) => leader !== undefined);
}
