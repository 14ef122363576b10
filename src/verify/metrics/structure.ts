import { sum } from "../../model/collections.js";
import type { Import } from "../../model/facts.js";
import { locationsOf, type Finding } from "../../model/finding.js";
import { bothSides, sourceAt, withNested, type Code, type FunctionVersion } from "../../model/versions.js";
import { listed } from "../../model/words.js";
import type { Attempt } from "../attempt.js";
import { CLEAR_FALL, MOST } from "../baseline.js";
import { nameOfFinding } from "../later.js";

// What it takes to fix god_object, lcom, hub and import_cycle, beyond a lower score.

const isOfOneType = ({ metric }: Finding): boolean => metric === "god_object" || metric === "lcom";

/** A god_object's scores go in whole steps, so its statements show progress better. */
const sizeOf = ({ metric, values, scores }: Finding): number =>
  metric === "god_object" ? Number(values.statements) : sum(Object.values(scores));

/** Findings of the same kind that appeared in the changed files: the parts that the code was split into. */
export function structuralHeirs({ finding, later, scans, counterparts, sources }: Attempt): Finding[] {
  if (!isOfOneType(finding) && finding.metric !== "hub") return [];
  const isFresh = (other: Finding): boolean => (counterparts.get(other)?.severity ?? "ok") === "ok";
  return scans.after.report.findings.filter(
    (other) =>
      other.metric === finding.metric &&
      other !== later &&
      isFresh(other) &&
      sourceAt(sources.after, other.location.file),
  );
}

export function hasShrunk({ finding, later }: Attempt): boolean {
  return finding.metric === "god_object" && later !== undefined && sizeOf(later) <= sizeOf(finding) * (1 - CLEAR_FALL);
}

const importsOf = (file: Code | undefined, kind: Import["kind"]): Import[] =>
  file?.outline.facts.imports.filter((imported) => imported.kind === kind) ?? [];

/** The places of the imports of a kind that the change added. */
function addedImports({ production }: Attempt, kind: Import["kind"]): { file: Code; imported: Import }[] {
  return production.after.flatMap((file) => {
    const known = new Set(importsOf(sourceAt(production.before, file.path), kind).map(({ specifier }) => specifier));
    return importsOf(file, kind).flatMap((imported) => (known.has(imported.specifier) ? [] : [{ file, imported }]));
  });
}

const isRun = ({ outline }: Code, { names }: Import): boolean =>
  outline.lexemes.some(
    ({ text, kind, inType }) => kind === "name" && !inType && names.some(([, local]) => local === text),
  );

async function deferredImports(attempt: Attempt): Promise<string[]> {
  const members = new Set(locationsOf(attempt.finding).map(({ file }) => attempt.renames.get(file) ?? file));
  const places: string[] = [];
  const stillRun = addedImports(attempt, "type").filter(({ file, imported }) => isRun(file, imported));
  for (const { file, imported } of [...addedImports(attempt, "lazy"), ...stillRun]) {
    const links = await attempt.names.after.linksOf(file, imported);
    if (members.has(file.path) && links.some(({ target }) => members.has(target)))
      places.push(`${file.path}:${imported.line}`);
  }
  if (places.length === 0) return [];
  return [
    `The import at ${listed(places)} no longer runs on loading, but the code still uses what it names, so the files depend on each other as before. ` +
      "Move what they share into a module that imports neither, or pass the dependency in.",
  ];
}

const declaredIn = (file: Code | undefined): number =>
  file?.outline.lexemes.filter(({ kind }) => kind === "declared").length ?? 0;

/** A hub that keeps all its code is the same hub, however its imports are routed. */
function rerouted(attempt: Attempt): string[] {
  const { finding, production } = attempt;
  const { before, after } = bothSides(production, (files) => declaredIn(sourceAt(files, finding.location.file)));
  const relays = [...addedImports(attempt, "reexport"), ...addedImports(attempt, "lazy")];
  if (relays.length === 0 || after < before) return [];
  return [
    `Its dependencies now pass through ${listed([...new Set(relays.map(({ file }) => file.path))])}, and a change still ripples as far. ` +
      "Move a part of its code, with the imports that the part needs, into a file of its own.",
  ];
}

/** The same class under another name. */
export function renamedType({ finding, later }: Attempt): Finding[] {
  return later && isOfOneType(finding) && later.location.symbol !== finding.location.symbol ? [later] : [];
}

export async function movedStructure(attempt: Attempt): Promise<string[]> {
  const { finding } = attempt;
  if (finding.metric === "import_cycle") return deferredImports(attempt);
  const carriers = [...structuralHeirs(attempt), ...renamedType(attempt)].filter(
    (other) => sizeOf(other) >= sizeOf(finding) * MOST,
  );
  if (carriers.length === 0) return finding.metric === "hub" ? rerouted(attempt) : [];
  return carriers.map(
    (other) =>
      `It is now the ${nameOfFinding(other)}: ${other.summary}. Split it into parts that are each much smaller.`,
  );
}

function membersOf(fns: readonly FunctionVersion[], file: string, owner: string | null): FunctionVersion[] {
  return fns.filter((fn) => fn.parent === null && fn.unit.owner === owner && (owner !== null || fn.file.path === file));
}

/** New names, or a method that touches every field, change the measure and leave the class as it was. */
export function unsplit({ finding, lineage, renames }: Attempt): string[] {
  if (!isOfOneType(finding)) return [];
  const { file, symbol } = finding.location;
  const owner = finding.values.kind === "module" ? null : symbol;
  const [earlier, later] = [
    membersOf(lineage.before, file, owner),
    membersOf(lineage.after, renames.get(file) ?? file, owner),
  ];
  const work = (members: FunctionVersion[]): number =>
    sum(members.flatMap(withNested).map(({ unit }) => unit.statements));
  const hasLeft = (member: FunctionVersion): boolean => !later.includes(lineage.next.get(member)!);
  if (work(later) < work(earlier) || earlier.some(hasLeft)) return [];
  return [
    `Nothing has left ${symbol ?? file}: its methods were only renamed or linked to each other. ` +
      "Move a group of them, with its fields, into a type or module of its own.",
  ];
}
