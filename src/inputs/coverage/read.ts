import { closeSync, openSync, readSync } from "node:fs";
import type { ParsedReport } from "../../model/coverage.js";
import { messageOf } from "../../model/error.js";
import { insideCheckout } from "../files.js";
import { decodeAnySize } from "../text.js";
import { ReportDraft } from "./draft.js";
import { readGoProfile } from "./go-profile.js";
import { readLcov } from "./lcov.js";

const CHUNK_BYTES = 2 ** 20;
const MAX_LINE_LENGTH = 2 ** 20;

/** Where a chunk can end without splitting a character or a CRLF. UTF-16 has zeros, and is cut at the even size. */
function safeEnd(bytes: Buffer): number {
  if (bytes.length < CHUNK_BYTES || bytes.includes(0)) return bytes.length;
  return Math.max(bytes.lastIndexOf("\n"), bytes.lastIndexOf(">")) + 1 || bytes.length;
}

/** A report can be larger than any string, so it is decoded a piece at a time. */
function* chunksOf(file: number, report: ReportDraft): Generator<string> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let position = 0, length; (length = readSync(file, buffer, 0, CHUNK_BYTES, position)) > 0;) {
    const end = safeEnd(buffer.subarray(0, length));
    const content = decodeAnySize(buffer.subarray(0, end));
    if ("skipped" in content) return report.complain(`cannot be read: ${content.skipped}`);
    yield position === 0 ? content.text.trimStart() : content.text;
    position += end;
  }
}

function* linesOf(chunks: Iterable<string>): Generator<string> {
  let rest = "";
  for (const chunk of chunks) {
    const lines = (rest + chunk).split("\n");
    rest = lines.pop()!.slice(0, MAX_LINE_LENGTH);
    yield* lines;
  }
  yield rest;
}

/** The format is told from the content: tools let a report have any name. */
async function readByFormat(chunks: () => Generator<string>, report: ReportDraft): Promise<void> {
  const [start = ""] = chunks();
  if (start.startsWith("<")) return (await import("./xml.js")).readXml(chunks(), report);
  if (/^mode:\s*\w/.test(start)) return readGoProfile(linesOf(chunks()), report);
  if (/^\s*(SF|TN):/m.test(start)) return readLcov(linesOf(chunks()), report);
  if (start === "") return report.complain("is empty; run the tests with coverage again");
  report.complain("is not lcov (it has no SF: line), a Go cover profile, Cobertura XML or JaCoCo XML");
}

/** Never throws for a bad report: what could be read is returned, with the problem. */
export async function readReport(root: string, path: string): Promise<ParsedReport> {
  const report = new ReportDraft();
  let file: number | undefined;
  try {
    file = openSync(insideCheckout(root, path), "r");
    await readByFormat(() => chunksOf(file!, report), report);
  } catch (error) {
    report.complain(`cannot be read (${messageOf(error).split(",")[0]})`);
  } finally {
    if (file !== undefined) closeSync(file);
  }
  return report.finish();
}
