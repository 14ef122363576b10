import { folderOf, nameOf } from "../../model/paths.js";

const MANIFEST =
  /^(package\.json|project\.json|deno\.jsonc?|pyproject\.toml|setup\.(py|cfg)|go\.mod|Cargo\.toml|pom\.xml|build\.(gradle(\.kts)?|sbt)|composer\.json|Gemfile|pubspec\.yaml|mix\.exs|Package\.swift|.+\.(csproj|fsproj|gemspec))$/;
const IN_CONTAINER = /^(packages|apps|libs|services|crates|modules|projects)\/[^/]+(?=\/)/;

/** A folder and those above it, nearest first, ending with the root. */
export function ancestorsOf(folder: string): string[] {
  return folder === "" ? [""] : [folder, ...ancestorsOf(folderOf(folder))];
}

/** The folder that a path shows to be a package's: it has a manifest or a `src`, or stands in `packages/`. */
function packageShownBy(path: string): string | undefined {
  if (MANIFEST.test(nameOf(path))) return folderOf(path);
  const source = path.indexOf("/src/");
  return source > 0 ? path.slice(0, source) : IN_CONTAINER.exec(path)?.[0];
}

/** The folders that tests may be run in, whether or not they are declared as workspaces. */
export function packageFolders(paths: readonly string[], workspaces: readonly string[]): Set<string> {
  return new Set(["", ...workspaces, ...paths.map((path) => packageShownBy(path) ?? "")]);
}

export function packageAround(path: string, packages: ReadonlySet<string>): string {
  return ancestorsOf(folderOf(path)).find((folder) => packages.has(folder)) ?? "";
}
