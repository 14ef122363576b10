import { obtain } from "../model/collections.js";
import { extensionOf, folderOf, nameOf } from "../model/paths.js";
import type { Role } from "../model/settings.js";
import { tableOf } from "./catalogue.js";
import type { PathConventions } from "./table.js";

/** Each is tried on a whole folder name. The outermost folder that matches decides. */
const FOLDERS: [Role, RegExp][] = [
  [
    "vendored",
    /^(_?vendor(ed|s)?|node_modules|bower_components|(third|3rd)[-_]?party|site-packages|\.?venv|\.yarn|Pods)$/i,
  ],
  ["generated", /^(dist|_*generated_*|\.next|\.nuxt|\.svelte-kit|__snapshots__)$/i],
  [
    "test",
    /^(_*(tests?|specs?|mocks?|fixtures?)_*|testing|testdata|e2e|cypress|_*bench(es|marks?)?_*|fuzz|([\w-]+[-_])tests?|tests?[-_](utils?|helpers?|support|data|d|dts))$/i,
  ],
  ["example", /^_*(examples?|samples?|demos?|playground|sandbox|tutorials?)$/i],
  ["docs", /^(docs?|documentation)$/i],
];

const DOC_EXTENSIONS = new Set(["md", "mdx", "markdown", "rst"]);
const GENERATED_FILE = /[.-](min|bundle)\.\w+$|[._](generated|gen)\.\w+$|\.lock$|-lock\.(json|yaml)$|^go\.sum$/;
const NO_CONVENTIONS: PathConventions = {};

function roleOfFolder(folder: string, { testFolder, packageRoot }: PathConventions): Role | null {
  const packages = packageRoot?.exec(`${folder}/`);
  for (const name of (packages ? folder.slice(0, packages.index + packages[0].length) : folder).split("/")) {
    const role = testFolder?.test(name) ? "test" : FOLDERS.find(([, pattern]) => pattern.test(name))?.[0];
    if (role) return role;
  }
  return null;
}

function roleOfName(name: string, { testFile, generatedFile }: PathConventions): Role {
  if (GENERATED_FILE.test(name) || generatedFile?.test(name)) return "generated";
  if (testFile?.test(name)) return "test";
  return DOC_EXTENSIONS.has(extensionOf(name)) ? "docs" : "production";
}

const folderRoles = new Map<PathConventions, Map<string, Role | null>>();

/** The role that a path has by its language's conventions. */
export function conventionalRole(path: string): Role {
  const conventions = tableOf(path)?.paths ?? NO_CONVENTIONS;
  const known = obtain(folderRoles, conventions, () => new Map<string, Role | null>());
  return (
    obtain(known, folderOf(path), (folder) => roleOfFolder(folder, conventions)) ??
    roleOfName(nameOf(path), conventions)
  );
}
