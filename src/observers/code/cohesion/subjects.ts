import { parsedLanguageOf } from "../../../languages/index.js";
import { groupBy, sum } from "../../../model/collections.js";
import type { ClassFacts, FileFacts, FunctionFacts } from "../../../model/facts.js";
import { hashText } from "../../../model/hash.js";
import type { CodeFile } from "../../../model/project.js";

/** A method or a free function, with the functions nested in it counted in. */
export interface Member {
  file: string;
  unit: FunctionFacts;
  statements: number;
  ccn: number;
  /** The fields and the fellow members that it names. */
  uses: string[];
}

/** A class, or the free functions of a file. */
export interface Subject {
  /** null for a file's functions. */
  type: ClassFacts | null;
  file: CodeFile;
  members: Member[];
  fields: ReadonlySet<string>;
  /** False where some of its methods, or what they use, cannot be seen. */
  whole: boolean;
}

/** Each function that is nested in no other, with all that it holds. */
function withNested({ functions }: FileFacts): Map<FunctionFacts, FunctionFacts[]> {
  const heads = new Map<FunctionFacts, FunctionFacts>();
  for (const unit of functions)
    heads.set(unit, unit.parent === null || unit.owner !== null ? unit : heads.get(functions[unit.parent]!)!);
  return groupBy(
    functions.filter(({ test }) => !test),
    (unit) => heads.get(unit)!,
  );
}

const bareCalls = (nested: FunctionFacts[]): string[] =>
  nested.flatMap(({ calls }) => calls.filter(({ receiver }) => receiver === null).map(({ name }) => name));

function memberOf(file: CodeFile, nested: FunctionFacts[], uses: string[]): Member {
  return {
    file: file.path,
    unit: nested[0]!,
    statements: sum(nested.map(({ statements }) => statements)),
    ccn: sum(nested.map(({ ccn }) => ccn)),
    uses: [...new Set(uses)],
  };
}

export function moduleSubject(file: CodeFile): Subject {
  const free = [...withNested(file.facts())].filter(([{ kind }]) => kind === "function");
  const names = new Set(free.map(([{ name }]) => name));
  const usesOf = (nested: FunctionFacts[]): string[] => bareCalls(nested).filter((name) => names.has(name));
  const members = free.map(([, nested]) => memberOf(file, nested, usesOf(nested)));
  return { type: null, file, members, fields: new Set(), whole: true };
}

/** What one file holds of a class. */
interface Part {
  file: CodeFile;
  type: ClassFacts;
  members: Member[];
}

const partsByFile = new WeakMap<CodeFile, Map<string, Part>>();

function partsIn(file: CodeFile): Map<string, Part> {
  const facts = file.facts();
  const byOwner = groupBy(withNested(facts).values(), ([head]) => head!.owner);
  const implicit = parsedLanguageOf(file.path)?.implicitSelf === true;
  const partOf = (type: ClassFacts): Part => {
    // Where members go by bare names, a call of an unknown one may be of an inherited method.
    const inherited = (nested: FunctionFacts[]): string[] =>
      implicit && type.bases.length > 0 ? bareCalls(nested).filter((name) => /^\p{Ll}/u.test(name)) : [];
    const own = byOwner.get(type.name) ?? [];
    return { file, type, members: own.map((unit) => memberOf(file, unit, [...unit[0]!.members, ...inherited(unit)])) };
  };
  return new Map(facts.classes.filter(({ test }) => !test).map((type) => [type.name, partOf(type)]));
}

function partOf(file: CodeFile, name: string): Part[] {
  if (!partsByFile.has(file)) partsByFile.set(file, partsIn(file));
  const part = partsByFile.get(file)!.get(name);
  return part ? [part] : [];
}

const EMPTY_BASE = /^(object|Object|Generic)$/;

function merge(parts: Part[], whole: boolean): Subject {
  const { file, type } = parts.find((part) => part.type.declared) ?? parts[0]!;
  const members = parts.flatMap((part) => part.members);
  const methods = new Set(members.map(({ unit }) => unit.name));
  // Some languages declare a field by setting it in the constructor.
  const set =
    type.fields.length > 0 ? [] : members.flatMap(({ unit, uses }) => (unit.kind === "constructor" ? uses : []));
  const fields = [
    ...parts.flatMap((part) => part.type.fields),
    ...set.filter((name) => name !== "*" && !methods.has(name)),
  ];
  return {
    type: { ...type, bases: parts.flatMap((part) => part.type.bases).filter((base) => !EMPTY_BASE.test(base)) },
    file,
    members,
    fields: new Set(fields.filter((name) => !/[[(,]/.test(name))),
    whole: whole && parts.every((part) => !part.file.digest.partial),
  };
}

/** The classes that go by one name in some files of one scope. */
export function classSubjects(files: readonly CodeFile[], name: string): Subject[] {
  const parts = files.flatMap((file) => partOf(file, name));
  const declared = parts.filter(({ type }) => type.declared);
  if (parts.length === 0) return [];
  if (declared.length > 1) return declared.map((part) => merge([part], declared.length === parts.length));
  // A bare name is known to be a member only in the file that declares the member.
  const spread = parts.length > 1 && parsedLanguageOf(files[0]!.path)?.implicitSelf === true;
  return [merge(parts, declared.length === 1 && !spread)];
}

/** Where a class has a base and nothing is marked as an override, any public method may be one. */
export const hasUnmarkedOverrides = ({ type, members }: Subject): boolean =>
  Boolean(type?.bases.length) && !members.some(({ unit }) => unit.overrides && !unit.name.startsWith("_"));

/** The same for the same code in another file or under another name. */
export const fingerprintOf = ({ members }: Subject): string =>
  hashText(
    members
      .map(({ unit }) => unit.body)
      .sort((a, b) => a - b)
      .join(),
  );
