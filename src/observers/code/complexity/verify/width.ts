// How much crosses the boundary of a new function.
import { CAPTURES_LOCALS } from "../../../../languages/outline.js";
import { familyOf, type Attempt, type Split } from "../../../../model/attempt.js";
import { sum } from "../../../../model/collections.js";
import { withNested, type FunctionVersion, type Lexeme } from "../../../../model/versions.js";
import { wordsIn } from "../../../../model/words.js";
import { calls } from "./pieces.js";

/** What a variable costs to follow, by how it crosses. */
const COST = { input: 1, typedField: 0.5, tally: 1.5, out: 3.5 };
/** With fewer, an object is a result or a pair of options, whatever its type. */
const MIN_BAG_FIELDS = 3;

export interface Crossing {
  name: string;
  way: "input" | "bag" | "out" | "locals";
  cost: number;
}

export const widthOf = (crossings: readonly Crossing[]): number => sum(crossings.map(({ cost }) => cost));

/** The words of a function with a space between them, and its literals in quotes. */
const spelled = (lexemes: readonly Lexeme[]): string =>
  ` ${lexemes.map(({ kind, text }) => (kind === "literal" ? `"${text.replace(/\W/g, "")}"` : text.replaceAll("$", ""))).join(" ")} `;

const codeOf = (fn: FunctionVersion): string => spelled(withNested(fn).flatMap(({ lexemes }) => lexemes));

