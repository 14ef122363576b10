import { extensionOf } from "../model/paths.js";
import { UNPARSED_LANGUAGES } from "./indentation.js";
import { LANGUAGES } from "./languages/index.js";
import type { LanguageTable } from "./table.js";

const BY_EXTENSION = new Map(
  LANGUAGES.flatMap((table) => Object.keys(table.grammars).map((extension) => [extension, table] as const)),
);

export const tableOf = (path: string): LanguageTable | undefined => BY_EXTENSION.get(extensionOf(path));

/** null for a file that is not source code. */
export function languageOf(path: string): string | null {
  const extension = extensionOf(path);
  return BY_EXTENSION.get(extension)?.name ?? UNPARSED_LANGUAGES.get(extension) ?? null;
}

export const hasGrammar = (path: string): boolean => tableOf(path) !== undefined;
