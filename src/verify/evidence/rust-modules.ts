import { folderOf, isWithin, nameOf } from "../../model/paths.js";
import { sourceAt, type Code, type FileVersion, type Sides } from "../../model/versions.js";
import { stemOf } from "./aliases.js";
import { dialectOf } from "./dialects.js";
import { someOf, type Names } from "./names.js";
import { freeFunctionsOf } from "./unimported.js";

/** Files that Cargo builds as crates of their own. */
const CRATE_ROOT = /(^|\/)(lib|main|build|(bin|tests|examples|benches)\/[^/]+)\.rs$/;

const isRust = ({ path }: FileVersion): boolean => dialectOf(path) === "rust";

/** The folder that holds a module's children. */
const folderFor = (path: string): string =>
  CRATE_ROOT.test(path) || nameOf(path) === "mod.rs" ? folderOf(path) : path.replace(/\.rs$/, "");

/** A private item is seen in its own module and in those below it. */
export const seesPrivate = (user: string, home: string): boolean => user === home || isWithin(user, folderFor(home));

const hasRun = ({ outline: { lexemes } }: Code, ...words: string[]): boolean =>
  lexemes.some((_, at) => words.every((word, offset) => lexemes[at + offset]?.text === word));

const declaresModule = (file: Code, stem: string): boolean =>
  file.text.includes("automod") ||
  file.text.includes(`${stem}.rs"`) ||
  hasRun(file, "mod", stem) ||
  hasRun(file, "mod", `r#${stem}`);

/** New files that the change reaches into by their module's name, and that no `mod` makes part of a crate. */
export async function undeclaredModules({ before, after }: Sides<Code[]>, names: Names): Promise<Code[]> {
  const isReached = (file: Code): boolean =>
    after.some((user) => user !== file && hasRun(user, stemOf(file.path), "::"));
  const added = after.filter((file) => isRust(file) && !sourceAt(before, file.path) && !CRATE_ROOT.test(file.path));
  const reached = added.filter(isReached);
  if (reached.length === 0) return [];
  const parents = await names.mentioning(["automod", ...reached.map(({ path }) => stemOf(path))]);
  return reached.filter(({ path }) => !parents.some((parent) => declaresModule(parent, stemOf(path))));
}

/** Whether other crates can name the module: it is a library's root, or `pub mod` leads to it from one. */
async function isPublicModule(path: string, names: Names): Promise<boolean> {
  if (CRATE_ROOT.test(path)) return nameOf(path) === "lib.rs";
  const folder = folderOf(folderFor(path));
  if (folder === "") return false;
  return someOf([`${folder}/lib.rs`, `${folder}/mod.rs`, `${folder}.rs`], async (outer) => {
    const parent = await names.read(outer);
    return parent !== undefined && hasRun(parent, "pub", "mod", stemOf(path)) && isPublicModule(outer, names);
  });
}

const isPub = (file: Code, name: string): boolean =>
  file.outline.facts.exports.includes(name) &&
  [[], ["async"], ["const"], ["unsafe"]].some((modifiers) => hasRun(file, "pub", ...modifiers, "fn", name));

/** The functions of a library's interface that are still there, and that other crates can no longer call. */
export async function hiddenFunctions(
  { before, after }: Sides<Code[]>,
  names: Names,
): Promise<{ name: string; file: Code }[]> {
  const hidden: { name: string; file: Code }[] = [];
  for (const file of after.filter(isRust)) {
    const earlier = sourceAt(before, file.path);
    if (!earlier || !(await isPublicModule(file.path, names))) continue;
    const lost = freeFunctionsOf(file).filter((name) => isPub(earlier, name) && !isPub(file, name));
    hidden.push(...lost.map((name) => ({ name, file })));
  }
  return hidden;
}
