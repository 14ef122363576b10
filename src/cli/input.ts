import { fstatSync, readSync } from "node:fs";
import { codeOf } from "../model/error.js";

/** The bytes read; 0 at the end, and null if a pipe has none yet. */
function readSome(into: Buffer): number | null {
  try {
    return readSync(0, into);
  } catch (error) {
    return codeOf(error) === "EAGAIN" ? null : 0;
  }
}

/** All of standard input; nothing if it is a terminal, where nobody is about to type it. */
export async function readInput(): Promise<string> {
  if (fstatSync(0).isCharacterDevice()) return "";
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(2 ** 16);
  for (let length = readSome(chunk); length !== 0; length = readSome(chunk)) {
    if (length === null) await new Promise((resume) => setTimeout(resume, 2));
    else chunks.push(Buffer.from(chunk.subarray(0, length)));
  }
  return Buffer.concat(chunks).toString();
}
