import { groupBy, sum } from "../model/collections.js";
import {
  isScored,
  NOTABLE,
  type Digest,
  type FileFacts,
  type FunctionFacts,
  type FunctionScore,
  type Tokens,
} from "../model/facts.js";
import { hashRange, mix } from "../model/hash.js";
import { fingerprintOf, isIndexed, nameKey } from "../model/normal-form.js";
import { setCosts } from "./cost.js";
import { assignKeys } from "./naming.js";
import type { SyntaxTree } from "./node.js";
import { suppressionsOf } from "./suppressions.js";
import type { LanguageTable } from "./table.js";
import type { Unit } from "./unit.js";
import { Walk } from "./walk.js";

/** A bare name is a member if the class has one of that name and no parameter hides it. */
function resolveBareNames({ units, classes }: Walk): void {
  for (const [owner, methods] of groupBy(units, (unit) => unit.facts.owner ?? "")) {
    // A constructor has the name of its type.
    const names = methods.flatMap(({ facts }) => (facts.kind === "constructor" ? [] : facts.name));
    const known = new Set([...(classes.get(owner)?.fields ?? []), ...names]);
    for (const { bareNames, members, facts } of methods) {
      const used = [...bareNames].filter(
        (name) => known.has(name) && name !== facts.name && !facts.parameters.includes(name),
      );
      for (const name of used) members.add(name);
    }
  }
}

/** The top level spans its decisions, and is told from another file's by them. */
function closeTopLevel({ top }: Walk): Unit[] {
  const { facts } = top;
  facts.line = facts.points[0]?.line ?? 1;
  if (facts.points.length > 0) facts.endLine = facts.points.reduce((last, point) => Math.max(last, point.endLine), 0);
  facts.body = facts.points.reduce(
    (hash, { construct, depth }) => mix(hash, hashRange(construct, 0, construct.length) + depth),
    0,
  );
  return facts.points.length + facts.calls.length > 0 ? [top] : [];
}

export function countLines(text: string): number {
  let lines = text === "" || text.endsWith("\n") ? 0 : 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
  return lines;
}

export function factsOf(table: LanguageTable, tree: SyntaxTree): { facts: FileFacts; tokens: Tokens; walk: Walk } {
  const { root, errorLines } = tree;
  const walk = new Walk(table, tree);
  const units = [...walk.units, ...closeTopLevel(walk)];
  const tokens = walk.production.finish();
  assignKeys(units);
  if (table.implicitSelf) resolveBareNames(walk);
  for (const unit of units) {
    const { facts, statements, members } = unit;
    Object.assign(facts, {
      statements: statements.length,
      members: [...members],
      length: facts.tokens[1] - facts.tokens[0],
    });
    setCosts(unit, table);
    // Only now, because the costs need the points in step with their nodes.
    facts.points.sort((a, b) => a.line - b.line);
  }
  const facts: FileFacts = {
    lines: countLines(root.source),
    codeLines: walk.production.codeLines,
    errorLines,
    namespace: table.namespaceOf?.(root) ?? null,
    functions: units.map((unit) => unit.facts),
    classes: [...walk.classes.values()],
    imports: walk.imports,
    exports: table.exportsOf(root),
    suppressions: suppressionsOf(walk.comments, walk.kindOf),
  };
  return { facts, tokens, walk };
}

/** One-line callbacks would pull every percentile down to the floor, so calibration leaves them out. */
const MIN_CALIBRATED_CCN = 3;

function scoreOf(unit: FunctionFacts): FunctionScore {
  const { symbol, key, line, endLine, ccn, cognitive, nesting, effective, discount, length, body } = unit;
  return { symbol, key, line, endLine, ccn, cognitive, nesting, effective, discount, length, body };
}

export function digestOf(facts: FileFacts, tokens: Tokens): Digest {
  const scored = facts.functions.filter(isScored);
  const methods = groupBy(scored, (unit) => unit.owner);
  return {
    lines: facts.lines,
    codeLines: facts.codeLines,
    partial: facts.errorLines.length > 0,
    complexity: sum(scored.map((unit) => unit.ccn)),
    functions: scored.length,
    samples: scored.flatMap(({ ccn, cognitive }) => (ccn >= MIN_CALIBRATED_CCN ? [ccn, cognitive] : [])),
    notable: scored.filter(({ ccn, cognitive }) => Math.max(ccn, cognitive) >= NOTABLE).map(scoreOf),
    freeFunctions: scored.filter(({ kind, parent }) => kind === "function" && parent === null).length,
    named: facts.functions.filter(isIndexed).flatMap((unit) => [nameKey(unit.name), fingerprintOf(tokens, unit)]),
    classes: facts.classes.flatMap(({ name }) =>
      methods.has(name) ? [{ name, methods: methods.get(name)!.length }] : [],
    ),
    namespace: facts.namespace,
    suppressions: facts.suppressions,
  };
}
