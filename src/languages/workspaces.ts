import { folderOf, nameOf } from "../model/paths.js";
import { ECOSYSTEMS } from "./index.js";
import type { WorkspaceList } from "./shared/layout.js";
import { UNPARSED_PACKAGE_FILE } from "./unparsed.js";

export const WORKSPACE_LISTS: Record<string, WorkspaceList> = Object.fromEntries(
  ECOSYSTEMS.flatMap(({ workspaceLists = {} }) => Object.entries(workspaceLists)),
);

/** The folder patterns in one of those files; null if it does not parse. */
export function workspacePatterns(text: string, path: string): string[] | null {
  try {
    return WORKSPACE_LISTS[path]!.read(text);
  } catch {
    return null;
  }
}

function segmentMatches(pattern: string, name: string): boolean {
  const [first = "", ...pieces] = pattern.split(/\*+/);
  const last = pieces.pop();
  if (last === undefined) return pattern === name;
  let at = name.startsWith(first) ? first.length : Infinity;
  for (const piece of pieces) at = name.includes(piece, at) ? name.indexOf(piece, at) + piece.length : Infinity;
  return at <= name.length - last.length && name.endsWith(last);
}

/** Follows every reading of `**` at once, so that no pattern takes more than one pass. */
function globMatches(pattern: string, folder: string): boolean {
  const names = folder.split("/");
  let reached = [0];
  for (const step of pattern.split("/").filter((part) => part !== "" && part !== ".")) {
    const first = reached[0] ?? Infinity;
    reached =
      step === "**"
        ? [...names.keys(), names.length].filter((at) => at >= first)
        : reached.filter((at) => at < names.length && segmentMatches(step, names[at]!)).map((at) => at + 1);
  }
  return reached.includes(names.length);
}

/** The folders that match a pattern, and no pattern that starts with "!". */
export function foldersMatching(patterns: readonly string[], folders: Iterable<string>): string[] {
  const matches = (folder: string, negated: boolean): boolean =>
    patterns.some((pattern) => pattern.startsWith("!") === negated && globMatches(pattern.slice(+negated), folder));
  return [...folders].filter((folder) => folder !== "" && matches(folder, false) && !matches(folder, true));
}

const PACKAGE_FILES = [...ECOSYSTEMS.flatMap(({ packageFile }) => packageFile ?? []), UNPARSED_PACKAGE_FILE];
const PACKAGE_FILE = new RegExp(`^(${PACKAGE_FILES.map(({ source }) => source).join("|")})$`);
const IN_CONTAINER = /^(packages|apps|libs|services|crates|modules|projects)\/[^/]+(?=\/)/;

/** The folder that a path shows to be a package's: it has a manifest or a `src`, or stands in `packages/`. */
function packageShownBy(path: string): string | undefined {
  if (PACKAGE_FILE.test(nameOf(path))) return folderOf(path);
  const source = path.indexOf("/src/");
  return source > 0 ? path.slice(0, source) : IN_CONTAINER.exec(path)?.[0];
}

/** The folders that tests may be run in, whether or not they are declared as workspaces. */
export function packageFolders(paths: readonly string[], workspaces: readonly string[]): Set<string> {
  return new Set(["", ...workspaces, ...paths.map((path) => packageShownBy(path) ?? "")]);
}
