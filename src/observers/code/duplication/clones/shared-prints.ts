import { hashRange, mix } from "../../../../model/hash.js";
import type { CodeFile } from "../../../../model/project.js";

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

/**
 * Which prints may come twice, in two bits a slot. A million lines have about a million prints, nearly all of them
 * unique, and a table of them all would be too large for the processor's cache.
 */
class RepeatFilter {
  private readonly shift: number;
  private readonly bits: Int32Array;

  constructor(prints: number) {
    const width = Math.min(30, Math.ceil(Math.log2(prints + 2)) + 4);
    this.shift = 32 - width;
    this.bits = new Int32Array(2 ** (width - 4));
  }

  add(prints: Int32Array): void {
    const { bits, shift } = this;
    for (let at = 0; at < prints.length; at += 2) {
      const slot = Math.imul(prints[at]!, 0x9e3779b1) >>> shift;
      const seen = 1 << ((slot & 15) << 1);
      bits[slot >> 4]! |= seen | ((bits[slot >> 4]! & seen) << 1);
    }
  }

  /** The indexes of the prints that are not known to be unique. */
  repeatedIn(prints: Int32Array): number[] {
    const { bits, shift } = this;
    const kept: number[] = [];
    for (let at = 0; at < prints.length; at += 2) {
      const slot = Math.imul(prints[at]!, 0x9e3779b1) >>> shift;
      if (bits[slot >> 4]! & (2 << ((slot & 15) << 1))) kept.push(at);
    }
    return kept;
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

/** A file's index and a position in it, as one number. */
const POSITIONS = 2 ** 24;

/** Each print is compared with its first occurrence only, so n copies cost n and not n². */
export function findLeaders(code: readonly CodeFile[]): Leader[] {
  const filter = new RepeatFilter(code.reduce((total, { prints }) => total + prints.length / 2, 0));
  for (const { prints } of code) filter.add(prints);
  const firstSeen = new Map<number, number>();
  const leaders = new Array<Leader | undefined>(code.length).fill(undefined);
  const leaderOf = (file: number): Leader => (leaders[file] ??= { file, followers: [], seeds: [], low: 0, high: 0 });
  code.forEach((file, index) => {
    const { prints } = file;
    for (const at of filter.repeatedIn(prints)) {
      const first = firstSeen.get(prints[at]!);
      if (first === undefined) firstSeen.set(prints[at]!, index * POSITIONS + prints[at + 1]!);
      else addSeed(leaderOf(Math.floor(first / POSITIONS)), index, file, prints[at + 1]!, first % POSITIONS);
    }
  });
  return leaders.filter((leader) => leader !== undefined);
}
