import type { Finding, Location } from "../../model/finding.js";
import type { Excerpt, QueueItem } from "../../model/overview.js";
import { observerOf, type Scan } from "../../model/scan.js";
import { maskerOf, maskSecrets } from "../../observers/notes/mask.js";
import { matchAcceptances } from "../../rank/acceptances.js";
import { functionViewOf, positionsOf } from "../explain/context.js";

/** A callback is named after the text beside it, which can be anything. */
const masked = (place: Location): Location => ({ ...place, symbol: place.symbol && maskSecrets(place.symbol) });

export function queueOf(scan: Scan, excerpts: ReadonlyMap<Finding, Excerpt>): QueueItem[] {
  const { project, report, settings } = scan;
  const acceptances = matchAcceptances(settings.acceptances, report.findings, project);
  return report.findings.map((finding) => {
    const { id, family, metric, severity, hotspot, tier, accepted, debt, commits, regressed, reopened } = finding;
    const placed = positionsOf(scan, finding, observerOf(scan, finding));
    return {
      ...{ id, family, metric, severity, hotspot, tier, accepted, debt, commits, regressed, reopened },
      summary: maskSecrets(finding.summary),
      location: masked(finding.location),
      related: finding.related.map(masked),
      acceptance: acceptances.get(finding)?.reason ?? null,
      ladders: placed.map(({ scale, value, steps, max_severity }) => ({ scale, value, steps, max_severity })),
      excerpt: excerpts.get(finding) ?? null,
    };
  });
}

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
  const { line, end_line } = finding.location;
  const unit = await functionViewOf(scan, finding);
  const all = text.split("\n", end_line).slice(line - 1);
  // Masked before it is cut: half a secret would not be recognised.
  const lines = all
    .slice(0, unit ? FUNCTION_LINES : OTHER_LINES)
    .map(mask)
    .map(shown);
  const points = unit?.points ?? [];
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
