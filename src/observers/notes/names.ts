import { NOTE_KINDS } from "../../model/notes.js";

/** Every kind and detector: what `--kind` and a suppression comment may name. */
export const NOTE_NAMES: ReadonlySet<string> = new Set(Object.entries(NOTE_KINDS).flat(2));
