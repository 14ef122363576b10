import type { LineEdit } from "../model/line-diff.js";
import type { Linking } from "../model/linking.js";
import type { Lowering } from "../syntax/flow/build.js";
import type { LapseRules } from "../syntax/lapses/rules.js";
import type { SyntaxNode } from "../syntax/node.js";
import type { NoteRules } from "../syntax/notes/rules.js";
import type { LanguageTable } from "../syntax/table.js";
import type { TestFrameworks } from "../syntax/tests/frameworks.js";
import type { Ecosystem } from "./shared/layout.js";
import type { Toolchain } from "./toolchain.js";

/** A language's own conventions for paths. */
export interface PathConventions {
  /** Tried on the file's name. */
  testFile?: RegExp;
  generatedFile?: RegExp;
  /** Tried on each folder's name, beside the names that all languages share. */
  testFolder?: RegExp;
  vendoredFolder?: RegExp;
  /** Folders from here down are package names, which say nothing of a role: `src/main/java/com/example`. */
  packageRoot?: RegExp;
}

/** How a function can have callers that no file of the repository shows. */
export interface HiddenCallers {
  /** The methods that the runtime, the standard library or a common framework calls. */
  methods?: RegExp;
  /** A method that a base type may call says so. */
  marksOverrides?: boolean;
  /** Where a function is open to its package by default, the word that opens it to all. */
  publicWord?: string;
  /** A package offers only what its entry files pass on. */
  offersByEntry?: boolean;
}

/**
 * All that heal knows of one language: the table for its syntax, and the parts below. A part that the git hook does not
 * need is a function that loads it.
 */
export interface Language extends LanguageTable {
  name: string;
  /** As written in the docs. */
  title: string;
  /** The grammar for each file extension: `dist/grammars/tree-sitter-<grammar>.wasm`. */
  grammars: Record<string, string>;
  /** For a file that is not all plain code: the text to parse, with every line where it was, and its grammar. */
  extract?(text: string, grammar: string): { source: string; grammar: string };
  paths: PathConventions;
  /** Without one, its imports are not resolved. */
  ecosystem?: Ecosystem;
  /** True unless it says otherwise. */
  hasMethods?: boolean;
  /** Whether a function takes only the types that it names, and no others of their shape. */
  nominalTypes?: boolean;
  /** Whether a production file can hold its own tests. */
  holdsTests?: boolean;
  /** Where they begin, told without parsing. */
  testsOpening?: RegExp;
  /** Whether a file that no coverage report lists was left out of the build, and not merely untested. */
  isLeftOutOfBuild?(path: string): boolean;
  /** How a file says that only some builds include it. */
  buildConstraint?: RegExp;
  /** Without it, no function is said to be unused by a change. */
  hiddenCallers?: HiddenCallers;
  tests?: Lazy<TestFrameworks>;
  notes?: Lazy<NoteRules>;
  /** What added lines must match before a file is parsed for lapses, and the rules that it is then read by. */
  lapses?: {
    cue: RegExp;
    /** For what is too common to be a cue, and matters only in place of a check. */
    mayLoosen?(edit: LineEdit): boolean;
    rules(): Promise<LapseRules>;
  };
  linking?: Lazy<Linking>;
  /** Without one, behaviour is not compared. */
  flow?: Lazy<Lowering>;
  /** Finds the lines with errors that its grammar lets through. */
  syntaxErrors?: Lazy<(root: SyntaxNode) => number[]>;
  toolchain?: Lazy<Toolchain>;
}

type Lazy<Part> = (() => Promise<Part>) | undefined;
