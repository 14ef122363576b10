import type { DetectorName, EffectKind, Outline, Sighting } from "../../model/notes.js";
import type { SyntaxNode } from "../node.js";
import type { Unit } from "../unit.js";
import type { CallSite, IndexedFile } from "./file.js";

/** Finds one smell, or a few that share their evidence. */
export type Spotter = (file: IndexedFile) => Sighting[];

export const sighting = (smell: DetectorName, { line }: { line: number }, message: string): Sighting => ({
  smell,
  line,
  message,
});

/** Code that runs when something has failed. */
export interface Handler {
  node: SyntaxNode;
  /** What it does, without the statements that only fill an empty block. */
  statements: SyntaxNode[];
  /** The name it gives the error. */
  error: string | undefined;
  /** "everything" takes in interrupts and exits too; "some" is a list of types. */
  catches: "everything" | "any error" | "some";
  /** The code whose failure it handles. */
  guarded: SyntaxNode | undefined;
  /** The error that it raises or returns, if it does. */
  raises: SyntaxNode | undefined;
  /** It tells the caller that all went well. */
  succeeds?: boolean;
}

/** A linear search: what is searched, and for what. */
export interface Search {
  node: SyntaxNode;
  haystack: SyntaxNode;
  needle: SyntaxNode;
}

/** Each is tried on a call's path. */
export interface CallPatterns {
  /** Waits for the clock or the network, or computes at length. */
  blocking?: RegExp;
  /** Waits for a file or a process, which is harmless where there is no other task. */
  blockingLocally?: RegExp;
  /** Returns something that has to be closed. */
  opens?: RegExp;
  /** Uses an open resource without taking it over. */
  borrows?: RegExp;
  /** Runs a string as code. */
  evaluates?: RegExp;
  /** Returns a promise that rejects unseen if it is dropped. */
  promises?: RegExp;
  /** Returns an error that nothing forces the caller to look at. */
  fallible?: RegExp;
  /** Fills the holes of its first argument. */
  formats?: RegExp;
}

/** What notes need to know of one language, beyond its `LanguageTable`. */
export interface NoteRules {
  calls: CallPatterns;
  effects: Partial<Record<EffectKind, RegExp>>;
  /** For each node that declares local names, the field that holds them. */
  declarations: Record<string, string>;
  /** For each node that changes a value, the field that holds the target. "" is its first part. */
  assignments: Record<string, string>;
  /** Assigning to a bare name declares it, unless one of these statements names it. */
  outerNames?: string[];
  /** Whether calling an async function does nothing until its result is awaited. */
  lazyFutures?: boolean;
  /** The milliseconds in a bare number that is given to a sleep. */
  sleepUnit?: number;
  handlers(file: IndexedFile): Handler[];
  searches?(file: IndexedFile): Search[];
  /** Its parameters that must be passed by position, where those are not all of them. */
  positional?(unit: Unit): string[];
  visibility?(unit: Unit, file: IndexedFile): Outline["visibility"];
  /** Whether a call runs its callback once for each element. */
  iterates?(call: CallSite): boolean;
  /** The smells that only this language has. */
  spotters: Spotter[];
}

/** A language without rules of its own gets the notes that need no knowledge of its idioms. */
export const PLAIN: NoteRules = {
  calls: {},
  effects: {},
  declarations: {},
  assignments: {},
  handlers: () => [],
  spotters: [],
};
