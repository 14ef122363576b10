import { hasGrammar } from "../languages/index.js";
import type { Change, EditedFile, FileText } from "../model/change.js";
import { byText, once } from "../model/collections.js";
import { editsBetween } from "../model/line-diff.js";
import type { CodeFile, ProjectFile } from "../model/project.js";
import type { Scan } from "../model/scan.js";
import { bothSides } from "../model/versions.js";
import { editedPaths } from "../scan/focus.js";
import { renamesBetween } from "../scan/renames.js";
import { followFindings } from "./findings.js";
import { originFinder, pairFunctions } from "./functions.js";

const isWritten = (file: ProjectFile | undefined): boolean =>
  !file || !(file.role === "generated" || file.role === "vendored" || (file.role === "docs" && file.language === null));

/** Both sides are read at once, since each read starts git. */
async function editedFiles({
  before,
  after,
  edited,
  newPath,
  oldPath,
}: Pick<Change, "before" | "after" | "edited" | "newPath" | "oldPath">): Promise<EditedFile[]> {
  const pairs = [...new Set([...edited].map(newPath))]
    .sort(byText)
    .map((path) => [before.project.file(oldPath(path)), after.project.file(path)] as const)
    .filter((pair) => pair.every(isWritten));
  const blobs = pairs.flat().flatMap((file) => (file ? { path: file.blob, blob: file.blob } : []));
  const texts = blobs.length > 0 ? await after.project.read(blobs, { quiet: true }) : new Map<string, string>();
  const textOf = (file: ProjectFile | undefined): FileText | null =>
    file ? { file, text: texts.get(file.blob)! } : null;
  return pairs
    .filter((pair) => pair.every((file) => !file || texts.has(file.blob)))
    .map(([old, now]) => ({ before: textOf(old), after: textOf(now) }))
    .map((sides) => ({ ...sides, edits: editsBetween(sides.before?.text ?? "", sides.after?.text ?? "") }));
}

/** What happened between two scans that share their settings and thresholds. */
export function changeBetween(before: Scan, after: Scan): Change {
  const edited = editedPaths(before.project, after.project);
  const renames = renamesBetween(before.project, after.project);
  const former = new Map([...renames].map(([old, now]) => [now, old]));
  const newPath = (path: string): string => renames.get(path) ?? path;
  const oldPath = (path: string): string => former.get(path) ?? path;
  const broken = after.report.partial.filter(
    (file) => before.project.codeFile(oldPath(file))?.digest.partial === false,
  );
  const editedCode = ({ project }: Scan): CodeFile[] => project.code.filter(({ path }) => edited.has(path));
  const functions = once(() => pairFunctions(bothSides({ before, after }, editedCode), newPath));
  const origins = once(() => originFinder(functions()));
  const known = { before, after, edited, newPath, oldPath, broken, functions };
  return {
    ...known,
    files: once(() => editedFiles(known)),
    originsOf: (later) => origins()(later),
    ...followFindings(known),
  };
}

/** The edited production files in which heal can see no function. */
export const withoutGrammar = ({ after, edited }: Change): string[] =>
  after.project.code.flatMap(({ path }) => (edited.has(path) && !hasGrammar(path) ? path : []));
