import type { Change } from "../model/change.js";
import type { Balance, Diff } from "../model/comparison.js";
import { countOpen, locationsOf, type Finding } from "../model/finding.js";
import type { Scan } from "../model/scan.js";
import { totalsOf } from "../scan/report.js";
import { recast } from "./bypasses/hidden.js";

function balanceOf({ project }: Scan, findings: readonly Finding[]): Balance {
  const { debt, debt_density } = totalsOf(project, findings);
  return { debt, counts: countOpen(findings), debt_density };
}

/** What left the list without a fix is taken off the earlier side too, so that it does not read as progress. */
export function progressOf(change: Change): Diff["progress"] {
  const { before, after, later, broken, newPath, unfixed } = change;
  const hidden = recast(change);
  const silenced = new Set(after.silenced.map(({ id }) => id));
  const unread = new Set([...broken, ...after.report.skipped.map(({ file }) => file)]);
  const counted: Finding[] = [];
  let [setAside, paidFirst] = [0, 0];
  for (const old of before.report.findings.filter(({ accepted }) => !accepted)) {
    const now = later(old);
    const isUnproven = unfixed.has(old) || locationsOf(old).some(({ file }) => unread.has(newPath(file)));
    if (!now && locationsOf(old).some(({ file }) => hidden.has(file))) setAside++;
    else if (now && (now.accepted || silenced.has(now.id))) {
      setAside++;
      paidFirst += isUnproven ? 0 : Math.max(0, old.debt - now.debt);
    } else if (!isUnproven || (now && now.debt >= old.debt)) counted.push(old);
    else if (now) counted.push(now);
  }
  const earlier = balanceOf(before, counted);
  return {
    before: { ...earlier, debt: earlier.debt + paidFirst },
    after: balanceOf(after, after.report.findings),
    set_aside: setAside,
  };
}
