import { restsOnHistory } from "../model/observer.js";
import type { Action, Strategy } from "../model/repair.js";
import type { Scan } from "../model/scan.js";

/** A strategy's actions in order. No edit can undo the history that a Code finding such as change coupling rests on. */
export function actionsOf(strategy: Strategy, { report, observers }: Scan): Action[] {
  if (strategy.kind !== "agent") return [{ strategy, finding: null }];
  const past = observers.filter((one) => restsOnHistory(one) && one.family === "code").map(({ metric }) => metric);
  return report.findings
    .filter(({ accepted, metric }) => !accepted && !past.includes(metric))
    .map((finding) => ({ strategy, finding }));
}
