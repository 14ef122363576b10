// Every cache file starts with a checksum, so a truncated or garbled one is a miss and never a wrong answer.
import { readFileSync, unlinkSync } from "node:fs";
import { writeAtomically } from "../../inputs/files.js";
import { checksum } from "../../inputs/stamp.js";

export const bytesOf = (numbers: Int32Array | Uint32Array | Float64Array): Uint8Array =>
  new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);

export function intsOf(bytes: Uint8Array): Int32Array {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : Uint8Array.from(bytes);
  return new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
}

export const jsonOf = <T>(bytes: Uint8Array): T =>
  JSON.parse(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString()) as T;

/** A cache that cannot be written only costs time. Returns whether it was. */
export function writeCacheFile(path: string, parts: readonly Uint8Array[]): boolean {
  try {
    writeAtomically(path, parts, { durable: false });
    return true;
  } catch {
    return false;
  }
}

function unlink(path: string): void {
  try {
    unlinkSync(path);
  } catch {
    // It was not there, or the write will fail too.
  }
}

export function writeSealedText(path: string, text: string): void {
  const body = Buffer.from(text);
  // Renaming over a file makes ext4 write it out at once. A reader who finds none for a moment has only a miss.
  unlink(path);
  writeCacheFile(path, [bytesOf(Uint32Array.of(checksum(body))), body]);
}

export function readSealedText(path: string): string | undefined {
  try {
    const bytes = readFileSync(path);
    const body = bytes.subarray(4);
    return body.length > 0 && bytes.readUInt32LE(0) === checksum(body) ? body.toString() : undefined;
  } catch {
    return undefined;
  }
}

export const writeSealed = (path: string, value: unknown): void => writeSealedText(path, JSON.stringify(value));

export function readSealed<T>(path: string): T | undefined {
  const text = readSealedText(path);
  return text === undefined ? undefined : (JSON.parse(text) as T);
}
