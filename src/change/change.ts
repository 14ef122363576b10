import type { Change } from "../model/change.js";
import { once } from "../model/collections.js";
import { locationsOf, type Changes, type Finding } from "../model/finding.js";
import { editsBetween } from "../model/line-diff.js";
import type { CodeFile, Project } from "../model/project.js";
import { observerOf, type Scan } from "../model/scan.js";
import { bothSides } from "../model/versions.js";
import { editedPaths } from "../scan/focus.js";
import { renamesBetween } from "../scan/renames.js";
import { followFindings } from "./findings.js";
import { originFinder, pairFunctions } from "./functions.js";

async function textsIn(project: Project, paths: readonly string[]): Promise<Map<string, string>> {
  return project.read(
    paths.flatMap((path) => project.file(path) ?? []),
    { quiet: true },
  );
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
  const editsIn: Change["editsIn"] = async (paths) => {
    const [old, now] = [await textsIn(before.project, paths.map(oldPath)), await textsIn(after.project, paths)];
    return new Map(paths.map((path) => [path, editsBetween(old.get(oldPath(path)) ?? "", now.get(path) ?? "")]));
  };
  const files = { before, after, edited, newPath, oldPath, broken, functions };
  return { ...files, editsIn, originsOf: (later) => origins()(later), ...followFindings(files) };
}

/** Before the first commit, everything is new. */
export function allNew({ report }: Scan): Changes {
  return { new: report.findings.filter(({ accepted }) => !accepted), worse: [], improved: [], resolved: [] };
}

/** With each new or worse finding of several places at one that the change touched: a new copy, and not its original. */
export function atEditedPlaces({ findings, edited, after }: Change): Changes {
  const placed = <T extends Finding>(finding: T): T => {
    const all = locationsOf(finding);
    const location = observerOf(after, finding).peers ? all.find(({ file }) => edited.has(file)) : undefined;
    return location ? { ...finding, location, related: all.filter((other) => other !== location) } : finding;
  };
  return { ...findings, new: findings.new.map(placed), worse: findings.worse.map(placed) };
}
