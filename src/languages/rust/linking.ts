import { posix } from "node:path";
import { someOf } from "../../model/collections.js";
import type { Import } from "../../model/facts.js";
import type { Linking, Reach, TreeReader } from "../../model/linking.js";
import { folderOf, isWithin, nameOf } from "../../model/paths.js";
import { freeFunctionsOf, sourceAt, type Code } from "../../model/versions.js";
import { moduleNameOf } from "../imports.js";
import { CRATE_ROOT } from "./imports.js";

/** The folder that holds a module's children. */
const folderFor = (path: string): string =>
  CRATE_ROOT.test(path) || nameOf(path) === "mod.rs" ? folderOf(path) : path.replace(/\.rs$/, "");

/** A private item is seen in its own module and in those below it. */
const seesPrivate = (user: string, home: string): boolean => user === home || isWithin(user, folderFor(home));

const hasRun = ({ outline: { lexemes } }: Code, ...words: string[]): boolean =>
  lexemes.some((_, at) => words.every((word, offset) => lexemes[at + offset]?.text === word));

const declaresModule = (file: Code, stem: string): boolean =>
  file.text.includes("automod") ||
  file.text.includes(`${stem}.rs"`) ||
  hasRun(file, "mod", stem) ||
  hasRun(file, "mod", `r#${stem}`);

/** New files that the change reaches into by their module's name, and that no `mod` makes part of a crate. */
async function undeclaredModules(before: Code[], after: Code[], tree: TreeReader): Promise<string[]> {
  const isReached = (file: Code): boolean =>
    after.some((user) => user !== file && hasRun(user, moduleNameOf(file.path), "::"));
  const added = after.filter((file) => !sourceAt(before, file.path) && !CRATE_ROOT.test(file.path));
  const reached = added.filter(isReached);
  if (reached.length === 0) return [];
  const parents = await tree.mentioning(["automod", ...reached.map(({ path }) => moduleNameOf(path))]);
  return reached
    .filter(({ path }) => !parents.some((parent) => declaresModule(parent, moduleNameOf(path))))
    .map(
      ({ path }) =>
        `${path} is used, but is not part of the crate. Declare it in its parent module: mod ${moduleNameOf(path)};`,
    );
}

/** Whether other crates can name the module: it is a library's root, or `pub mod` leads to it from one. */
async function isPublicModule(path: string, tree: TreeReader): Promise<boolean> {
  if (CRATE_ROOT.test(path)) return nameOf(path) === "lib.rs";
  const folder = folderOf(folderFor(path));
  if (folder === "") return false;
  return someOf([`${folder}/lib.rs`, `${folder}/mod.rs`, `${folder}.rs`], async (outer) => {
    const parent = await tree.read(outer);
    return parent !== undefined && hasRun(parent, "pub", "mod", moduleNameOf(path)) && isPublicModule(outer, tree);
  });
}

const isPub = (file: Code, name: string): boolean =>
  file.outline.facts.exports.includes(name) &&
  [[], ["async"], ["const"], ["unsafe"]].some((modifiers) => hasRun(file, "pub", ...modifiers, "fn", name));

/** The functions of a library's interface that are still there, and that other crates can no longer call. */
async function hiddenFunctions(before: Code[], after: Code[], tree: TreeReader): Promise<string[]> {
  const hidden: string[] = [];
  for (const file of after) {
    const earlier = sourceAt(before, file.path);
    if (!earlier || !(await isPublicModule(file.path, tree))) continue;
    const lost = freeFunctionsOf(file).filter((name) => isPub(earlier, name) && !isPub(file, name));
    hidden.push(
      ...lost.map(
        (name) =>
          `${name} in ${file.path} is no longer pub, and other crates may call it. Restore that, or narrow it in a change of its own.`,
      ),
    );
  }
  return hidden;
}

/** An attribute or an inline module can put a module's file anywhere. */
function placeOf({ path, text }: Code, { specifier, kind }: Import): string | null {
  if (kind !== "module" || /\bpath\s*=\s*"|^[ \t]+(pub\S* )?mod \w+;/m.test(text)) return null;
  return posix.join(path.replace(/(^|\/)(lib|main|mod)\.rs$|\.rs$/, ""), specifier);
}

const withholds = ({ name, file, home }: Reach): boolean =>
  freeFunctionsOf(home).includes(name) &&
  !home.outline.facts.exports.includes(name) &&
  !home.outline.lexemes.some(({ text, kind }) => text === name && kind === "imported") &&
  !seesPrivate(file.path, home.path);

export const linking: Linking = {
  placeOf,
  withholds,
  // In a macro's row of tokens, a variable cannot be told from a function that is handed on.
  afterUse: ["("],
  sharesScope: (_, home) => home.text.includes("builtins"),
  seesPrivate,
  faults: async (...change) => [...(await undeclaredModules(...change)), ...(await hiddenFunctions(...change))],
};
