import type { Call, FunctionFacts } from "../../model/facts.js";
import type { Pairing } from "../../model/pairing.js";
import { declares, lexemesOn, type Code, type FunctionVersion, type Lexeme } from "../../model/versions.js";
import { wordsIn } from "../../model/words.js";
import type { Dangling } from "./dangling.js";
import type { Names } from "./names.js";

// Without types, `x.total()` is tied to a class only where the file says what `x` is.

/** Where the caller binds the name itself, a namesake in another function says nothing about it. */
function lexemesSeenBy(file: Code, { line, endLine }: FunctionFacts, receiver: string): Lexeme[] {
  const { lexemes } = file.outline;
  const own = lexemesOn(file, line, endLine);
  const isLocal = own.some(({ text, kind }) => kind === "declared" && text === receiver);
  return isLocal ? [...lexemes.filter(({ unit }) => unit === null), ...own] : lexemes;
}

function isOfClass(lexemes: readonly Lexeme[], variable: string, owner: string): boolean {
  if (variable === owner) return /^\p{Lu}/u.test(owner);
  const namesOwner = (at: number): boolean =>
    lexemes
      .slice(at + 1, at + 6)
      .some(({ text, line }) => line === lexemes[at]!.line && text.replace(/^New/, "") === owner);
  return lexemes.some(({ text, kind }, at) => text === variable && kind !== "name" && namesOwner(at));
}

function reaches(user: Code, caller: FunctionFacts, { receiver }: Call, owner: string): boolean {
  if (receiver === null) return false;
  if (receiver !== "self")
    return isOfClass(lexemesSeenBy(user, caller, receiver), wordsIn(receiver).at(-1) ?? "", owner);
  const { classes } = user.outline.facts;
  const own = classes.find(({ name }) => caller.symbol.startsWith(`${name}.`));
  return own?.name === owner || own?.bases.includes(owner) === true;
}

function callsTo({ unit }: FunctionVersion, user: Code): Dangling[] {
  return user.outline.facts.functions.flatMap((caller) =>
    caller.calls
      .filter((call) => call.name === unit.name && reaches(user, caller, call, unit.owner!))
      .map(({ name, line }) => ({ name: `${unit.owner}.${name}`, file: user.path, line })),
  );
}

/** Calls of methods that the change took away, and that no class could have instead. */
export async function danglingMethodCalls(lineage: Pairing<FunctionVersion>, after: Names): Promise<Dangling[]> {
  const kept = new Set(lineage.after.map(({ unit }) => unit.symbol));
  const removed = lineage.before.filter(
    ({ unit }) => unit.kind === "method" && !unit.overrides && !kept.has(unit.symbol),
  );
  const users = await after.mentioning(removed.map(({ unit }) => unit.name));
  const inherits = ({ file, unit }: FunctionVersion): boolean =>
    lineage.after.some(
      (fn) =>
        fn.file.outline.facts.classes.some((each) => each.name === unit.owner && each.bases.length > 0) &&
        fn.file.path === file.path,
    );
  const hasStandIn = (method: FunctionVersion): boolean =>
    inherits(method) && users.some((user) => declares(user, method.unit.name));
  return removed
    .filter((method) => !hasStandIn(method))
    .flatMap((method) => users.flatMap((user) => callsTo(method, user)));
}
