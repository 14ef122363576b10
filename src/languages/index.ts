import { extensionOf } from "../model/paths.js";
import { UNPARSED_LANGUAGES } from "../syntax/indentation.js";
import type { LanguageTable } from "../syntax/table.js";
import { c, cpp } from "./c/index.js";
import { csharp } from "./csharp/index.js";
import { go } from "./go/index.js";
import { svelte, vue } from "./javascript/components.js";
import { javascript, typescript } from "./javascript/index.js";
import { java } from "./jvm/java.js";
import { kotlin } from "./jvm/kotlin.js";
import { scala } from "./jvm/scala.js";
import { php } from "./php/index.js";
import { python } from "./python/index.js";
import { ruby } from "./ruby/index.js";
import { rust } from "./rust/index.js";

export const LANGUAGES: LanguageTable[] = [
  typescript,
  javascript,
  python,
  go,
  rust,
  java,
  csharp,
  c,
  cpp,
  ruby,
  php,
  kotlin,
  scala,
  vue,
  svelte,
];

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

export const grammarOf = (path: string): string | undefined => tableOf(path)?.grammars[extensionOf(path)];
