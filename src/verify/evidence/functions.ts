import { groupBy } from "../../model/collections.js";
import { isMeasured, isNamed, type Code, type FunctionVersion, type Sides } from "../../model/versions.js";
import { aliasesIn, knownAs, type Alias } from "./aliases.js";
import { Pairing } from "./pairing.js";

export function functionsOfFile(file: Code, aliases: readonly Alias[] = []): FunctionVersion[] {
  const lexemes = groupBy(file.outline.lexemes, ({ unit }) => unit);
  const fns: FunctionVersion[] = [];
  for (const [at, unit] of file.outline.facts.functions.entries()) {
    const parent = fns[unit.parent ?? -1] ?? null;
    const own = lexemes.get(unit.kind === "top-level" ? null : at) ?? [];
    fns.push({ file, unit, names: knownAs(file, unit, aliases), parent, children: [], lexemes: own });
    parent?.children.push(fns[at]!);
  }
  return fns;
}

function functionsAmong(files: readonly Code[]): FunctionVersion[] {
  const aliases = aliasesIn(files);
  return files.flatMap((file) => functionsOfFile(file, aliases));
}

/** Which function became which. */
export type Lineage = Pairing<FunctionVersion>;

/** Shorter bodies are equal by chance. */
const MIN_LEXEMES = 20;

/** `renames` leads from a file's earlier path to its later one. */
export function lineageOf(files: Sides<Code[]>, renames: ReadonlyMap<string, string>): Lineage {
  const before = functionsAmong(files.before).filter(isMeasured);
  // Measured code first, so that it wins over a copy kept in a test.
  const after = functionsAmong(files.after).sort((a, b) => Number(isMeasured(b)) - Number(isMeasured(a)));
  const home = ({ file }: FunctionVersion): string => renames.get(file.path) ?? file.path;
  const isLong = ({ lexemes }: FunctionVersion): boolean => lexemes.length >= MIN_LEXEMES;
  return new Pairing(before, after)
    .by((fn) => `${home(fn)}\0${fn.unit.symbol}\0${fn.unit.body}`)
    .by((fn) => `${home(fn)}\0${fn.unit.key}`)
    .by((fn) => (isLong(fn) ? `${fn.unit.body}` : null))
    .by((fn) => (isNamed(fn) && !fn.unit.test ? fn.unit.symbol : null))
    .byLikeness((fn) => isLong(fn) && isMeasured(fn));
}
