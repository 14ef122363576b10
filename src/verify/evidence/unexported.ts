import type { Link } from "../../languages/imports.js";
import type { Reach } from "../../model/linking.js";
import { freeFunctionsOf, type Code, type Sides } from "../../model/versions.js";
import type { Names } from "./names.js";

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
  const { errorLines, linking } = reach.home.outline;
  return errorLines.length === 0 && /^[\w$]+$/.test(reach.name) && linking?.withholds(reach) === true;
}

/** New imports of a name from a file of the repository that does not offer it. */
export async function unexportedUses(files: Sides<Code[]>, names: Sides<Names>): Promise<Reach[]> {
  const on = async (side: keyof Sides<unknown>): Promise<Reach[]> =>
    (await Promise.all(files[side].map((file) => reachesFrom(file, names[side])))).flat().filter(isWithheld);
  const known = new Set((await on("before")).map(({ name }) => name));
  return (await on("after")).filter(({ name }) => !known.has(name));
}
