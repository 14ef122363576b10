// A pack is an immutable file of cache entries: a preamble, an index, what every scan reads, then what few do.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { discard } from "../inputs/files.js";
import { checksum } from "../inputs/stamp.js";
import { codeOf } from "../model/error.js";
import { bytesOf, intsOf, jsonOf, NO_BYTES, NO_NUMBERS, type Entry } from "./entry.js";

/** Thrown when a pack that opened well turns out to be damaged. */
export class DamagedPack extends Error {
  constructor(readonly path: string) {
    super(`the cache file ${path} is damaged`);
  }
}

/** The lengths of the keys, the table and the front, and the checksums of the index and the front. */
const PREAMBLE_BYTES = 5 * 4;
/** For each entry: where its numbers, its head and its body end, and the body's checksum. */
const COLUMNS = 4;

const padded = (length: number): number => (length + 3) & ~3;

const noBody = (): Uint8Array => NO_BYTES;

/** The bytes of a pack. */
export function packed(keys: readonly string[], entries: readonly Entry[]): Uint8Array[] {
  const front = Buffer.alloc(entries.reduce((size, one) => size + one.numbers.byteLength + padded(one.head.length), 0));
  const table = new Int32Array(entries.length * COLUMNS);
  const bodies: Uint8Array[] = [];
  let [frontEnd, bodyEnd] = [0, 0];
  entries.forEach(({ head, numbers, body }, at) => {
    const bytes = body();
    if (numbers.length > 0) front.set(bytesOf(numbers), frontEnd);
    front.set(head, (table[at * COLUMNS] = frontEnd + numbers.byteLength));
    frontEnd = padded((table[at * COLUMNS + 1] = frontEnd + numbers.byteLength + head.length));
    table[at * COLUMNS + 2] = bodyEnd += bytes.length;
    table[at * COLUMNS + 3] = checksum(bytes);
    if (bytes.length > 0) bodies.push(bytes);
  });
  const names = Buffer.from(JSON.stringify(keys));
  const index = Buffer.concat([bytesOf(table), names]);
  const preamble = Uint32Array.of(names.length, table.byteLength, front.length, checksum(index), checksum(front));
  return [bytesOf(preamble), index, front, ...bodies];
}

export class Pack {
  readonly keys: string[];
  readonly size: number;
  private readonly table: Int32Array;
  private readonly frontAt: number;
  private readonly frontBytes: number;
  private readonly frontSum: number;
  private front: Buffer | undefined;

  /** The file stays open, so that another process may replace it or merge it away meanwhile. */
  private constructor(
    readonly path: string,
    private readonly file: number,
  ) {
    this.size = fstatSync(file).size;
    const start = this.read(0, PREAMBLE_BYTES);
    const word = (at: number): number => start.readUInt32LE(4 * at);
    const tableBytes = word(1);
    const index = this.read(PREAMBLE_BYTES, tableBytes + word(0), word(3));
    this.table = intsOf(index.subarray(0, tableBytes));
    this.keys = jsonOf(index.subarray(tableBytes));
    this.frontAt = PREAMBLE_BYTES + index.length;
    this.frontBytes = word(2);
    this.frontSum = word(4);
    const whole = this.frontAt + this.frontBytes + (this.table.at(-2) ?? NaN);
    if (whole !== this.size || this.keys.length * COLUMNS !== this.table.length) throw new DamagedPack(path);
  }

  /** null for one that is missing, unreadable or damaged. */
  static open(path: string): Pack | null {
    let file: number | undefined;
    try {
      return new Pack(path, (file = openSync(path, "r")));
    } catch (error) {
      if (file !== undefined) closeSync(file);
      if (file !== undefined && !codeOf(error)) discard(path);
      return null;
    }
  }

  entry(at: number): Entry {
    const { table, frontAt, frontBytes } = this;
    const front = (this.front ??= this.read(frontAt, frontBytes, this.frontSum));
    const row = at * COLUMNS;
    const start = at === 0 ? 0 : padded(table[row + 1 - COLUMNS]!);
    const count = (table[row]! - start) / 4;
    const bodyAt = at === 0 ? 0 : table[row + 2 - COLUMNS]!;
    const bodyBytes = table[row + 2]! - bodyAt;
    return {
      numbers: count > 0 ? new Int32Array(front.buffer, front.byteOffset + start, count) : NO_NUMBERS,
      head: front.subarray(table[row], table[row + 1]),
      body: bodyBytes > 0 ? () => this.read(frontAt + frontBytes + bodyAt, bodyBytes, table[row + 3]! >>> 0) : noBody,
    };
  }

  close(): void {
    closeSync(this.file);
  }

  private read(position: number, length: number, expected?: number): Buffer {
    if (position + length > this.size) throw new DamagedPack(this.path);
    const bytes = Buffer.allocUnsafeSlow(length);
    const whole = readSync(this.file, bytes, 0, length, position) === length;
    if (!whole || (expected !== undefined && checksum(bytes) !== expected)) throw new DamagedPack(this.path);
    return bytes;
  }
}
