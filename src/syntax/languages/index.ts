import type { LanguageTable } from "../table.js";
import { go } from "./go.js";
import { javascript, typescript } from "./javascript.js";
import { python } from "./python.js";
import { rust } from "./rust.js";

export const LANGUAGES: LanguageTable[] = [typescript, javascript, python, go, rust];
