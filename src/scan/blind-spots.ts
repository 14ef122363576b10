// Code that only its path keeps out of the list. A scan notes where it lies; only those who tell the user read it.
import { CONFIG_FILE } from "../inputs/config.js";
import { matcherOf } from "../inputs/patterns.js";
import { machineMade } from "../languages/generated.js";
import { conventionalRole, isInstalled, isTestFolder } from "../languages/roles.js";
import { append, groupBy, obtain, once, sum } from "../model/collections.js";
import { extensionOf, folderOf, foldersAbove } from "../model/paths.js";
import type { Derivation, Project, ProjectFile, TreeEntry } from "../model/project.js";
import type { Role, Settings } from "../model/settings.js";
import { count } from "../model/words.js";
import { Contents } from "./contents.js";
import type { Session } from "./session.js";
import { worktreeOf } from "./tree.js";

/** A folder whose name gave its source files their role. */
export interface LeftOut {
  folder: string;
  role: Role;
  files: TreeEntry[];
  /** Their commits, less each file's first, as a share of the same for production code; 0 if they are few. */
  churn: number;
}

/** Fewer edits than this make no folder busy. */
const FEW_EDITS = 15;

/** A part counts from this share of the production code's lines, or of its edits. */
const SHARE = 0.2;
const LINES = { busy: 200, large: 2_000, always: 20_000 };

/** The outermost folder that would give any source file in it this role. */
function folderGiving(role: Role, path: string): string | null {
  const probe = `x.${extensionOf(path)}`;
  return (
    foldersAbove(path).findLast((folder) => folder !== "" && conventionalRole(`${folder}/${probe}`) === role) ?? null
  );
}

/** Tests are no surprise. The sources of a package that is only called `test` or `testing` are. */
function isPackageSource({ path, workspace }: ProjectFile): boolean {
  const own = path.slice(workspace.length + 1);
  return workspace !== "" && own.startsWith("src/") && conventionalRole(own) === "production";
}

function candidates({ files, workspaces }: Project): Map<string, ProjectFile[]> {
  const testPackages = new Set(workspaces.filter(isTestFolder));
  const [folders, parts] = [new Map<string, string | null>(), new Map<string, ProjectFile[]>()];
  for (const file of files) {
    const { path, role, language, workspace } = file;
    if (language === null || role === "production" || role === "generated") continue;
    if (role === "test") {
      if (testPackages.has(workspace) && isPackageSource(file)) append(parts, `${workspace}/src`, file);
      continue;
    }
    const folder = obtain(folders, `${role} ${language} ${folderOf(path)}`, () => folderGiving(role, path));
    if (folder !== null) append(parts, folder, file);
  }
  return parts;
}

/** Reads no file, since the hook does it too. A role that the config gives is meant, and is not listed. */
export function leftOutOf(project: Project): LeftOut[] {
  const { config, history, code } = project;
  const declared = once(() =>
    matcherOf([...Object.values(config.project.roles).flat(), ...config.features.test.test_paths]),
  );
  const editsTo = (files: readonly TreeEntry[]): number =>
    sum(files.map(({ path }) => Math.max(0, history.countOf(path) - 1)));
  const production = once(() => Math.max(1, editsTo(code)));
  return [...candidates(project)].flatMap(([folder, all]) => {
    const { role } = all[0]!;
    if (isInstalled(folder, role, (path) => !!project.file(path))) return [];
    const files = all.filter(({ path }) => !declared()(path)).map(({ path, blob }) => ({ path, blob }));
    const edits = editsTo(files);
    return files.length > 0 ? { folder, role, files, churn: edits < FEW_EDITS ? 0 : edits / production() } : [];
  });
}

/** Lines that are not blank. Generated code that says so has none. */
const WRITTEN_LINES: Derivation<number> = {
  kind: "written-lines",
  derive: (text, path) => (machineMade(text, path) ? 0 : text.split("\n").filter((line) => line.trim() !== "").length),
};

/** The pattern, in gitignore syntax, for this folder and no other. */
const patternOf = (folder: string): string => `/${folder.replace(/[\\*?[\]]/g, "\\$&")}/`;

const NOUNS: Partial<Record<Role, string>> = { example: "examples", test: "tests", vendored: "vendored code" };

type Sized = LeftOut & { lines: number };

const MOST_NAMED = 3;

function noticeOf(spots: readonly Sized[], { configFile }: Settings): string {
  const named = spots.slice(0, MOST_NAMED);
  const what = named.map(
    ({ folder, role, lines, churn }) =>
      `${folder}/ (${count(lines, "line")}${churn >= SHARE ? ", often changed" : ""}, taken for ${NOUNS[role] ?? role})`,
  );
  const setting = (key: string, own: readonly Sized[]): string =>
    `${key} = [${own.map(({ folder }) => JSON.stringify(patternOf(folder))).join(", ")}]`;
  const meant = [...groupBy(named, ({ role }) => role)].map(([role, own]) => setting(role, own)).join(" and ");
  const more = spots.length > named.length ? ` and ${spots.length - named.length} more` : "";
  return (
    `not measured: ${what.join(", ")}${more}. Under [project.roles] in ${configFile ?? CONFIG_FILE}, ` +
    `${setting("production", named)} brings that in, and ${meant} says it is meant`
  );
}

/** One notice for all the parts that are large or busy beside this many production lines; none if there is none. */
export async function blindSpotNotices(
  session: Session,
  parts: readonly LeftOut[],
  productionLines: number,
): Promise<string[]> {
  if (parts.length === 0) return [];
  const contents = new Contents(session, worktreeOf(session).uncommitted);
  const sizes = await contents.derive(
    parts.flatMap(({ files }) => files),
    WRITTEN_LINES,
  );
  const large = Math.min(LINES.always, Math.max(LINES.large, SHARE * productionLines));
  const spots = parts
    .map((part) => ({ ...part, lines: sum(part.files.map(({ path }) => sizes.get(path) ?? 0)) }))
    .filter(({ lines, churn }) => lines >= (churn >= SHARE ? LINES.busy : large))
    .sort((a, b) => b.lines - a.lines);
  return spots.length > 0 ? [noticeOf(spots, session.settings)] : [];
}

/** The same for a whole project. */
export const blindSpotsOf = (session: Session, project: Project): Promise<string[]> =>
  blindSpotNotices(session, leftOutOf(project), sum(project.code.map(({ digest }) => digest.codeLines)));
