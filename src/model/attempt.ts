// What heal verify knows of a fix, and what a metric may say of it.
import type { Change } from "./change.js";
import { round } from "./collections.js";
import type { Import } from "./facts.js";
import type { Finding, Severity } from "./finding.js";
import type { Pairing } from "./pairing.js";
import type { Scan } from "./scan.js";
import type { ReasonCode } from "./verdict.js";
import type { Code, FileVersion, FunctionVersion, Sides, TestVersion } from "./versions.js";

export type Scores = Record<string, number>;

/** A fall of this share is clear progress. */
export const CLEAR_FALL = 0.2;
/** So is this smaller one, if it takes the finding down a severity. A smaller change either way is noise. */
export const SLIGHT = 0.1;
/** A part with this share of the original's score is still the original. */
export const MOST = 0.7;

/** Judges scores on the ladders that a finding stood on, wherever the code has gone since. */
export interface Baseline {
  /** The scales on which the finding is above Ok. */
  scales: string[];
  /** For a metric whose scales all have ladders. */
  isOk(scores: Scores): boolean;
  isAboveOk(scale: string, value: number): boolean;
  /** `severity` is the metric's own word on the scores, where it has one. */
  isClearlyBetter(scores: Scores, severity?: Severity): boolean;
  /** Says how far scores that are not clearly better fall short. */
  shortfall(scores: Scores): string;
}

/** What became of one function. */
export interface Split {
  original: FunctionVersion;
  /** The same function afterwards, under whatever name. */
  successor: FunctionVersion | null;
  /** The other functions that took over some of its work: new ones, and old ones that grew. */
  heirs: FunctionVersion[];
}

/** A change that claims to fix a finding. Both its sides are scored with the base's settings and ladders. */
export interface Attempt {
  /** As it stood in the base. */
  finding: Finding;
  later: Finding | undefined;
  change: Change;
  baseline: Baseline;
  /** The changed files, and the finding's own. */
  sources: Sides<FileVersion[]>;
  production: Sides<Code[]>;
  /** The change's functions, followed also into code that is not measured. */
  functions: Pairing<FunctionVersion>;
  /** For a metric that `splits`, what became of the finding's function. */
  split: Split | null;
  tests: Pairing<TestVersion>;
  /** The files that an import leads to afterwards. */
  targetsOf(file: Code, imported: Import): Promise<string[]>;
}

/** Says what is wrong with a fix, if anything. */
export type Rule<T extends Attempt = Attempt> = (attempt: T) => string[] | Promise<string[]>;

/** What it takes to fix a finding of one metric. Its objections are added to the general ones of the same code. */
export interface VerifyRules extends Partial<Record<ReasonCode, Rule>> {
  /** It is about one function, and a fix may split that. */
  splits?: boolean;
  /** It is about the lines of its locations, and not their whole files. */
  ofPassages?: boolean;
  /** A test that does not run is what is to be mended, so to delete it is a loss. */
  guardsSkippedTests?: boolean;
  /** The unmeasured files that now hold what it found. */
  hiddenIn?(attempt: Attempt): FileVersion[];
  /** In place of its rule for any change, where the fix of a finding says more of what is old debt in a new shape. */
  isInherited?(other: Finding, attempt: Attempt): boolean;
  /** Its findings as they were at the base, if a scan cannot show that: those known, and all there may have been. */
  recall?(base: Scan): { known: Finding[]; possible: Finding[] };
}

/** The first that has something to say explains the rest. */
export const firstOf =
  <T extends Attempt>(...objections: Rule<T>[]): Rule<T> =>
  async (attempt) => {
    for (const objection of objections) {
      const messages = await objection(attempt);
      if (messages.length > 0) return messages;
    }
    return [];
  };

/** The objection of a metric that has no other against a finding that is not clearly better. */
export function fallsShort({ later, baseline }: Attempt): string[] {
  return !later || baseline.isClearlyBetter(later.scores, later.severity) ? [] : [baseline.shortfall(later.scores)];
}

export const familyOf = ({ successor, heirs }: Split): FunctionVersion[] => (successor ? [successor, ...heirs] : heirs);

export const scoresText = (scores: Scores): string =>
  Object.entries(scores)
    .map(([scale, value]) => `${scale} ${round(value, 1)}`)
    .join(", ");

/** "complexity of Cart.total (src/cart.ts:41)". */
export function nameOfFinding({ metric, location: { file, line, symbol } }: Finding): string {
  return symbol === null ? `${metric} at ${file}:${line}` : `${metric} of ${symbol} (${file}:${line})`;
}
