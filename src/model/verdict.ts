import type { Finding } from "./finding.js";

export type ReasonCode = "not_improved" | "moved" | "regressed" | "shredded" | "silenced" | "tests_weakened" | "broken";

export interface Reason {
  code: ReasonCode;
  /** What was seen, and what to do next. */
  message: string;
}

/** `heal verify --json`. */
export interface Verdict {
  version: 1;
  verdict: "pass" | "fail";
  reasons: Reason[];
  /** The commit that the working tree was compared with. */
  base: string;
  /** The finding as it stood there. */
  finding: Finding;
  /** What is left of it above Ok: itself, or parts that were split off. */
  remaining: Finding[];
}
