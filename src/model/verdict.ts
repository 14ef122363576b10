import type { Finding, Location } from "./finding.js";

export type ReasonCode =
  | "not_improved"
  | "moved"
  | "regressed"
  | "shredded"
  | "silenced"
  | "tests_weakened"
  | "broken"
  | "behaviour_changed"
  | "behaviour_unknown";

export interface Reason {
  code: ReasonCode;
  /** What was seen, and what to do next. */
  message: string;
}

/** A path on which the two versions of a function do different things. */
export interface Difference {
  message: string;
  before: Location;
  after: Location;
  /** The conditions that lead there, all of which hold. Empty if every path does. */
  when: string[];
  /** What each version does there. */
  was: string;
  now: string;
}

/** Lines of which heal cannot tell whether they do the same. A side is null if it has none. */
export interface NotCompared {
  message: string;
  before: Location | null;
  after: Location | null;
}

export interface Behaviour {
  verdict: "same" | "changed" | "unknown";
  differences: Difference[];
  not_compared: NotCompared[];
  /** The functions that do the same on every path, as they stand afterwards. */
  same: Location[];
  /** Comments of the changed code that no changed file has any more. */
  lost_comments: { text: string; location: Location }[];
}

/** `heal verify --json` without an id. */
export interface RefactorVerdict {
  version: 1;
  verdict: "pass" | "fail";
  reasons: Reason[];
  /** The commit that the working tree was compared with. */
  base: string;
  behaviour: Behaviour;
}

/** `heal verify <id> --json`. */
export interface Verdict extends RefactorVerdict {
  /** The finding as it stood in the base. */
  finding: Finding;
  /** What is left of it above Ok: itself, or parts that were split off. */
  remaining: Finding[];
}
