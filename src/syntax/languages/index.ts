import type { LanguageTable } from "../table.js";
import { c, cpp } from "./c.js";
import { svelte, vue } from "./components.js";
import { csharp } from "./csharp.js";
import { go } from "./go.js";
import { java } from "./java.js";
import { javascript, typescript } from "./javascript.js";
import { kotlin } from "./kotlin.js";
import { php } from "./php.js";
import { python } from "./python.js";
import { ruby } from "./ruby.js";
import { rust } from "./rust.js";
import { scala } from "./scala.js";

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
