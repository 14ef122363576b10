import type { Location, Severity } from "./finding.js";

/** What a metric or a kind of note means, for the formats that list their rules. */
export interface Rule {
  id: string;
  what: string;
  why: string;
  remedy: string;
}

/** A finding or a note, as CI formats show it. */
export interface Annotation {
  rule: string;
  /** Stable across edits. */
  id: string;
  /** A note has none. */
  severity: Severity | null;
  message: string;
  location: Location;
  related: Location[];
}

export function ruleOf({ metric, what, why, remedy }: Omit<Rule, "id"> & { metric: string }): Rule {
  return { id: metric, what, why, remedy };
}
