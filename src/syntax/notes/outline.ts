import { groupBy } from "../../model/collections.js";
import type { Outline, TypeOutline } from "../../model/notes.js";
import type { SyntaxNode } from "../node.js";
import { typeName } from "../table.js";
import type { Unit } from "../unit.js";
import { effectsOf } from "./effects.js";
import type { IndexedFile } from "./file.js";
import { pipelinesOf } from "./pipelines.js";
import { resultsOf } from "./results.js";
import { firstWrite } from "./writes.js";

const IMPLICIT_CHECK =
  /\bawait\b|\btype \w+ =|@ts-|\bsatisfies\b|\w<[A-Z{]|\bunwrap\(|\?;|\bthrow|\braise|[cC]rash|[pP]anic/;
const NOT_LOGIC = new Set(["function", "class", "comment", "string", "collection"]);

function addLogicLines(file: IndexedFile, node: SyntaxNode, lines: Set<number>): Set<number> {
  for (const child of node.children) {
    const isData = NOT_LOGIC.has(file.kindOf(child) ?? "") || /^jsx_|string$/.test(child.type);
    if (isData) continue;
    if (child.children.length === 0) lines.add(child.line);
    else addLogicLines(file, child, lines);
  }
  return lines;
}

/** These change how a function is called or compiled, and hand it to nobody. */
const INERT = /^(@|#\[)(staticmethod|classmethod|inline|must_use|cold|doc|(functools\.)?(lru_)?cache)\b/;

function isDecorated(file: IndexedFile, { node }: Unit): boolean {
  const marks = [node, node.parent!].flatMap((holder) => (holder.type === "class_body" ? [] : holder.all("decorator")));
  marks.push(...(node.find("modifiers")?.children.filter(({ type }) => type.endsWith("annotation")) ?? []));
  for (
    let above = node.previous;
    above && (above.isComment || file.kindOf(above) === "attribute");
    above = above.previous
  )
    if (!above.isComment) marks.push(above);
  return marks.some((mark) => !INERT.test(mark.text));
}

function envyOf(members: readonly SyntaxNode[], { facts, self, members: own }: Unit): Outline["envy"] {
  if (facts.kind !== "method") return null;
  const byObject = groupBy(members, (member) => member.children[0]!.text);
  const [most] = facts.parameters
    .filter((parameter) => !self.includes(parameter))
    .map((parameter) => {
      const names = new Set(byObject.get(parameter)?.map((member) => member.children.at(-1)!.text));
      return { parameter, foreign: names.size, own: own.size };
    })
    .sort((a, b) => b.foreign - a.foreign);
  return most && most.foreign > 0 ? most : null;
}

function measuresOf(file: IndexedFile, unit: Unit): Pick<Outline, "ownLines" | "deepestLine" | "positional"> {
  const { facts, node, self } = unit;
  const deepest = facts.points.find((point) => point.depth === facts.nesting - 1);
  return {
    ownLines: addLogicLines(file, node.get("body") ?? node, new Set()).size,
    deepestLine: deepest?.line ?? facts.line,
    positional: (file.rules.positional?.(unit) ?? facts.parameters).filter((name) => !self.includes(name)),
  };
}

export function outlinesOf(file: IndexedFile): Outline[] {
  const effects = effectsOf(file);
  const pipelines = pipelinesOf(file);
  const calls = groupBy(file.calls, (call) => call.unit);
  const simpleMembers = file
    .ofType("member_expression", "attribute", "selector_expression", "field_expression")
    .filter((member) => member.children[0]?.type === "identifier");
  const members = groupBy(simpleMembers, (member) => file.unitOf(member).method);
  return file.walk.units.map((unit) => {
    const { key, symbol, name, kind, owner, parent, line, endLine, test } = unit.facts;
    const { exported, documented, overrides, parameters, ccn, cognitive, nesting } = unit.facts;
    return {
      ...{ key, symbol, name, kind, owner, parent, line, endLine, test, calls: unit.facts.calls },
      ...{ exported, documented, overrides, parameters, ccn, cognitive, nesting, statements: unit.statements.length },
      ...measuresOf(file, unit),
      ...resultsOf(file, unit),
      decorated: isDecorated(file, unit),
      checksImplicitly: IMPLICIT_CHECK.test(unit.node.text),
      visibility: file.rules.visibility?.(unit, file) ?? null,
      effects: effects.get(unit) ?? [],
      write: firstWrite(calls.get(unit) ?? []),
      pipelines: pipelines.get(unit) ?? [],
      envy: envyOf(members.get(unit) ?? [], unit),
    };
  });
}

export function typesOf(file: IndexedFile): TypeOutline[] {
  const signatures = groupBy(
    file.ofTypeLike(/method_signature$|^(method_elem|function_signature_item)$/),
    (signature) => typeName(signature.closest((outer) => file.kindOf(outer) === "class")?.get("name")),
  );
  const methods = groupBy(file.walk.units, (unit) => unit.facts.owner);
  return [...file.walk.classes.values()].map(({ name, line, abstract, bases, declared, test }) => ({
    ...{ name, line, abstract, bases, declared, test },
    methods: [
      ...(signatures.get(name.split(".").at(-1)) ?? []).flatMap((signature) => signature.get("name")?.text ?? []),
      ...(methods.get(name) ?? []).filter(({ facts }) => facts.kind === "method").map(({ facts }) => facts.name),
    ],
  }));
}
