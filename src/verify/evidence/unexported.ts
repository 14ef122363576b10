import type { Link } from "../../languages/imports.js";
import type { Code, Sides } from "../../model/versions.js";
import { dialectOf } from "./dialects.js";
import { wordsIn, type Names } from "./names.js";
import { seesPrivate } from "./rust-modules.js";
import { freeFunctionsOf, type Reach } from "./unimported.js";

/** CommonJS, `export =`, ambient declarations and `export *` can each offer names that no list shows. */
const OPEN_SCRIPT = /\bexports\s*[.[=,]|\bexport\s*(=|\*|declare\b|import\b|type\s*\*)|\bdefine\(/;
const OPEN_PYTHON = /import\s+\*|__getattr__|globals\(\)|sys\.modules|exec\(/;

const scriptWithholds = ({ name, home }: Reach): boolean =>
  !home.outline.facts.exports.includes(name) && !OPEN_SCRIPT.test(home.text);

/** A package may also hold a module of that name which heal does not list. */
const pythonWithholds = ({ name, home }: Reach): boolean =>
  !home.path.endsWith("__init__.py") &&
  !name.startsWith("__") &&
  !OPEN_PYTHON.test(home.text) &&
  !wordsIn(home.text).includes(name);

const rustWithholds = ({ name, file, home }: Reach): boolean =>
  freeFunctionsOf(home).includes(name) &&
  !home.outline.facts.exports.includes(name) &&
  !home.outline.lexemes.some(({ text, kind }) => text === name && kind === "imported") &&
  !seesPrivate(file.path, home.path);

const WITHHOLDS = { script: scriptWithholds, python: pythonWithholds, rust: rustWithholds };

/** The functions that a file calls through a module's name: `pricing.total(…)`, `pricing::total(…)`. */
const calledThrough = ({ outline }: Code, local: string): string[] =>
  outline.facts.functions.flatMap(({ calls }) =>
    calls.filter(({ receiver }) => receiver === local).map(({ name }) => name),
  );

function takenBy(file: Code, home: Code, { names }: Link): string[] {
  // A local may hide the module's name, so only the module's own functions are taken to be meant.
  const through = (local: string): string[] =>
    calledThrough(file, local).filter((name) => freeFunctionsOf(home).includes(name));
  return names.flatMap(([there, local]) => (there === "*" ? through(local) : [there]));
}

async function reachesFrom(file: Code, names: Names): Promise<Reach[]> {
  const reaches: Reach[] = [];
  for (const imported of file.outline.facts.imports.filter(({ kind }) => kind !== "type")) {
    for (const link of await names.linksOf(file, imported)) {
      const home = await names.read(link.target);
      if (home?.measured)
        reaches.push(...takenBy(file, home, link).map((name) => ({ name, file, line: imported.line, home })));
    }
  }
  return reaches;
}

function isWithheld(reach: Reach): boolean {
  const { name, file, home } = reach;
  const dialect = dialectOf(home.path);
  if (dialect === undefined || home.outline.errorLines.length > 0 || !/^[\w$]+$/.test(name)) return false;
  // A package's name or a path alias may lead to a build, and not to the source that heal found.
  const isRelative = file.outline.facts.imports.some(
    ({ line, specifier }) => line === reach.line && specifier.startsWith("."),
  );
  return (dialect !== "script" || isRelative) && WITHHOLDS[dialect](reach);
}

/** New imports of a name from a file of the repository that does not offer it. */
export async function unexportedUses(files: Sides<Code[]>, names: Sides<Names>): Promise<Reach[]> {
  const on = async (side: keyof Sides<unknown>): Promise<Reach[]> =>
    (await Promise.all(files[side].map((file) => reachesFrom(file, names[side])))).flat().filter(isWithheld);
  const known = new Set((await on("before")).map(({ name }) => name));
  return (await on("after")).filter(({ name }) => !known.has(name));
}
