// To git a file's name is bytes. Decoded as UTF-8, two names in a legacy code page could become the same text.
import { isUtf8 } from "node:buffer";

function fieldText(raw: string): string {
  const bytes = Buffer.from(raw, "latin1");
  const escape = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`;
  return isUtf8(bytes) ? bytes.toString() : raw.replace(/[\x80-\xff]/g, escape);
}

/** Git's output as text. A name that is not UTF-8 has its bytes spelt out, as in `caf%E9.ts`. */
export function outputText(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : bytes.toString("latin1").split("\0").map(fieldText).join("\0");
}

/** The bytes of a name that `outputText` spelt out. */
export function nameBytes(name: string): Buffer {
  const byte = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  return Buffer.from(name.replace(/%([89A-F][0-9A-F])/g, byte), "latin1");
}
