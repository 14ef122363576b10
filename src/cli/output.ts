import { fstatSync, writeSync } from "node:fs";
import { codeOf } from "../model/error.js";
import type { Report } from "../model/finding.js";
import { listed } from "../model/words.js";
import { skippedText } from "../render/findings.js";
import { safeLines, screenOf, toJson, type Screen } from "../render/text.js";

// Output goes straight to the file descriptors: setting up process.stdout costs a hook several milliseconds.

const pause = new Int32Array(new SharedArrayBuffer(4));

/** The number of bytes written; all of them if the reader has gone, as after `heal status | head`. */
function writeSome(descriptor: 1 | 2, bytes: Buffer): number {
  try {
    return writeSync(descriptor, bytes);
  } catch (error) {
    const code = codeOf(error);
    if (code === "EPIPE" || descriptor === 2) return bytes.length;
    if (code !== "EAGAIN") throw error;
    Atomics.wait(pause, 0, 0, 2);
    return 0;
  }
}

export function write(descriptor: 1 | 2, text: string): void {
  // A Windows console takes UTF-8 only through Node's own stream.
  if (process.platform === "win32" && isTerminal(descriptor)) return void streamOf(descriptor).write(text);
  let bytes = Buffer.from(text);
  while (bytes.length > 0) bytes = bytes.subarray(writeSome(descriptor, bytes));
}

const streamOf = (descriptor: 1 | 2): NodeJS.WriteStream => (descriptor === 1 ? process.stdout : process.stderr);

export function isTerminal(descriptor: 1 | 2): boolean {
  return fstatSync(descriptor).isCharacterDevice() && streamOf(descriptor).isTTY === true;
}

/** Prints lines of a result. Text from the repository in them has been through `safe`. */
export function print(lines: string | readonly string[]): void {
  const text = typeof lines === "string" ? lines : lines.join("\n");
  if (text !== "") write(1, text.endsWith("\n") ? text : `${text}\n`);
}

export const printJson = (value: unknown): void => write(1, toJson(value));

/** Prints the result of a command that has `--json` and no other format. */
export function printResult<T>(
  value: T,
  json: boolean | undefined,
  render: (value: T, screen: Screen) => string[],
): void {
  if (json) printJson(value);
  else print(render(value, screen()));
}

export const warn = (message: string): void => write(2, `heal: ${safeLines(message)}\n`);

/** A comparison says nothing of what could not be measured, and its reader should know what that is. */
export function warnOfUnknowns({ skipped, notices }: Report): void {
  if (skipped.length > 0) warn(`not measured: ${listed(skipped.map(skippedText))}`);
  notices.forEach(warn);
}

export function screen(): Screen {
  const { NO_COLOR, FORCE_COLOR = "0", TERM, COLUMNS } = process.env;
  const terminal = isTerminal(1);
  const colour = !NO_COLOR && (FORCE_COLOR !== "0" || (terminal && TERM !== "dumb"));
  return screenOf(colour, (terminal && process.stdout.columns) || Number(COLUMNS) || Infinity);
}

/** Shows how far a long scan is, on a terminal only, and wipes the line when it is done. */
export function showProgress(): (done: number, total: number) => void {
  let due = Date.now() + 200;
  let shown = false;
  return (done, total) => {
    if (done === total && shown) write(2, "\r\x1b[K");
    if (done === total || Date.now() < due || !isTerminal(2)) return;
    write(2, `\r\x1b[Kmeasuring ${done} of ${total} files`);
    due = Date.now() + 80;
    shown = true;
  };
}
