// Whether a change added debt of its own, or only a little to old debt, or only moved some.
import { blobAt } from "../inputs/git/tree.js";
import type { Scores } from "../model/attempt.js";
import { functionOf, type Change, type EditedFile } from "../model/change.js";
import { sum } from "../model/collections.js";
import type { Creep } from "../model/comparison.js";
import { locationsOf, type Finding, type Location, type Measurement } from "../model/finding.js";
import { restsOnHistory } from "../model/observer.js";
import { observerOf, type Scan } from "../model/scan.js";
import { laddersUnder } from "../rank/findings.js";
import { Contents } from "../scan/contents.js";
import type { Session } from "../scan/session.js";
import { pairFunctions } from "./functions.js";

/** Real growth is a fifth more, held between so many times the scale's lower floor. */
const [SHARE, LEAST, MOST] = [0.2, 1.5, 2];

/** How many times over the step from `then` to the finding's scores is real growth, on the scale where it is largest. */
export function stepsGrown(scan: Scan, finding: Finding, then: Scores, now = finding.scores): number {
  const steps = laddersUnder(finding, observerOf(scan, finding), scan.project, scan.thresholds).map(
    ({ scale, ladder }) => {
      const [earlier, floor] = [then[scale] ?? 0, Math.max(1, ladder.floors.ok)];
      return ((now[scale] ?? 0) - earlier) / Math.min(MOST * floor, Math.max(LEAST * floor, SHARE * earlier));
    },
  );
  return Math.max(0, ...steps);
}

/** The scores that a new or worse finding had, even where they were too low for a scan to keep. */
export function scoresBefore(change: Change, finding: Finding): Scores | undefined {
  const { measureFunction } = observerOf(change.after, finding);
  const fn = measureFunction && functionOf(change.functions().after, finding);
  const earlier = fn && change.functions().previous.get(fn);
  return earlier ? measureFunction(earlier.file.path, earlier.unit).scores : change.earlier(finding)?.scores;
}

/** Whether a new or worse finding is the change's own doing. */
export function isOwnDebt(change: Change, finding: Finding): boolean {
  const observer = observerOf(change.after, finding);
  if (restsOnHistory(observer) || observer.compare?.isInherited?.(finding, change)) return false;
  const earlier = scoresBefore(change, finding);
  // A metric with fixed thresholds moves in steps that all count.
  return !earlier || !observer.scales || stepsGrown(change.after, finding, earlier) >= 1;
}

/** Its value at the calibration's commit, in the same file under whatever name that had. */
async function calibrated(session: Session, { after }: Change, finding: Finding): Promise<Measurement | undefined> {
  const { project, settings } = after;
  const [commit, file] = [settings.calibration?.commit, project.codeFile(finding.location.file)];
  const { measureFunction } = observerOf(after, finding);
  if (!commit || !file || !measureFunction) return undefined;
  const blob = blobAt(session.repository, commit, file.path, project.history.currentPath);
  // Its own reader, so that a version that cannot be read is not listed as skipped.
  const measured = blob
    ? (await new Contents(session, new Map()).measure([{ path: file.path, blob }], "code")).get(file.path)
    : undefined;
  if (!measured) return undefined;
  const { after: present, previous } = pairFunctions(
    { before: [{ path: file.path, ...measured }], after: [file] },
    (path) => path,
  );
  const earlier = previous.get(functionOf(present, finding)!);
  return earlier && measureFunction(file.path, earlier.unit);
}

/** Those of the findings that small steps have taken well past their value at the calibration's commit. */
export async function creepIn(session: Session, change: Change, findings: readonly Finding[]): Promise<Creep[]> {
  const found: Creep[] = [];
  for (const finding of findings) {
    const then = await calibrated(session, change, finding);
    if (then && stepsGrown(change.after, finding, then.scores) >= 1)
      found.push({ id: finding.id, values: then.values, scores: then.scores });
  }
  return found;
}

function addedWithin(files: readonly EditedFile[], place: Location): Location[] {
  const edits = files.find(({ after }) => after?.file.path === place.file)?.edits ?? [];
  return edits
    .map(({ newLine, added }) => ({
      ...place,
      line: Math.max(newLine, place.line),
      end_line: Math.min(newLine + added.length - 1, place.end_line),
    }))
    .filter(({ line, end_line }) => line <= end_line);
}

/** The runs of lines that the change added to a finding, which is put at the place with most: the new copy, not its original. */
export async function whereAdded<T extends Finding>(
  change: Change,
  finding: T,
): Promise<{ finding: T; added: Location[] }> {
  const files = await change.files();
  const places = observerOf(change.after, finding).peers ? locationsOf(finding) : [finding.location];
  const sizeOf = (place: Location): number =>
    sum(addedWithin(files, place).map(({ line, end_line }) => end_line - line + 1)) +
    Number(change.edited.has(place.file));
  const location = places.reduce((most, place) => (sizeOf(place) > sizeOf(most) ? place : most));
  const related = locationsOf(finding).filter((other) => other !== location);
  return { finding: { ...finding, location, related }, added: addedWithin(files, location) };
}
