// What it takes to fix a finding by splitting a class or a file, beyond a lower score.
import { fallsShort, MOST, nameOfFinding, type Attempt } from "../../model/attempt.js";
import { sum } from "../../model/collections.js";
import type { Import } from "../../model/facts.js";
import type { Finding } from "../../model/finding.js";
import { sourceAt, withNested, type Code, type FunctionVersion } from "../../model/versions.js";

/** Findings of the same kind that appeared in the changed files: the parts that the code was split into. */
function partsOf({ finding, later, change, sources }: Attempt): Finding[] {
  const isFresh = (other: Finding): boolean => (change.earlier(other)?.severity ?? "ok") === "ok";
  return change.after.report.findings.filter(
    (other) =>
      other.metric === finding.metric &&
      other !== later &&
      isFresh(other) &&
      sourceAt(sources.after, other.location.file),
  );
}

/** The same class under another name. */
const renamed = ({ finding, later }: Attempt): Finding[] =>
  later && later.location.symbol !== finding.location.symbol ? [later] : [];

const totalOf = ({ scores }: Finding): number => sum(Object.values(scores));

export function carriedOver(attempt: Attempt, sizeOf = totalOf): string[] {
  return [...partsOf(attempt), ...renamed(attempt)]
    .filter((other) => sizeOf(other) >= sizeOf(attempt.finding) * MOST)
    .map(
      (other) =>
        `It is now the ${nameOfFinding(other)}: ${other.summary}. Split it into parts that are each much smaller.`,
    );
}

/** A new name is for `moved` to judge. */
export const staysLarge = (attempt: Attempt): string[] => (renamed(attempt).length > 0 ? [] : fallsShort(attempt));

function membersOf(fns: readonly FunctionVersion[], file: string, owner: string | null): FunctionVersion[] {
  return fns.filter((fn) => fn.parent === null && fn.unit.owner === owner && (owner !== null || fn.file.path === file));
}

/** New names, or a method that touches every field, change the measure and leave the class as it was. */
export function unsplit({ finding, functions, change }: Attempt): string[] {
  const { file, symbol } = finding.location;
  const owner = finding.values.kind === "module" ? null : symbol;
  const [earlier, later] = [
    membersOf(functions.before, file, owner),
    membersOf(functions.after, change.newPath(file), owner),
  ];
  const work = (members: FunctionVersion[]): number =>
    sum(members.flatMap(withNested).map(({ unit }) => unit.statements));
  const hasLeft = (member: FunctionVersion): boolean => !later.includes(functions.next.get(member)!);
  if (work(later) < work(earlier) || earlier.some(hasLeft)) return [];
  return [
    `Nothing has left ${symbol ?? file}: its methods were only renamed or linked to each other. ` +
      "Move a group of them, with its fields, into a type or module of its own.",
  ];
}

const importsOf = (file: Code | undefined, kind: Import["kind"]): Import[] =>
  file?.outline.facts.imports.filter((imported) => imported.kind === kind) ?? [];

/** The places of the imports of a kind that the change added. */
export function addedImports({ production }: Attempt, kind: Import["kind"]): { file: Code; imported: Import }[] {
  return production.after.flatMap((file) => {
    const known = new Set(importsOf(sourceAt(production.before, file.path), kind).map(({ specifier }) => specifier));
    return importsOf(file, kind).flatMap((imported) => (known.has(imported.specifier) ? [] : [{ file, imported }]));
  });
}

export const ofPastCommits = ({ finding }: Attempt): string[] => [
  `This ${finding.metric} finding is measured on past commits, so no edit changes it and none can be verified. ` +
    `Judge a redesign with heal check, or record that the team lives with it: heal accept ${finding.id} --reason "…".`,
];
