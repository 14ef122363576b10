import type { ChangeNoteName, Lapse } from "../../model/notes.js";
import type { SyntaxNode } from "../node.js";
import type { CallSite, IndexedFile } from "../notes/file.js";
import type { Handler } from "../notes/rules.js";

/** A lapse at a node. Its lines and its code are the node's, unless it says otherwise. */
export type Spotted = { node: SyntaxNode } & Pick<Lapse, "note" | "form" | "message"> & Partial<Lapse>;

export const spotted = (note: ChangeNoteName, node: SyntaxNode, form: string, message: string): Spotted => ({
  note,
  node,
  form,
  message,
});

export interface Catch extends Handler {
  /** Nothing made it drop so much: it could have named a type, or it names the error, or its function can fail. */
  isNeedless?: boolean;
  /** It gives a null that whoever takes it has to test. */
  isAnswer?: boolean;
  /** The ways to write it with its error passed on, where its code may have dropped it in another way before. */
  checked?: string[];
}

/** A handler that is not written as a `catch`. */
export const catchOf = (node: SyntaxNode, statements: SyntaxNode[], guarded?: SyntaxNode): Catch => ({
  node,
  statements,
  guarded,
  error: undefined,
  catches: "any error",
  raises: undefined,
});

/** A call whose error is thrown away with no handler. */
export interface Discard {
  node: SyntaxNode;
  call: CallSite;
  /** Whether what is thrown away is known to be an error. */
  isError: boolean;
  /** It seems to be one, beside a result whose zero value may be answer enough. */
  mayBeError?: boolean;
  /** The ways to write it with its error looked at. */
  checked: string[];
}

/** A cast or an attribute that turns a check off. */
export interface Silencer extends Pick<Lapse, "form" | "habit" | "kindHabit" | "doubtful" | "ifItHad" | "ifItLost"> {
  node: SyntaxNode;
}

/** What the notes on added lines need to know of one language, beyond its `NoteRules`. */
export interface LapseRules {
  handlers(file: IndexedFile): Catch[];
  discards?(file: IndexedFile): Discard[];
  /** Comments that turn a check off. The first group is the directive, and the second the rules that it names. */
  directives: RegExp[];
  /** The rules that hide a fault or a leftover. Whoever turns off any other by name has most often weighed it. */
  serious?: RegExp;
  /** Suppressions that explain themselves, tried on the whole line. */
  routine?: RegExp;
  silencers(file: IndexedFile): Silencer[];
  /** Tried on a call's path: those that are only for debugging, and those that write to the terminal. */
  debugs: RegExp;
  prints(call: CallSite): boolean;
  /** Statements that stop in a debugger. */
  breakpoints?: string[];
  /** Text that shows a file to be a program, whose prints are its output. */
  program: RegExp;
  /** Whether a call stands in for code that is not written yet, wherever it is. */
  isPlaceholder?(call: CallSite): boolean;
  /** Whether a statement says by itself, with no message, that the code is not written yet. */
  isUnwritten?(statement: SyntaxNode, file: IndexedFile): boolean;
  /** The ways to write a call so that it is waited for. */
  awaited?(call: string): string[];
}