/** A field is named after its variable, in the case that the language gives to fields. */
const plain = (name: string): string => name.replace(/[_#$]/g, "").toLowerCase();

const ASSIGN = String.raw`(?:[-+*/|&?]{0,2}=|\+\+|--) `;
const ACCESS = String.raw`(?:\??\.|->)`;

const membersIn = (code: string): Set<string> =>
  new Set([...code.matchAll(new RegExp(` ${ACCESS} (\\S+)`, "g"))].map(([, name]) => plain(name!)));

/** The names between the brackets of its signature, which has more than `parameters` where they share a type or a pattern. */
function boundBy({ unit, lexemes }: FunctionVersion): string[] {
  const first = wordsIn(unit.parameters[0] ?? "")[0];
  const start = lexemes.findIndex(({ text, inType }) => text === first && !inType);
  if (start < 0 || !lexemes.slice(0, start).some(({ text }) => text === "(")) return [];
  let depth = 1;
  const end = lexemes.findIndex(
    ({ text, kind }, at) =>
      at > start && kind === "mark" && (depth += Number(text === "(") - Number(text === ")")) === 0,
  );
  return lexemes.slice(start, end).flatMap(({ text, kind, inType }) => (kind === "declared" && !inType ? text : []));
}

/** The fields that code uses on an object, each with whether it is assigned. */
function fieldsOn(holder: string, code: string): [name: string, written: boolean][] {
  const key = `(?:${ACCESS} (?:get|(put|set)) \\( "(\\w+)"|\\[ "(\\w+)" \\]|${ACCESS} (#?\\w+))`;
  const used = code.matchAll(new RegExp(`(?<!\\.) ${holder} ${key}(?= (${ASSIGN})?)`, "g"));
  const unpacked = code.matchAll(new RegExp(`\\{([\\w ,:]+)\\} = ${holder} (?!\\.)`, "g"));
  return [
    ...[...used].map(([, put, a, b, c, assign]): [string, boolean] => [plain((a ?? b ?? c)!), !!(put ?? assign)]),
    ...[...unpacked].flatMap(([, names]) => wordsIn(names!).map((name): [string, boolean] => [plain(name), false])),
  ];
}

/** Whether code assigns through a pointer, a reference or a box of one value. To append to a list is not to assign it. */
function writesThrough(name: string, code: string): boolean {
  const pointer = `\\* ${name} (?:\\) )?${ASSIGN}(?!append )`;
  const box = `${name} (?:(?:\\[ "0" \\]|\\. (?:value|val|current)) ${ASSIGN}|\\. (?:set \\( [^,)]+\\)|\\w+AndGet ))`;
  return new RegExp(`(?<!\\.) (?:${pointer}|${box}|"?(?:ref|out)"? \\S+ ${name} [,)])`).test(code);
}

/** Without patterns, and without the object of a method. */
const variablesAmong = (names: readonly string[]): string[] =>
  names.map((name) => name.replaceAll("$", "")).filter((name) => /^(?!self$|cls$|this$)[\p{L}\p{N}_]+$/u.test(name));

const inputsOf = (fn: FunctionVersion): string[] => variablesAmong(fn.unit.parameters);

const hasOutParameter = (fn: FunctionVersion): boolean => inputsOf(fn).some((name) => writesThrough(name, codeOf(fn)));

export class Boundaries {
  /** The original's variables, less those that it only copies from a field of the same name. */
  private readonly locals: Set<string>;
  /** The words of the changed files' types, and of the constructors that stand for them. */
  private readonly typed: Set<string>;
  /** Where a language has no second result, out-parameters are the way to give one, and the file shows it. */
  private readonly outsAreUsual: boolean;
  private readonly oldFields: Set<string>;

  constructor(
    { production, functions }: Attempt,
    private readonly split: Split,
  ) {
    const { original } = split;
    const members = membersIn(codeOf(original));
    const declared = original.lexemes.filter(({ kind }) => kind === "declared").map(({ text }) => text);
    this.locals = new Set([...declared, ...inputsOf(original)].map(plain).filter((name) => !members.has(name)));
    const inTypes = production.after.flatMap(({ outline: { lexemes, facts } }) =>
      lexemes.filter(
        ({ unit, inType }) => inType || /^(constructor|initializer|)$/.test(facts.functions[unit ?? -1]?.kind ?? ""),
      ),
    );
    this.typed = new Set(inTypes.map(({ text }) => plain(text)));
    this.outsAreUsual = functions.before.filter((fn) => fn.file === original.file && hasOutParameter(fn)).length > 1;
    this.oldFields = membersIn(spelled(original.file.outline.lexemes));
  }

  crossings(helper: FunctionVersion): Crossing[] {
    const inputs = inputsOf(helper);
    const others = variablesAmong(boundBy(helper)).filter((name) => !inputs.includes(name));
    const hasPattern = helper.unit.parameters.some((name) => /^[[{]/.test(name));
    const unpacked = (name: string): Crossing => ({ name, way: "input", cost: this.costOfField(plain(name)) });
    const captures = familyOf(this.split).some((fn) => calls(fn, helper) && CAPTURES_LOCALS.test(codeOf(fn)));
    if (captures && !CAPTURES_LOCALS.test(codeOf(this.split.original)))
      return [{ name: "", way: "locals", cost: Infinity }];
    return [
      ...[...inputs, ...(hasPattern ? [] : others)].flatMap((name) => this.throughParameter(helper, name)),
      ...(hasPattern ? others.filter((name) => this.locals.has(plain(name))).map(unpacked) : []),
      ...this.throughObject(helper),
    ];
  }

  private costOfField(name: string): number {
    return this.typed.has(name) ? COST.typedField : COST.input;
  }

  private throughParameter(helper: FunctionVersion, name: string): Crossing[] {
    const isOut = writesThrough(name, codeOf(helper)) && !writesThrough(name, codeOf(this.split.original));
    if (isOut && !this.outsAreUsual) return [{ name, way: "out", cost: COST.out }];
    const bag = this.locals.has(plain(name)) ? [] : this.throughBag(helper, name);
    return widthOf(bag) > COST.input ? bag : [{ name, way: "input", cost: COST.input }];
  }

  /** The original's locals that an object carries. With no type to say what a helper takes from it, all of it crosses. */
  private throughBag(helper: FunctionVersion, holder: string): Crossing[] {
    const all = this.localsOn(holder, this.split.heirs);
    const isUnchecked = new RegExp(` ${holder} : [aA]ny `).test(codeOf(helper)) && all.size >= MIN_BAG_FIELDS;
    const isTyped = !isUnchecked && [...all.keys()].every((name) => this.typed.has(name));
    // An object of nothing but what the loop adds up is a tally. With the inputs in it too, it is the function's whole state.
    const holdsInputs = inputsOf(this.split.original).some((name) => all.has(plain(name)));
    const costOf = (written: boolean): number => {
      if (isTyped) return written ? COST.input : COST.typedField;
      if (isUnchecked || (written && holdsInputs)) return COST.out;
      return written ? COST.tally : COST.input;
    };
    const fields = isTyped ? this.localsOn(holder, [helper]) : all;
    return [...fields.values()].map((written) => ({ name: holder, way: "bag", cost: costOf(written) }));
  }

  /** Locals that became fields of the class that was there, and so outlive the call. */
  private throughObject(helper: FunctionVersion): Crossing[] {
    const { owner } = this.split.original.unit;
    if (owner === null || helper.unit.owner !== owner) return [];
    return [...this.localsOn("(?:this|self)", [helper])]
      .filter(([name]) => !this.oldFields.has(name))
      .map(([, written]) => ({ name: owner, way: "bag", cost: written ? COST.out : COST.tally }));
  }

  /** The original's locals that these functions use as fields of an object, and whether any of them assigns each. */
  private localsOn(holder: string, fns: readonly FunctionVersion[]): Map<string, boolean> {
    const found = new Map<string, boolean>();
    for (const [name, written] of fns.flatMap((fn) => fieldsOn(holder, codeOf(fn))))
      if (this.locals.has(name)) found.set(name, written || found.get(name) === true);
    return found;
  }
}
