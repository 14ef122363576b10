import { pairFindings } from "../change/pairing.js";
import { levelOf, locationsOf, type Finding } from "../model/finding.js";
import { everyFinding, type Scan } from "../model/scan.js";
import type { FunctionVersion, Sides } from "../model/versions.js";
import { familyOf, type Split } from "./evidence/split.js";

/** What a finding is followed through a change with. */
export interface Trail {
  finding: Finding;
  scans: Sides<Scan>;
  /** The earlier counterpart of each later finding that has one. */
  counterparts: ReadonlyMap<Finding, Finding>;
  /** From a file's earlier path to its later one. */
  renames: ReadonlyMap<string, string>;
  /** For a complexity finding, what became of its function. */
  split: Split | null;
}

export function counterpartsIn({ before, after }: Sides<Scan>, renames: Trail["renames"]): Map<Finding, Finding> {
  const peers = new Set(after.observers.filter((observer) => observer.peers).map(({ metric }) => metric));
  return pairFindings(everyFinding(before), everyFinding(after), renames, peers);
}

const isAbout = ({ location, key }: Finding, { file, unit }: FunctionVersion): boolean =>
  location.file === file.path && key === unit.key;

/** A cycle is named after one of its files, so it may come back under another id. */
function laterCycle({ finding, renames }: Trail, cycles: Finding[]): Finding | undefined {
  const members = new Set(locationsOf(finding).map(({ file }) => renames.get(file) ?? file));
  const overlapping = cycles.filter((other) => locationsOf(other).some(({ file }) => members.has(file)));
  return overlapping.sort(
    (a, b) => levelOf(b.severity) - levelOf(a.severity) || b.related.length - a.related.length,
  )[0];
}

/** The same finding after the change, even if it is Ok or suppressed; undefined if nothing like it was measured. */
export function laterFinding(trail: Trail): Finding | undefined {
  const { finding, scans, counterparts, split } = trail;
  const all = everyFinding(scans.after).filter(({ metric }) => metric === finding.metric);
  if (split) return all.find((other) => split.successor && isAbout(other, split.successor));
  if (finding.metric === "import_cycle") return laterCycle(trail, all);
  return all.find((other) => (counterparts.get(other) ?? other).id === finding.id);
}

/** Whether a later finding is the one under test, or a part that was split off it. */
export function isOwn({ finding, later, split }: Trail & { later: Finding | undefined }, other: Finding): boolean {
  if (other.id === later?.id) return true;
  return split !== null && other.metric === finding.metric && familyOf(split).some((heir) => isAbout(other, heir));
}

/** "complexity of Cart.total (src/cart.ts:41)". */
export function nameOfFinding({ metric, location: { file, line, symbol } }: Finding): string {
  return symbol === null ? `${metric} at ${file}:${line}` : `${metric} of ${symbol} (${file}:${line})`;
}
