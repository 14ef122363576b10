// The comparison of behaviour, on the files of a change.
import { languageOf } from "../../languages/index.js";
import type { Change } from "../../model/change.js";
import type { Location } from "../../model/finding.js";
import type { Behaviour, Reason } from "../../model/verdict.js";
import { isCode, sourceAt, type Code, type FileVersion, type Sides } from "../../model/versions.js";
import { listed } from "../../model/words.js";
import { compareBehaviour, type Source } from "../behaviour/index.js";
import type { Names } from "../evidence/names.js";

export const isWrittenCode = ({ path, role }: FileVersion): boolean =>
  languageOf(path) !== null && !["generated", "vendored", "docs", "unlisted"].includes(role);

async function withImports(source: FileVersion, names: Names): Promise<Source> {
  const imports: Source["imports"] = [];
  for (const imported of source.outline?.facts.imports ?? [])
    imports.push({ imported, targets: (await names.linksOf(source as Code, imported)).map(({ target }) => target) });
  return { path: source.path, text: source.text, imports };
}

/** The functions that a file calls and does not have. */
function borrowedBy(source: FileVersion | undefined): Set<string> {
  const functions = source?.outline?.facts.functions ?? [];
  const own = new Set(functions.map(({ symbol }) => symbol));
  return new Set(functions.flatMap(({ calls }) => calls.map(({ name }) => name)).filter((name) => !own.has(name)));
}

/** The unchanged files with a function that a changed file has begun to call, and that may do what it did itself. */
async function newlyCalled(change: Change, sources: Sides<FileVersion[]>, names: Names): Promise<Code[]> {
  const paths = new Set<string>();
  for (const source of sources.after.filter(isCode)) {
    const known = borrowedBy(sourceAt(sources.before, change.oldPath(source.path)));
    const fresh = new Set([...borrowedBy(source)].filter((name) => !known.has(name)));
    const near = [
      ...(await withImports(source, names)).imports.flatMap(({ targets }) => targets),
      ...names.packageOf(source),
    ];
    const defines = (path: string): boolean =>
      change.after.project
        .codeFile(path)
        ?.facts()
        .functions.some(({ symbol }) => fresh.has(symbol)) === true;
    for (const path of near)
      if (!change.edited.has(path) && !sourceAt(sources.after, path) && defines(path)) paths.add(path);
  }
  return (await Promise.all([...paths].map((path) => names.read(path)))).flatMap((file) => file ?? []);
}

export async function behaviourOf(
  change: Change,
  sources: Sides<FileVersion[]>,
  names: Sides<Names>,
): Promise<Behaviour> {
  const code = { before: sources.before.filter(isWrittenCode), after: sources.after.filter(isWrittenCode) };
  const helpers = await newlyCalled(change, code, names.after);
  const read = (side: keyof typeof code): Promise<Source[]> =>
    Promise.all([...code[side], ...helpers].map((source) => withImports(source, names[side])));
  return compareBehaviour({ before: await read("before"), after: await read("after") }, change.oldPath);
}

export function behaviourReasons({ verdict, differences, not_compared: gaps }: Behaviour, strict = false): Reason[] {
  if (verdict !== "unknown") return differences.map(({ message }) => ({ code: "behaviour_changed", message }));
  const places = gaps
    .map(({ before, after }) => (after ?? before) as Location)
    .map(({ file, line }) => `${file}:${line}`);
  const message = `heal could not show that the behaviour is the same at ${listed(places, 5)}. Move that code without rewriting it.`;
  return strict ? [{ code: "behaviour_unknown", message }] : [];
}
