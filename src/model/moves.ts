// The refactorings that a work order proposes for one function.

type Scores = { ccn: number; cognitive: number };

interface Lines {
  line: number;
  end_line: number;
}

/** An "error" is a return that only passes a failure on, in a language that returns its errors. */
export type Exit = "return" | "break" | "continue" | "error";

/** What crosses the edge of a run of statements. */
export interface Boundary {
  /** The function's variables that it needs, and its object. */
  takes: string[];
  /** The variables that it sets and that are used afterwards. */
  gives: string[];
  /** Those of `gives` that are declared in it, so that the caller must declare them. */
  declares: string[];
  /** What it sets, does not take and does not declare, so that the new function must declare it. */
  locals: string[];
  /** The variables from outside the function that it sets. */
  sets_outer: string[];
  /** The lines of the function's own imports that it needs too. */
  imports: number[];
  /** Its last expression is the value of the block around it. */
  has_value: boolean;
  awaits: boolean;
  /** The ways in which it jumps out. Exceptions need no care, and are not listed. */
  exits: Exit[];
  /**
   * - "plain": the caller goes on after the call, and any exit becomes a return from the new function;
   * - "returned": the caller returns what the new function does;
   * - "checked": the new function says whether it left early, and the caller tests that with one `if`.
   */
  call: "plain" | "returned" | "checked";
}

/** Lines to move into a new function, which stands beside the old one. */
export interface Cut extends Lines, Boundary {
  kind: "extract";
  /** The old function's raw scores after this move alone. */
  leaves: Scores;
  /** The new function's. */
  extracted: Scores;
  /** The new function is likely to be a finding itself. */
  still_tangled: boolean;
}

/** An `if` to turn into a guard clause, so that the lines of its long branch move up a level. */
export interface Guard extends Lines {
  kind: "guard";
  /** The long branch is the first, so the condition is to be negated. */
  negate: boolean;
  /** What the guard must end with. null if the short branch leaves already. */
  exit: "return" | "continue" | null;
  lines_lifted: number;
  leaves: Scores;
}

/** Lines that stand again in the function or in its file. */
export interface Repeat extends Lines {
  kind: "repeat";
  copies: Lines[];
  /** In how many names or values they differ. */
  differences: number;
  /** The function's raw scores without its own copies. */
  leaves: Scores;
}

export type Move = Cut | Guard | Repeat;

export interface Moves {
  /** Cuts and guards, the best first, and then repeats. No two cuts overlap. */
  moves: Move[];
  /** The function after all the cuts and guards, and what that does to its finding. null if there are none. */
  after_moves: (Scores & { outcome: "gone" | "progress" | "short" }) | null;
}
