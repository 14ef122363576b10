import type { Split } from "../../model/attempt.js";
import {
  decisionsOf,
  isAmong,
  isMeasured,
  isNamed,
  isReference,
  titleOf,
  type FunctionVersion,
} from "../../model/versions.js";
import type { Evidence } from "../attempt.js";
import { lexemesWithin } from "../evidence/vocabulary.js";

const MIN_TAKEN_NAMES = 3;
const MIN_PREFIX_LENGTH = 3;

/** Through an interface, a table that it is written in, a decorator, or a name that is put together at run time. */
function mayBeCalledUnnamed({ unit, file }: FunctionVersion, original: FunctionVersion): boolean {
  const { lexemes } = file.outline;
  if (unit.overrides || (unit.kind === "function" && unit.symbol !== unit.name)) return true;
  if (unit.kind === "method" && unit.exported && unit.owner !== original.unit.owner) return true;
  return lexemes.some(({ text, kind, line }) =>
    kind === "literal"
      ? text.length >= MIN_PREFIX_LENGTH && unit.name.startsWith(text)
      : text === "@" && line === unit.line - 1,
  );
}

/** Logic that was extracted and is never called. */
export function stranded({ production, functions }: Evidence, { original, successor, heirs }: Split): string[] {
  if (successor?.unit.name !== original.unit.name) return [];
  const used = new Set(
    production.after.flatMap(({ outline }) => outline.lexemes.filter(isReference).map(({ text }) => text)),
  );
  const kept = new Set(lexemesWithin(successor).map(({ text }) => text));
  const taken = new Set(
    lexemesWithin(original).flatMap((lexeme) => (isReference(lexeme) && !kept.has(lexeme.text) ? lexeme.text : [])),
  );
  const holdsLogic = (heir: FunctionVersion): boolean =>
    decisionsOf(heir) > 0 &&
    new Set(heir.lexemes.map(({ text }) => text).filter((text) => taken.has(text))).size >= MIN_TAKEN_NAMES;
  return heirs
    .filter((heir) => isMeasured(heir) && isNamed(heir) && !functions.previous.has(heir) && !isAmong(heir, used))
    .filter((heir) => holdsLogic(heir) && !mayBeCalledUnnamed(heir, original))
    .map(
      (heir) =>
        `${titleOf(heir)} holds logic from ${original.unit.symbol}, but nothing calls it. Call it where that logic was.`,
    );
}
