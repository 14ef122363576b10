import { malformed, type ReportDraft } from "./draft.js";
import { isLineNumber } from "./probes.js";

const BLOCK = /^(.+):((\d+)\.\d+,(\d+)\.\d+)\s+(\d{1,6})\s+(\d+)$/;

function addBlock(line: string, report: ReportDraft): boolean {
  const [, path, span, first, last, statements, count] = BLOCK.exec(line) ?? [];
  if (!path || !isLineNumber(Number(first)) || !isLineNumber(Number(last))) return false;
  report.entry(path).add(`${span}*${statements}`, Number(count) > 0);
  return true;
}

/** A block is listed once for each package whose tests were run with `-coverpkg`; joined profiles repeat `mode:`. */
export function readGoProfile(lines: Iterable<string>, report: ReportDraft): void {
  report.format = "Go cover profile";
  let number = 0;
  for (const written of lines) {
    const line = written.trim();
    number++;
    if (line === "" || line.startsWith("mode:") || addBlock(line, report)) continue;
    report.complain(malformed(number, line, "that block is left out. If it was cut short, write it again"));
  }
}
