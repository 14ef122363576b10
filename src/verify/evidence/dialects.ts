import { languageOf } from "../../languages/index.js";

/** The languages in which a file sees only what it declares or imports, so that a missing link shows without a compiler. */
export type Dialect = "script" | "python" | "rust";

const DIALECTS = new Map<string | null, Dialect>([
  ["typescript", "script"],
  ["javascript", "script"],
  ["python", "python"],
  ["rust", "rust"],
]);

export const dialectOf = (path: string): Dialect | undefined => DIALECTS.get(languageOf(path));
