import type { Finding } from "../../model/finding.js";
import type { Excerpt } from "../../model/overview.js";
import type { Scan } from "../../model/scan.js";
import { maskerOf } from "../../observers/notes/mask.js";
import { functionView } from "../explain/function-view.js";
import { functionsIn, observerOf, unitOf } from "../explain/surroundings.js";

// These keep the page small enough to attach to a message.
const MAX_EXCERPTS = 500;
const MAX_CHARACTERS = 1_500_000;
const FUNCTION_LINES = 400;
const OTHER_LINES = 30;
const LINE_LENGTH = 200;

function shown(line: string): string {
  const trimmed = line.trimEnd();
  return trimmed.length > LINE_LENGTH ? `${trimmed.slice(0, LINE_LENGTH)}…` : trimmed;
}

export const hasSource = (scan: Scan, finding: Finding): boolean => !observerOf(scan, finding).wholeFile;

async function excerptOf(scan: Scan, finding: Finding, text: string, mask: (line: string) => string): Promise<Excerpt> {
  const { file, line, end_line } = finding.location;
  const functions = observerOf(scan, finding).peers ? [] : await functionsIn(scan.project, file);
  const unit = unitOf(finding, functions);
  const all = text.split("\n", end_line).slice(line - 1);
  // Masked before it is cut: half a secret would not be recognised.
  const lines = all
    .slice(0, unit ? FUNCTION_LINES : OTHER_LINES)
    .map(mask)
    .map(shown);
  const points = unit ? functionView(unit, functions).points : [];
  return { lines, omitted: all.length - lines.length, points: points.filter((one) => one.line < line + lines.length) };
}

/** The source of the findings at the head of the queue, for as long as there is room. */
export async function excerptsOf(scan: Scan): Promise<Map<Finding, Excerpt>> {
  const { project, report } = scan;
  const wanted = report.findings.filter((finding) => hasSource(scan, finding)).slice(0, MAX_EXCERPTS);
  const paths = [...new Set(wanted.map(({ location }) => location.file))];
  const entries = paths.flatMap((path) => project.file(path) ?? []);
  const texts = await project.read(entries, { quiet: true });
  const maskers = new Map([...texts].map(([path, text]) => [path, maskerOf(text)]));
  const excerpts = new Map<Finding, Excerpt>();
  let room = MAX_CHARACTERS;
  for (const finding of wanted.filter(({ location }) => texts.has(location.file))) {
    const { file } = finding.location;
    const excerpt = await excerptOf(scan, finding, texts.get(file)!, maskers.get(file)!);
    room -= JSON.stringify(excerpt).length;
    if (room < 0) break;
    excerpts.set(finding, excerpt);
  }
  return excerpts;
}
