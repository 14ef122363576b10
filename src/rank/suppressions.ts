import type { Suppression } from "../model/facts.js";
import { locationsOf, type SuppressionProblem } from "../model/finding.js";
import type { Observer } from "../model/observer.js";
import type { Ranked } from "./findings.js";

export type SuppressionsByFile = ReadonlyMap<string, readonly Suppression[]>;

/** A comment may name a metric, or one of its scales: `heal-ignore[cognitive]`. */
export const namesOf = ({ metric, scales = {} }: Observer): string[] => [metric, ...Object.keys(scales)];

function silences({ fault, scope, metrics, covers }: Suppression, observer: Observer, line: number): boolean {
  if (fault || (observer.wholeFile && scope !== "file") || line < covers[0] || line > covers[1]) return false;
  return metrics.length === 0 || namesOf(observer).some((name) => metrics.includes(name));
}

/** The comments that silence a finding. */
export function silencers({ finding, observer }: Ranked, byFile: SuppressionsByFile): Suppression[] {
  if (byFile.size === 0) return [];
  const locations = observer.peers ? locationsOf(finding) : [finding.location];
  return locations.flatMap(({ file, line }) => byFile.get(file)?.filter((one) => silences(one, observer, line)) ?? []);
}

export interface KnownNames {
  /** Of the metrics that ran. A comment for any other may be needed elsewhere. */
  running: ReadonlySet<string>;
  all: ReadonlySet<string>;
}

function problemOf(one: Suppression, used: boolean, names: KnownNames): SuppressionProblem["problem"] | null {
  if (one.fault) return one.fault;
  if (one.metrics.some((name) => !names.all.has(name))) return "unknown metric";
  return used || one.metrics.some((name) => !names.running.has(name)) ? null : "unused";
}

export function suppressionProblems(
  byFile: SuppressionsByFile,
  used: ReadonlySet<Suppression>,
  names: KnownNames,
): SuppressionProblem[] {
  return [...byFile].flatMap(([file, all]) =>
    all.flatMap((one) => {
      const problem = problemOf(one, used.has(one), names);
      return problem ? [{ file, line: one.line, problem }] : [];
    }),
  );
}
