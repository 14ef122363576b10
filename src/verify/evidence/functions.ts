import { matchFunctions, placeOf } from "../../change/functions.js";
import type { Change } from "../../model/change.js";
import { groupBy } from "../../model/collections.js";
import { Pairing } from "../../model/pairing.js";
import { isMeasured, type Code, type FunctionVersion, type Sides } from "../../model/versions.js";
import { aliasesIn, knownAs, type Alias } from "./aliases.js";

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

/** The change's pairs of functions. Those that it leaves over are looked for in code that is not measured. */
export function followFunctions(change: Change, files: Sides<Code[]>): Pairing<FunctionVersion> {
  const before = functionsAmong(files.before).filter(isMeasured);
  // Measured code first, so that it wins over a copy kept in a test.
  const after = functionsAmong(files.after).sort((a, b) => Number(isMeasured(b)) - Number(isMeasured(a)));
  const next = new Map([...change.functions().next].map(([old, now]) => [placeOf(old), placeOf(now)]));
  const known = new Pairing(before, after).by((fn, isOld) => (isOld ? (next.get(placeOf(fn)) ?? null) : placeOf(fn)));
  return matchFunctions(known, change.newPath, () => []);
}
