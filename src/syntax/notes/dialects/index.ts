import type { LanguageTable } from "../../table.js";
import type { Dialect } from "../dialect.js";
import { go } from "./go.js";
import { javascript } from "./javascript.js";
import { python } from "./python.js";
import { rust } from "./rust.js";

/** Any other language gets the notes that need no knowledge of its idioms. */
const PLAIN: Dialect = { calls: {}, effects: {}, declarations: {}, assignments: {}, handlers: () => [], spotters: [] };

const DIALECTS = new Map(
  Object.entries({ javascript, typescript: javascript, vue: javascript, svelte: javascript, python, go, rust }),
);

export const dialectOf = ({ name }: Pick<LanguageTable, "name">): Dialect => DIALECTS.get(name) ?? PLAIN;

/** Whether heal knows the language's effects, handlers and rules of visibility. */
export const hasDialect = (language: string): boolean => DIALECTS.has(language);
