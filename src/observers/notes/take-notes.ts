import { byText, groupBy } from "../../model/collections.js";
import type { Location } from "../../model/finding.js";
import { hashText } from "../../model/hash.js";
import type { Note, NoteReport } from "../../model/notes.js";
import { isInScope } from "../../model/paths.js";
import { perProject, type Project, type ProjectFile } from "../../model/project.js";
import { withoutValues } from "../../syntax/notes/credentials.js";
import { holdsSecret, secretValuesIn } from "../../syntax/notes/secrets.js";
import { atLine } from "../sections.js";
import type { Selection } from "./catalogue.js";
import { functionAt, sighted, withNoteFacts, type Detector, type FileWithFacts, type Remark } from "./detector.js";
import { maskSecrets } from "./mask.js";
import { isLiveSettings, isTestData } from "./scope.js";

const LONGEST_MESSAGE = 200;

function isReadBy({ reads }: Detector, file: ProjectFile): boolean {
  const isCode = file.language !== null;
  if (file.role === "test") return isCode && !isTestData(file.path) && (reads === "tests" || reads === "all code");
  return file.role === "production" && (isCode || (reads === "code and settings" && isLiveSettings(file)));
}

/** Production files can hold tests too, so each line is judged. */
function isAbout({ reads }: Detector, { file, line }: Remark): boolean {
  const isTest = file.role === "test" || file.facts.testSpans.some(([first, last]) => first <= line && line <= last);
  return reads === "all code" || isTest === (reads === "tests");
}

function isSilenced({ name, kind }: Detector, { file, line }: Remark): boolean {
  return file.facts.suppressions.some(
    ({ metrics, covers: [first, last], fault }) =>
      !fault &&
      first <= line &&
      line <= last &&
      (metrics.length === 0 || metrics.includes(name) || metrics.includes(kind)),
  );
}

const holdsTests = ({ role, facts }: FileWithFacts): boolean => role === "test" || facts.testSpans.length > 0;

async function remarksOf(detector: Detector, files: readonly FileWithFacts[], project: Project): Promise<Remark[]> {
  const read = files.filter((file) => isReadBy(detector, file) && (detector.reads !== "tests" || holdsTests(file)));
  const remarks = (await detector.observe?.(read, project)) ?? sighted(read, detector.name);
  const byPlace = groupBy(remarks, ({ file, line, message }) => `${file.path}\0${line}\0${message}`);
  return [...byPlace.values()]
    .map(([first]) => first!)
    .filter((remark) => isAbout(detector, remark))
    .sort((a, b) => byText(a.file.path, b.file.path) || a.line - b.line);
}

/** Read anew at each run, since the cache holds no secret. */
const secretValues = perProject(async (project): Promise<string[]> => {
  const files = project.files.filter(
    (file) => file.role === "production" && (file.language !== null || isLiveSettings(file)),
  );
  const holds = await project.derive(files, holdsSecret);
  const holders = files.filter(({ path }) => holds.get(path));
  const texts = await project.read(holders, { quiet: true });
  return [...new Set([...texts.values()].flatMap(secretValuesIn))];
});

/** A reported secret has a digit or is long. Text without such a word needs no search of the repository. */
const mayQuoteSecret = (text: string): boolean =>
  text.split(/\s+/).some((word) => word.length >= (/\d/.test(word) ? 8 : 20));

const textsOf = ({ message, symbol, file, line, related = [] }: Remark): string[] => [
  message,
  symbol ?? functionAt(file.facts, line)?.symbol ?? "",
  ...related.map((place) => place.symbol ?? ""),
];

type Mask = (text: string) => string;

/** A comment or a test's title can repeat a secret from any file, with nothing around it to show what it is. */
async function maskFor(project: Project, remarks: readonly Remark[]): Promise<Mask> {
  const values = remarks.some((remark) => textsOf(remark).some(mayQuoteSecret)) ? await secretValues(project) : [];
  return (text) => maskSecrets(withoutValues(text, values));
}

/** `taken` numbers the notes that share a function, so that no id holds a line. */
function noteOf({ name, kind }: Detector, remark: Remark, taken: Map<string, number>, mask: Mask): Note {
  const { file, line, related = [], confidence = null, reasons = [] } = remark;
  const symbol = remark.symbol ?? functionAt(file.facts, line)?.symbol;
  const place = `${file.path}\0${symbol}`;
  taken.set(place, (taken.get(place) ?? 0) + 1);
  const message = mask(remark.message);
  const masked = (at: Location): Location => ({ ...at, symbol: at.symbol && mask(at.symbol) });
  return {
    id: `${name}-${hashText(`${place}\0${taken.get(place)}`).slice(0, 12)}`,
    kind,
    detector: name,
    message: message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE - 1)}…` : message,
    location: masked(atLine(file.path, line, symbol)),
    related: related.map(masked),
    confidence,
    reasons,
  };
}

function notesOf(detector: Detector, remarks: readonly Remark[], mask: Mask): Note[] {
  const taken = new Map<string, number>();
  return remarks
    .map((remark) => ({ remark, note: noteOf(detector, remark, taken, mask) }))
    .filter(({ remark }) => !isSilenced(detector, remark))
    .sort((a, b) => (b.remark.weight ?? 0) - (a.remark.weight ?? 0))
    .map(({ note }) => note);
}

function skippedOf(wanted: readonly ProjectFile[], files: readonly FileWithFacts[]): NoteReport["skipped"] {
  const reasons = new Map(files.map(({ path, facts }) => [path, facts.skipped]));
  return wanted.flatMap(({ path }) => {
    const reason = reasons.has(path) ? reasons.get(path) : "binary, too large or unreadable";
    return reason ? [{ file: path, reason }] : [];
  });
}

/** The notes on the files under some paths; with none, on every file. */
export async function takeNotes(
  project: Project,
  { run, held }: Selection,
  paths: readonly string[],
): Promise<NoteReport> {
  const inScope = project.files.filter(({ path }) => isInScope(path, paths));
  const wanted = inScope.filter((file) => run.some((detector) => isReadBy(detector, file)));
  const files = await withNoteFacts(project, wanted);
  const report: NoteReport = {
    version: 1,
    files: files.length,
    detectors: [],
    not_run: held.map(({ name }) => name),
    notes: [],
    silenced: 0,
    skipped: skippedOf(wanted, files),
  };
  for (const detector of run) {
    const { name, kind, why, remedy } = detector;
    const remarks = await remarksOf(detector, files, project);
    const notes = notesOf(detector, remarks, await maskFor(project, remarks));
    report.detectors.push({ name, kind, why, remedy, count: notes.length });
    report.notes = report.notes.concat(notes);
    report.silenced += remarks.length - notes.length;
  }
  return report;
}
