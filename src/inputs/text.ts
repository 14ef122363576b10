import { isUtf8 } from "node:buffer";

/** Well above real source files: the largest in TypeScript's compiler is about 3 MiB. */
export const MAX_FILE_BYTES = 4 * 2 ** 20;

/** Why a file has no content. A transient reason says nothing about the blob, and is not cached. */
export interface Unread {
  skipped: string;
  transient?: true;
}

export type Content = { text: string } | Unread;

export const TOO_LARGE = { skipped: `too large (over ${MAX_FILE_BYTES / 2 ** 20} MiB)` };

type ByteOrder = "little" | "big";

/** Without a byte-order mark, UTF-16 shows as a zero in every other byte. */
function unmarkedOrder(bytes: Buffer): ByteOrder | null {
  const start = bytes.subarray(0, 400);
  if (bytes.length % 2 === 1 || !start.includes(0)) return null;
  const zeros = (parity: number): number => start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const lean = (zeros(1) - zeros(0)) / (start.length / 2);
  if (Math.abs(lean) < 0.7) return null;
  return lean > 0 ? "little" : "big";
}

const MARKS: Record<string, ByteOrder> = { fffe: "little", feff: "big" };

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** One stray byte must not garble the rest of a UTF-8 file. Latin-1 text hardly ever holds a valid sequence. */
function decodeMixed(bytes: Buffer): string {
  return bytes.toString("latin1").replace(UTF8_SEQUENCE, (raw) => {
    const sequence = Buffer.from(raw, "latin1");
    return isUtf8(sequence) ? sequence.toString() : raw;
  });
}

function decodeBytes(bytes: Buffer): string {
  const order = MARKS[bytes.toString("hex", 0, 2)] ?? unmarkedOrder(bytes);
  if (!order) return isUtf8(bytes) ? bytes.toString() : decodeMixed(bytes);
  const whole = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (order === "big" ? whole.swap16() : whole).toString("utf16le");
}

/** UTF-32 and binary data are full of zeros; a source file may hold a stray one in a string. */
const isBinary = (text: string): boolean =>
  text.slice(0, 8000).split("\0", 4).length > 3 || text.slice(0, 16).includes("\0");

/** A file that was converted twice ends its lines with CR CR LF. */
const lineEnds = (run: string): string => "\n".repeat(run.endsWith("\n") ? 1 : run.length);

/** The one place where bytes become text: UTF-8, UTF-16 or else Latin-1, with no mark and with LF line ends. */
export function decode(bytes: Buffer | Unread): Content {
  if ("skipped" in bytes) return bytes;
  return bytes.length > MAX_FILE_BYTES ? TOO_LARGE : decodeAnySize(bytes);
}

export function decodeAnySize(bytes: Buffer): Content {
  const text = decodeBytes(bytes).replace(/^\uFEFF+/, "");
  if (isBinary(text)) return { skipped: "binary, or not in UTF-8, UTF-16 or Latin-1" };
  if (text.startsWith("version https://git-lfs.github.com/spec/")) return { skipped: "Git LFS pointer" };
  return { text: text.includes("\r") ? text.replace(/\r+\n?/g, lineEnds) : text };
}
