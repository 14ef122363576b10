// Every cache file starts with a checksum, so a truncated or garbled one is a miss and never a wrong answer.
import { readFileSync, unlinkSync } from "node:fs";
import { writeAtomically } from "../inputs/files.js";
import { checksum } from "../inputs/stamp.js";

export const bytesOf = (numbers: Int32Array | Uint32Array | Float64Array): Uint8Array =>
  new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);

export function intsOf(bytes: Uint8Array): Int32Array {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  return new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
}

export function textOf(bytes: Uint8Array): string {
  return (Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)).toString();
}

export const jsonOf = <T>(bytes: Uint8Array): T => JSON.parse(textOf(bytes)) as T;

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

/** The file starts with the number of parts, and each one's length and checksum. */
export function writeSealedParts(path: string, parts: readonly Uint8Array[]): void {
  // Renaming over a file makes ext4 write it out at once. A reader who finds none for a moment has only a miss.
  unlink(path);
  const head = Uint32Array.of(parts.length, ...parts.flatMap((part) => [part.length, checksum(part)]));
  writeCacheFile(path, [bytesOf(head), ...parts]);
}

function partsOf(bytes: Buffer): Buffer[] | undefined {
  const parts: Buffer[] = [];
  let end = 4 + 8 * bytes.readUInt32LE(0);
  for (let at = 4; at < 4 + 8 * bytes.readUInt32LE(0); at += 8) {
    parts.push(bytes.subarray(end, (end += bytes.readUInt32LE(at))));
    if (end > bytes.length || checksum(parts.at(-1)!) !== bytes.readUInt32LE(at + 4)) return undefined;
  }
  return end === bytes.length && parts.length > 0 ? parts : undefined;
}

export function readSealedParts(path: string): Buffer[] | undefined {
  try {
    return partsOf(readFileSync(path));
  } catch {
    return undefined;
  }
}

export const writeSealedText = (path: string, text: string): void => writeSealedParts(path, [Buffer.from(text)]);

export const readSealedText = (path: string): string | undefined => readSealedParts(path)?.[0]!.toString();

export const writeSealed = (path: string, value: unknown): void => writeSealedText(path, JSON.stringify(value));

export function readSealed<T>(path: string): T | undefined {
  const text = readSealedText(path);
  return text === undefined ? undefined : (JSON.parse(text) as T);
}
