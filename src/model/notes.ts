import type { ClassFacts, FunctionFacts, Suppression } from "./facts.js";
import type { Location, Skipped } from "./finding.js";

/** Each kind of note, with its detectors. */
export const NOTE_KINDS = {
  security: ["hardcoded_secret", "possible_secret", "sql_string", "weak_hash", "dynamic_eval"],
  errors: [
    "empty_handler",
    "catch_all",
    "ignored_error",
    "swallowed_error",
    "lost_cause",
    "library_panic",
    "dropped_promise",
  ],
  resources: ["blocking_call", "blocking_io", "unclosed_resource", "search_in_loop"],
  dead_code: ["unused_function", "unused_export"],
  names: ["misleading_name"],
  tests: ["assertionless_test", "sleeping_test", "complex_test"],
  structure: [
    "long_function",
    "long_parameter_list",
    "deep_nesting",
    "data_clump",
    "feature_envy",
    "magic_value",
    "main_sequence",
  ],
  markers: ["marker_comment"],
} as const;

export type NoteKind = keyof typeof NOTE_KINDS;
export type DetectorName<Kind extends NoteKind = NoteKind> = (typeof NOTE_KINDS)[Kind][number];

/** The notes that only a change can have, and the precise ones of `heal notes` that a change can add. */
export const CHANGE_NOTES = [
  "tests_weakened",
  "helper_exists",
  "copy_left_behind",
  "error_swallowed",
  "check_silenced",
  "leftovers",
  "heal_bypassed",
  "hardcoded_secret",
  "sql_string",
  "dynamic_eval",
  "dropped_promise",
  "blocking_call",
  "unclosed_resource",
] as const;

export type ChangeNoteName = (typeof CHANGE_NOTES)[number];

export const kindOfNote = (name: string): NoteKind | "change" =>
  (Object.keys(NOTE_KINDS) as NoteKind[]).find((kind) => (NOTE_KINDS[kind] as readonly string[]).includes(name)) ??
  "change";

/** A smell that one file's syntax is enough to show. */
export interface Sighting {
  smell: DetectorName;
  line: number;
  message: string;
}

export type EffectKind =
  | "files"
  | "network"
  | "database"
  | "console"
  | "processes"
  | "environment"
  | "clock"
  | "randomness"
  | "own state"
  | "argument"
  | "outer state";

export interface Effect {
  kind: EffectKind;
  line: number;
  /** The call, or the name that is changed. */
  subject: string;
}

export interface Pipeline {
  line: number;
  stages: string[];
}

type Carried = "key" | "symbol" | "name" | "kind" | "owner" | "parent" | "line" | "endLine" | "test" | "calls";
type Measured = "exported" | "documented" | "overrides" | "parameters" | "ccn" | "cognitive" | "nesting" | "statements";

/** A function, as the detectors see it. Its effects and pipelines include those of its callbacks. */
export interface Outline extends Pick<FunctionFacts, Carried | Measured> {
  /** Lines of logic: no comments, data, markup or nested functions. */
  ownLines: number;
  /** Where its nesting is deepest. */
  deepestLine: number;
  /** The parameters that a caller has to line up by position. */
  positional: string[];
  /** It has a decorator or attribute that may hand it to a framework. */
  decorated: boolean;
  /** Where its name can be used. null if it can run without being named: a value, a hook, an entry point. */
  visibility: "file" | "folder" | "repository" | "public" | null;
  effects: Effect[];
  /** The first call that saves or deletes something lasting. */
  write: { line: number; subject: string } | null;
  pipelines: Pipeline[];
  /** The parameter whose members it uses most, how many of them, and how many of its own object's. */
  envy: { parameter: string; foreign: number; own: number } | null;
  /** The types that it builds and returns. */
  creates: string[];
  returnsSelf: boolean;
  /** As a test, it can fail without an assertion: it states types, or waits for other systems. */
  checksImplicitly: boolean;
}

export interface TypeOutline extends Pick<ClassFacts, "name" | "line" | "abstract" | "bases" | "declared" | "test"> {
  /** With those that have no body. */
  methods: string[];
}

/** What notes need of one file. */
export interface NoteFacts {
  /** Why nothing is known of it, if so. */
  skipped: string | null;
  sightings: Sighting[];
  functions: Outline[];
  types: TypeOutline[];
  /** Unnamed numbers and strings that the code compares or computes with, and their lines. */
  literals: [literal: string, lines: number[]][];
  /** The lines of test items inside production code. */
  testSpans: [first: number, last: number][];
  suppressions: Suppression[];
}

export interface Note {
  id: string;
  kind: NoteKind;
  detector: DetectorName;
  message: string;
  location: Location;
  related: Location[];
  /** For dead code: a weight from 0 to 1 for its reasons, not a measured probability. */
  confidence: number | null;
  reasons: string[];
}

/** A note on a change, in the shape of any other. */
export interface ChangeNote extends Omit<Note, "kind" | "detector"> {
  kind: NoteKind | "change";
  detector: ChangeNoteName;
  /** Its like is often deliberate or slight, so only `heal diff` gives it. */
  doubtful?: true;
}

/** `heal notes --json`. */
export interface NoteReport {
  version: 1;
  /** The files that were read. */
  files: number;
  /** Those that ran, in the order of the notes. */
  detectors: { name: DetectorName; kind: NoteKind; why: string; remedy: string; count: number }[];
  /** Those of the chosen kinds that run only when asked for by name. */
  not_run: DetectorName[];
  notes: Note[];
  /** How many notes suppression comments took out. */
  silenced: number;
  skipped: Skipped[];
}

/** Every kind and detector: what `--kind` and a suppression comment may name. */
export const NOTE_NAMES: ReadonlySet<string> = new Set(Object.entries(NOTE_KINDS).flat(2));

/** Something in one file that is worth a note when a change adds it. */
export interface Lapse {
  note: ChangeNoteName;
  /** What it has in common with its like, in a word or two: `as any`, `catch`. */
  form: string;
  line: number;
  endLine: number;
  message: string;
  /** The code by which it is known after a move. It may hold a secret, so it is never shown or stored. */
  code: string;
  /** The function that it stands in. */
  symbol: string;
  /** It is deliberate, and listed only so that an edit of it is not taken for a new one. */
  excused?: boolean;
  /** It counts only if the file had this code before, and so has stopped checking it. */
  ifItHad?: string;
  /** It counts only if the file has fewer of these than before: the ways to write it with the check. */
  ifItLost?: string[];
  /** Where `ifItHad` or `ifItLost` does not hold, it still counts, as doubtful. */
  elseDoubtful?: boolean;
  /** Even where it counts, it is often deliberate. */
  doubtful?: boolean;
  /** It counts only in an older file that had none of its form. */
  ifFirst?: boolean;
  /** The text to look for in other files, to tell whether it is the repository's habit. */
  habit?: string;
  /** What its wider kind looks like, such as any rule suppressed with no reason. More files must have that. */
  kindHabit?: RegExp;
  /** It is as wrong in a test as anywhere. */
  evenInTests?: boolean;
}
