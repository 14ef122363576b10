import { append } from "../../model/collections.js";
import type { Effect, EffectKind } from "../../model/notes.js";
import type { SyntaxNode } from "../node.js";
import type { Unit } from "../unit.js";
import type { CallSite, IndexedFile } from "./file.js";
import { brief, variablesIn } from "./reading.js";

/** Libraries differ, but name these alike in every language. */
const BY_CONVENTION: Partial<Record<EffectKind, RegExp>> = {
  database:
    /(^|\.)(db|database|sql|conn|connection|cursor|tx|prisma|knex|sequelize|queryRunner|objects)\.(\w+\.)?(query|exec|select|insert|update|delete|save|commit|create|find|filter|fetch)\w*$|session\.(query|commit|flush|execute)$/i,
  console: /(^|\.)_?(log|logger|logging)\.(trace|debug|info|warn|warning|error|exception|fatal|print)(f|ln)?$/i,
};

const MUTATORS =
  /^(push(_\w+)?|pop(_\w+)?|shift|unshift|splice|append|extend|insert|add|set|delete|remove|discard|clear|update|setdefault|sort|reverse|retain|truncate)$/;

/** A change to whatever `target` names. */
interface Change {
  target: SyntaxNode;
  /** It gives the variable a new value, and leaves the old one as it was. */
  rebinds: boolean;
  /** The value whose contents change: `a.b` in both `a.b.c = 1` and `a.b.push(1)`. */
  holder: SyntaxNode | undefined;
}

function targetsOf(file: IndexedFile, fields: Record<string, string>): SyntaxNode[] {
  return Object.entries(fields).flatMap(([type, field]) =>
    file.ofType(type).flatMap((node) => (field === "" ? node.parts[0] : node.get(field)) ?? []),
  );
}

const isPattern = (node: SyntaxNode): boolean => /_list$|pattern|^tuple$/.test(node.type);

const takenApart = (node: SyntaxNode): SyntaxNode[] =>
  isPattern(node) && node.parts.length > 0 ? node.parts.flatMap(takenApart) : [node];

function changesOf(file: IndexedFile): Change[] {
  const assigned = targetsOf(file, file.rules.assignments).flatMap(takenApart);
  const mutated = file.calls.filter(
    ({ name, object, path, written }) => object && path === written && MUTATORS.test(name),
  );
  return [
    ...assigned.map((target) => ({ target, rebinds: target.children.length === 0, holder: target.parts[0] })),
    ...mutated.map(({ object }) => ({ target: object!, rebinds: false, holder: object })),
  ];
}

function localsOf(file: IndexedFile): Map<Unit, string[]> {
  const { declarations, outerNames = [] } = file.rules;
  const outer = file.ofType(...outerNames).flatMap(variablesIn);
  const isOuter = (name: SyntaxNode): boolean =>
    outer.some((own) => own.is(name.text) && file.unitOf(own) === file.unitOf(name));
  const locals = new Map<Unit, string[]>();
  for (const name of targetsOf(file, declarations).flatMap(takenApart))
    if (name.children.length === 0 && !isOuter(name)) append(locals, file.unitOf(name), name.text);
  return locals;
}

/** `a` of `a.b[c].d` and `*a`; none for the result of a call. */
function rootOf(file: IndexedFile, target: SyntaxNode): string | undefined {
  if (target.children.length === 0) return target.is("_") ? undefined : target.text;
  const inner = file.kindOf(target) === "call" || file.kindOf(target) === "collection" ? undefined : target.parts[0];
  return inner && rootOf(file, inner);
}

const parametersOf = ({ node }: Unit): SyntaxNode[] =>
  ["parameters", "parameter", "result"].flatMap((field) => node.get(field) ?? []).flatMap(variablesIn);

const parameterNames = (unit: Unit): string[] => parametersOf(unit).map((name) => name.text);

/** Each call makes these anew, though what they hold is the caller's. Go's `...` can share the caller's slice. */
const GATHERS = /^((list|dictionary)_splat|rest)_pattern$/;

function reachesCaller(host: Unit, root: string, { rebinds, holder }: Change): boolean {
  const parameter = parametersOf(host).find((name) => name.is(root));
  if (!parameter || rebinds) return false;
  return !(GATHERS.test(parameter.parent!.type) && holder?.is(root));
}

/** What a change is to the last of `hosts`, which are the function it stands in and those around that. */
function kindOfChange(root: string, change: Change, hosts: Unit[], locals: Map<Unit, string[]>): EffectKind | null {
  const host = hosts.at(-1)!;
  if (host.self.includes(root)) return host.facts.kind === "constructor" ? null : "own state";
  const declarer = hosts.find((unit) => locals.get(unit)?.includes(root) || parameterNames(unit).includes(root));
  if (!declarer) return "outer state";
  return declarer === host && reachesCaller(host, root, change) ? "argument" : null;
}

export function kindOfCall(file: IndexedFile, { path }: CallSite): EffectKind | undefined {
  const patterns = [file.rules.effects, BY_CONVENTION].flatMap(Object.entries) as [EffectKind, RegExp][];
  return patterns.find(([, pattern]) => pattern.test(path))?.[0];
}

function changeEffects(file: IndexedFile, locals: Map<Unit, string[]>, change: Change): [Unit, Effect][] {
  const { target } = change;
  const root = rootOf(file, target);
  if (root === undefined) return [];
  return file.hostsOf(file.unitOf(target)).flatMap((host, at, hosts): [Unit, Effect][] => {
    const kind = kindOfChange(root, change, hosts.slice(0, at + 1), locals);
    return kind ? [[host, { kind, line: target.line, subject: brief(target) }]] : [];
  });
}

function callEffects(file: IndexedFile, call: CallSite): [Unit, Effect][] {
  const kind = kindOfCall(file, call);
  return kind ? file.hostsOf(call.unit).map((host) => [host, { kind, line: call.line, subject: call.written }]) : [];
}

export function effectsOf(file: IndexedFile): Map<Unit, Effect[]> {
  const locals = localsOf(file);
  const found = [
    ...file.calls.flatMap((call) => callEffects(file, call)),
    ...changesOf(file).flatMap((change) => changeEffects(file, locals, change)),
  ];
  const effects = new Map<Unit, Effect[]>();
  for (const [unit, effect] of found.sort(([, a], [, b]) => a.line - b.line)) append(effects, unit, effect);
  return effects;
}
