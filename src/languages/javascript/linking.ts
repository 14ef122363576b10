import { posix } from "node:path";
import type { Import } from "../../model/facts.js";
import type { Linking, Reach } from "../../model/linking.js";
import { folderOf } from "../../model/paths.js";
import type { Code } from "../../model/versions.js";

function placeOf({ path }: Code, { specifier }: Import): string | null {
  if (!/^\.\.?\//.test(specifier)) return null;
  return posix.join(folderOf(path), specifier.replace(/(\.[cm]?[jt]sx?|\/)?([?#].*)?$/, ""));
}

/** CommonJS, `export =`, ambient declarations and `export *` can each offer names that no list shows. */
const OPEN_SCRIPT = /\bexports\s*[.[=,]|\bexport\s*(=|\*|declare\b|import\b|type\s*\*)|\bdefine\(/;

function withholds({ name, file, line, home }: Reach): boolean {
  // A package's name or a path alias may lead to a build, and not to the source that heal found.
  const isRelative = file.outline.facts.imports.some((each) => each.line === line && each.specifier.startsWith("."));
  return isRelative && !home.outline.facts.exports.includes(name) && !OPEN_SCRIPT.test(home.text);
}

const SETS_GLOBALS =
  /\b(globalThis|global|window|self|builtins)\s*(\.\s*\w+|\[[^\]\n]+\])\s*=[^=]|assign\((global|window)/;

const isModule = ({ outline: { facts } }: Code): boolean => facts.imports.length + facts.exports.length > 0;

export const linking: Linking = {
  placeOf,
  withholds,
  // Scripts that import and export nothing share one scope.
  sharesScope: (file, home) => !(isModule(file) || isModule(home)) || SETS_GLOBALS.test(home.text),
  autoImports: /(^|\/)((nuxt|nitro|wxt)\.config\.\w+|auto-imports?\.d\.ts)$/,
};
