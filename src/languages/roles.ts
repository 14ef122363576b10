import { obtain } from "../model/collections.js";
import { extensionOf, folderOf, nameOf } from "../model/paths.js";
import type { Role } from "../model/settings.js";
import { parsedLanguageOf } from "./index.js";
import type { PathConventions } from "./language.js";

/** Each is tried on a whole folder name. The outermost folder that matches decides. */
const FOLDERS: [Role, RegExp][] = [
  [
    "vendored",
    /^(_?vendor(ed|s)?|node_modules|bower_components|(third|3rd)[-_]?party|site-packages|\.?venv|\.yarn|Pods)$/i,
  ],
  ["generated", /^(dist|_*generated_*|\.next|\.nuxt|\.svelte-kit|__snapshots__)$/i],
  [
    "test",
    /^(_*(tests?|specs?|mocks?|fixtures?)_*|testing|testdata|e2e|cypress|_*bench(es|marks?)?_*|fuzz|([\w-]+[-_])(tests?|e2e|benchmarks?|fixtures)(__)?|([\w-]+[-_])?test(s|ing)?[-_]?(utils?|helpers?|support|data|app|-d|-dts))$/i,
  ],
  ["example", /^_*(([\w-]+[-_])?(examples?|demos?|playground)|samples?|sandbox|tutorials?)_*$/i],
  ["docs", /^(docs?|documentation)$/i],
];

const DOC_EXTENSIONS = new Set(["md", "mdx", "markdown", "rst"]);
const GENERATED_FILE = /[.-](min|bundle)\.\w+$|[._](generated|gen)\.\w+$|\.lock$|-lock\.(json|yaml)$|^go\.sum$/;
const NO_CONVENTIONS: PathConventions = {};

/** Where a web application keeps its copies of other people's scripts. */
const SERVED_LIBRARIES = /(^|\/)(static|public|assets|wwwroot)\/((js|javascripts)\/)?(libs?|plugins|vendors)(\/|$)/;
/** The starter projects that an `npm create` package copies out. Each must stand alone. */
const STARTERS = /(^|\/)create-[\w-]+\/templates?(-[\w-]+)?(\/|$)/;
const SOURCE_ROOT = /^(src|lib|app|pkg|internal|cmd)$/;
/** Inside a source root these name a feature of the product: `internal/docs`, `src/sandbox`. */
const FEATURE = /^(docs?|documentation|sandbox|playground|tutorials?|specs?|dist|vendors)$/i;
/** A build tool compiles all of this source set into the product, whatever its files are called. */
const MAIN_SOURCES = /(^|\/)src\/main\//;

function roleOfSegment(name: string, { testFolder, vendoredFolder }: PathConventions): Role | undefined {
  if (vendoredFolder?.test(name)) return "vendored";
  return testFolder?.test(name) ? "test" : FOLDERS.find(([, pattern]) => pattern.test(name))?.[0];
}

function roleOfFolder(folder: string, conventions: PathConventions): Role | null {
  if (SERVED_LIBRARIES.test(folder)) return "vendored";
  if (STARTERS.test(folder)) return "example";
  const packages = conventions.packageRoot?.exec(`${folder}/`);
  const names = (packages ? folder.slice(0, packages.index + packages[0].length) : folder).split("/");
  const root = names.findIndex((name) => SOURCE_ROOT.test(name));
  const telling = names.filter((name, at) => root < 0 || at < root || !FEATURE.test(name));
  return telling.map((name) => roleOfSegment(name, conventions)).find(Boolean) ?? null;
}

function roleOfName(path: string, { testFile, generatedFile, packageRoot }: PathConventions): Role {
  const name = nameOf(path);
  if (GENERATED_FILE.test(name) || generatedFile?.test(name)) return "generated";
  if (testFile?.test(name) && !(packageRoot && MAIN_SOURCES.test(path))) return "test";
  return DOC_EXTENSIONS.has(extensionOf(name)) ? "docs" : "production";
}

const folderRoles = new Map<PathConventions, Map<string, Role | null>>();

/** The role that a path has by its language's conventions. */
export function conventionalRole(path: string): Role {
  const conventions = parsedLanguageOf(path)?.paths ?? NO_CONVENTIONS;
  const known = obtain(folderRoles, conventions, () => new Map<string, Role | null>());
  return obtain(known, folderOf(path), (folder) => roleOfFolder(folder, conventions)) ?? roleOfName(path, conventions);
}

/** Whether its name alone makes tests of the source files in it. */
export const isTestFolder = (folder: string): boolean => conventionalRole(`${folder}/x.ts`) === "test";

const INSTALLED = /(^|\/)(node_modules|bower_components|site-packages|\.?venv|\.yarn|Pods)$/;
const RECEIPTS = ["modules.txt", "autoload.php"];

/** What a package manager fills, or leaves a receipt in, is known to be other people's. */
export const isInstalled = (folder: string, role: Role, exists: (path: string) => boolean): boolean =>
  INSTALLED.test(folder) || (role === "vendored" && RECEIPTS.some((name) => exists(`${folder}/${name}`)));
