import { groupBy } from "../../model/collections.js";
import { isAtLeast } from "../../model/finding.js";
import type { Overview, QueueItem } from "../../model/overview.js";
import { count } from "../../model/words.js";

/** Of fewer findings than this, "half" says nothing. */
const MANY = 10;

const holders = (files: number): string => `${count(files, "file")} ${files === 1 ? "holds" : "hold"}`;

/** How few files the serious findings are in. */
function concentration(serious: readonly QueueItem[]): string {
  const sizes = [...groupBy(serious, ({ location }) => location.file).values()].map(({ length }) => length);
  const findings = count(serious.length, "serious finding");
  if (serious.length < MANY || sizes.length === 1) return `${findings}, in ${count(sizes.length, "file")}.`;
  let held = 0;
  const files = 1 + sizes.sort((a, b) => b - a).findIndex((size) => 2 * (held += size) >= serious.length);
  return `${holders(files)} ${held > 0.55 * serious.length ? "most" : "half"} of the ${findings}.`;
}

/** The one sentence to take away. A serious finding is an open one that is High or Critical. */
export function headlineOf({ findings, files, counts }: Overview): string {
  const serious = findings.filter(({ severity, accepted }) => !accepted && isAtLeast(severity, "high"));
  if (serious.length > 0) return concentration(serious);
  if (files.length === 0) return "There is no production code to measure.";
  return counts.medium > 0 ? `Nothing serious, and ${count(counts.medium, "Medium finding")}.` : "No open findings.";
}
