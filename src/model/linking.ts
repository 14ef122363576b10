// What verify asks of a language.
import type { Import } from "./facts.js";
import type { Code, Lexeme } from "./versions.js";

/** A use of a function that another file holds. */
export interface Reach {
  name: string;
  file: Code;
  line: number;
  home: Code;
}

/** Reads the files of the tree after a change. */
export interface TreeReader {
  read(path: string): Promise<Code | undefined>;
  mentioning(words: readonly string[]): Promise<Code[]>;
}

/**
 * What a compiler or loader would refuse. It is for a language in which a file sees only what it declares or imports,
 * so that a missing link shows without one.
 */
export interface Linking {
  /** The path without an extension at which an import expects a file; null if it could be elsewhere. */
  placeOf(file: Code, imported: Import): string | null;
  /** Whether the name's home surely does not offer it. */
  withholds(reach: Reach): boolean;
  /** The tokens that follow a function's name where it is used. By default it is called, or handed on in a list. */
  afterUse?: string[];
  /** Whether a file can use the functions of another without an import. */
  sharesScope(file: Code, home: Code): boolean;
  /** The path of a file that shows that a framework writes the project's imports for it. */
  autoImports?: RegExp;
  /** Whether a file sees the private names of another. By default it sees only its own. */
  seesPrivate?(user: string, home: string): boolean;
  /** A message for each fault that only this language has, given its changed files. */
  faults?(before: Code[], after: Code[], tree: TreeReader): Promise<string[]>;
}

/** How a language's test runners find their tests. */
export interface TestRunner {
  /** Whether a runner that finds files by their names finds this one. */
  collects?(path: string): boolean;
  /** Whether it passes over a test, or does not need it to pass, though the test is not marked as skipped. */
  isHidden?(test: WrittenTest): boolean;
}

export type WrittenTest = { name: string; file: Code; lexemes: readonly Lexeme[] };
