// A pack is an immutable file of cache entries: a preamble, an index, what every scan reads, then what few do.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { checksum } from "../inputs/stamp.js";
import { sum } from "../model/collections.js";
import { bytesOf, intsOf, writeCacheFile } from "./bytes.js";

export interface Entry {
  /** JSON that every scan reads. */
  head: Uint8Array;
  numbers: Int32Array;
  /** Read only when asked for. */
  body(): Uint8Array;
}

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

const padding = (length: number): Uint8Array => new Uint8Array(-length & 3);
const padded = (length: number): number => (length + 3) & ~3;

export function writePack(path: string, entries: ReadonlyMap<string, Entry>): boolean {
  const [front, bodies, table]: [Uint8Array[], Uint8Array[], number[]] = [[], [], []];
  let [frontEnd, bodyEnd] = [0, 0];
  for (const { head, numbers, body } of entries.values()) {
    const bytes = body();
    table.push(frontEnd + numbers.byteLength, frontEnd + numbers.byteLength + head.length);
    table.push((bodyEnd += bytes.length), checksum(bytes));
    frontEnd += numbers.byteLength + padded(head.length);
    front.push(bytesOf(numbers), head, padding(head.length));
    bodies.push(bytes);
  }
  const keys = Buffer.from([...entries.keys()].join("\n"));
  const index = Buffer.concat([bytesOf(Int32Array.from(table)), keys]);
  const whole = Buffer.concat(front);
  const preamble = Uint32Array.of(keys.length, table.length * 4, whole.length, checksum(index), checksum(whole));
  return writeCacheFile(path, [bytesOf(preamble), index, whole, ...bodies]);
}

export class Pack {
  readonly keys: string[];
  readonly size: number;
  private readonly table: Int32Array;
  private readonly frontAt: number;
  private readonly preamble: number[];
  private front: Buffer | undefined;

  /** The file stays open, so that another process may merge it away meanwhile. */
  private constructor(
    readonly path: string,
    private readonly file: number,
  ) {
    this.size = fstatSync(file).size;
    const start = this.read(0, PREAMBLE_BYTES);
    this.preamble = [0, 4, 8, 12, 16].map((at) => start.readUInt32LE(at));
    const [keyBytes = 0, tableBytes = 0, frontBytes = 0, indexSum] = this.preamble;
    const index = this.read(PREAMBLE_BYTES, tableBytes + keyBytes, indexSum);
    this.table = intsOf(index.subarray(0, tableBytes));
    this.keys = index.toString("utf8", tableBytes).split("\n");
    this.frontAt = PREAMBLE_BYTES + index.length;
    const whole = this.frontAt + frontBytes + (this.table.at(-2) ?? NaN);
    if (whole !== this.size || this.keys.length * COLUMNS !== this.table.length) throw new DamagedPack(path);
  }

  static open(path: string): Pack {
    const file = openSync(path, "r");
    try {
      return new Pack(path, file);
    } catch (error) {
      closeSync(file);
      throw error;
    }
  }

  entry(at: number): Entry {
    const [, , frontBytes = 0, , frontSum] = this.preamble;
    const front = (this.front ??= this.read(this.frontAt, frontBytes, frontSum));
    const cell = (column: number): number => this.table[at * COLUMNS + column] ?? 0;
    const start = padded(cell(1 - COLUMNS));
    const bodyStart = cell(2 - COLUMNS);
    return {
      numbers: new Int32Array(front.buffer, front.byteOffset + start, (cell(0) - start) / 4),
      head: front.subarray(cell(0), cell(1)),
      body: () => this.read(this.frontAt + frontBytes + bodyStart, cell(2) - bodyStart, cell(3) >>> 0),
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

export const totalSize = (packs: readonly Pack[]): number => sum(packs.map(({ size }) => size));
