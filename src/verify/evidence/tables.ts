import type { Call } from "../../model/facts.js";
import { withNested, type FunctionVersion, type Lexeme } from "../../model/versions.js";
import type { Vocabulary } from "./vocabulary.js";

// A table that is written out holds only the rows that are written, so looking into it brings back no lost ones.

const CONSTRUCTOR = /^(new|\w*Map|Set|Object|freeze|from|of|map|vec|dict|set|frozenset|defaultdict|MappingProxyType)$/;
const LOOKUP =
  /^(get\w*|has\w*|includes|contains\w*|find|keys|items|entries|iter|copied|cloned|unwrap\w*|map(_or)?|ok_or\w*)$/i;
/** These bring in rows from elsewhere. */
const OPEN_ENDED = new Set(["for", "...", "**", "*", "|", "+"]);

const isMark = ({ kind, text }: Lexeme, pattern: RegExp): boolean => kind === "mark" && pattern.test(text);

const depthChange = (lexeme: Lexeme): number => Number(isMark(lexeme, /^[([{]$/)) - Number(isMark(lexeme, /^[)\]}]$/));

/** What is assigned to the name at this place. */
function valueAt(lexemes: readonly Lexeme[], at: number): Lexeme[] {
  const statement: Lexeme[] = [];
  let depth = 0;
  for (const lexeme of lexemes.slice(at)) {
    if (depth <= 0 && lexeme.line > (statement.at(-1) ?? lexeme).line) break;
    depth += depthChange(lexeme);
    statement.push(lexeme);
  }
  const sign = statement.findIndex((lexeme) => isMark(lexeme, /^:?=$/));
  return sign < 0 ? [] : statement.slice(sign + 1);
}

function isWrittenOut(value: readonly Lexeme[]): boolean {
  const [first] = value;
  if (!first || !(isMark(first, /^[[{]$/) || CONSTRUCTOR.test(first.text))) return false;
  const isComputed = ({ kind, text }: Lexeme, at: number): boolean => {
    if (kind === "mark") return OPEN_ENDED.has(text);
    const isArgument = kind === "name" && value[at - 1]?.text === "(" && value[at + 1]?.text !== ",";
    return (isArgument || value[at + 1]?.text === "(") && !CONSTRUCTOR.test(text);
  };
  return !value.some(isComputed);
}

/** The new tables beside these functions that are written out, and that no other code could fill. */
function closedTables(family: readonly FunctionVersion[], { before, after }: Vocabulary): string[] {
  const inside = new Set(family.flatMap(withNested).flatMap(({ lexemes }) => lexemes));
  const uses = [...inside].filter(({ kind }) => kind === "name");
  const isClosed = (name: string): boolean => after.get(name) === 1 + uses.filter(({ text }) => text === name).length;
  const isNew = ({ kind, text }: Lexeme): boolean => kind === "declared" && !before.has(text);
  return [...new Set(family.map(({ file }) => file.outline.lexemes))].flatMap((lexemes) =>
    lexemes
      .filter((lexeme, at) => isNew(lexeme) && isClosed(lexeme.text) && isWrittenOut(valueAt(lexemes, at)))
      .map(({ text }) => text),
  );
}

/** The calls that do more than build such a table or look into it. */
export function beyondLookups(
  calls: readonly Call[],
  family: readonly FunctionVersion[],
  vocabulary: Vocabulary,
): Call[] {
  const tables = closedTables(family, vocabulary);
  const lexemes = family.flatMap((fn) => fn.lexemes);
  const isChained = ({ line }: Call): boolean =>
    lexemes.some((each) => each.line === line && tables.includes(each.text));
  const isOnTable = (call: Call): boolean =>
    tables.includes(call.receiver ?? "") || ([null, "?", "Object"].includes(call.receiver) && isChained(call));
  return calls.filter((call) => !((LOOKUP.test(call.name) || CONSTRUCTOR.test(call.name)) && isOnTable(call)));
}
