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
/** For each entry: where its numbers and its body end, and the body's checksum. */
const COLUMNS = 3;

const noBody = (): Uint8Array => NO_BYTES;

/** JSON in ASCII, which is much the quickest to decode. */
const asciiOf = (json: string): Buffer =>
  Buffer.from(
    json.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
    "latin1",
  );

/** The bytes of a pack. Its front is all the numbers, then a line for each head. */
export function packed(keys: readonly string[], entries: readonly Entry[]): Uint8Array[] {
  const table = new Int32Array(entries.length * COLUMNS);
  const [numbers, bodies]: [Uint8Array[], Uint8Array[]] = [[], []];
  let [numbersEnd, bodyEnd] = [0, 0];
  const heads = entries.map((entry, at) => {
    const body = entry.body();
    if (entry.numbers.length > 0) numbers.push(bytesOf(entry.numbers));
    if (body.length > 0) bodies.push(body);
    table[at * COLUMNS] = numbersEnd += entry.numbers.length;
    table[at * COLUMNS + 1] = bodyEnd += body.length;
    table[at * COLUMNS + 2] = checksum(body);
    return entry.head;
  });
  const front = Buffer.concat([...numbers, asciiOf(heads.join("\n"))]);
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
  private front: { numbers: Int32Array; heads: string[] } | undefined;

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
    const { numbers, heads } = (this.front ??= this.readFront());
    const row = at * COLUMNS;
    const start = at === 0 ? 0 : table[row - COLUMNS]!;
    const bodyAt = at === 0 ? 0 : table[row + 1 - COLUMNS]!;
    const bodyBytes = table[row + 1]! - bodyAt;
    return {
      head: heads[at]!,
      numbers: table[row] === start ? NO_NUMBERS : numbers.subarray(start, table[row]),
      body: bodyBytes > 0 ? () => this.read(frontAt + frontBytes + bodyAt, bodyBytes, table[row + 2]! >>> 0) : noBody,
    };
  }

  close(): void {
    closeSync(this.file);
  }

  private readFront(): NonNullable<Pack["front"]> {
    const bytes = this.read(this.frontAt, this.frontBytes, this.frontSum);
    const split = 4 * this.table.at(-COLUMNS)!;
    return { numbers: intsOf(bytes.subarray(0, split)), heads: bytes.toString("latin1", split).split("\n") };
  }

  private read(position: number, length: number, expected?: number): Buffer {
    if (position + length > this.size) throw new DamagedPack(this.path);
    const bytes = Buffer.allocUnsafeSlow(length);
    const whole = readSync(this.file, bytes, 0, length, position) === length;
    if (!whole || (expected !== undefined && checksum(bytes) !== expected)) throw new DamagedPack(this.path);
    return bytes;
  }
}
