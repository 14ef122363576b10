import { extensionOf } from "../model/paths.js";
import { c, cpp } from "./c/index.js";
import { csharp } from "./csharp/index.js";
import { go } from "./go/index.js";
import { svelte, vue } from "./javascript/components.js";
import { javascript, typescript } from "./javascript/index.js";
import { java } from "./jvm/java.js";
import { kotlin } from "./jvm/kotlin.js";
import { scala } from "./jvm/scala.js";
import type { Language } from "./language.js";
import { php } from "./php/index.js";
import { python } from "./python/index.js";
import { ruby } from "./ruby/index.js";
import { rust } from "./rust/index.js";
import type { Ecosystem } from "./shared/layout.js";
import { UNPARSED_LANGUAGES } from "./unparsed.js";

export const LANGUAGES: Language[] = [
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
  LANGUAGES.flatMap((language) => Object.keys(language.grammars).map((extension) => [extension, language] as const)),
);

export const parsedLanguageOf = (path: string): Language | undefined => BY_EXTENSION.get(extensionOf(path));

/** null for a file that is not source code. */
export function languageOf(path: string): string | null {
  const extension = extensionOf(path);
  return BY_EXTENSION.get(extension)?.name ?? UNPARSED_LANGUAGES.get(extension) ?? null;
}

export const hasGrammar = (path: string): boolean => parsedLanguageOf(path) !== undefined;

export const grammarOf = (path: string): string | undefined => parsedLanguageOf(path)?.grammars[extensionOf(path)];

/** Each once, though several languages may share it. */
export const ECOSYSTEMS: Ecosystem[] = [...new Set(LANGUAGES.flatMap(({ ecosystem }) => ecosystem ?? []))];
