import { HealError } from "../../model/error.js";
import { NOTE_KINDS, NOTE_NAMES, type DetectorName, type NoteKind } from "../../model/notes.js";
import { nearest } from "../../model/words.js";
import { clumps } from "./data-clump.js";
import { deadCode } from "./dead-code.js";
import type { Detector, DetectorRule } from "./detector.js";
import { errors } from "./errors.js";
import { packages } from "./main-sequence.js";
import { markers } from "./markers.js";
import { naming } from "./misleading-name.js";
import { resources } from "./resources.js";
import { security } from "./security.js";
import { structure } from "./structure.js";
import { tests } from "./tests.js";

const RULES: Record<DetectorName, DetectorRule> = {
  ...security,
  ...errors,
  ...resources,
  ...deadCode,
  ...naming,
  ...tests,
  ...structure,
  ...clumps,
  ...packages,
  ...markers,
};

/** In the order that notes are shown. */
export const DETECTORS = (Object.keys(NOTE_KINDS) as NoteKind[]).flatMap((kind) =>
  NOTE_KINDS[kind].map((name): Detector => ({ ...RULES[name], name, kind })),
);

export interface Selection {
  run: Detector[];
  /** Of the kinds that were chosen, those that run only by name. */
  held: Detector[];
}

function knownName(typed: string): string {
  const name = typed.toLowerCase().replace(/[ -]/g, "_");
  if (NOTE_NAMES.has(name)) return name;
  const names = [...NOTE_NAMES];
  const guess = names.find((known) => name.length > 2 && known.includes(name)) ?? nearest(name, names);
  const kinds = Object.keys(NOTE_KINDS).join(", ");
  throw new HealError(`unknown kind or detector "${typed}"; did you mean "${guess}"? The kinds are ${kinds}`);
}

/** The detectors for some kinds and names. With none, those of every kind. */
export function selectDetectors(typed: readonly string[] = []): Selection {
  const names = typed.map(knownName);
  const chosen = DETECTORS.filter(
    ({ name, kind }) => names.length === 0 || names.includes(kind) || names.includes(name),
  );
  // To name a kind that has no other detector is to name this one.
  const isAlone = (kind: string): boolean => DETECTORS.filter((detector) => detector.kind === kind).length === 1;
  const runs = ({ name, kind, byName }: Detector): boolean =>
    !byName || names.includes(name) || (names.includes(kind) && isAlone(kind));
  return { run: chosen.filter(runs), held: chosen.filter((detector) => !runs(detector)) };
}
