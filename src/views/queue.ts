import { isUrgent, type Finding } from "../model/finding.js";
import type { Scan } from "../model/scan.js";

/**
 * The open findings in the order to take them. `heal next` and the hooks all name the first. One that HEAD says it
 * fixed has had its turn, so what is left of it comes last.
 */
export function upNext({ report, project: { history, head } }: Scan): Finding[] {
  const justFixed = [...history.fixes].flatMap(([id, commit]) => (commit === head ? id : []));
  const turns: [urgent: Finding[], mild: Finding[], improved: Finding[]] = [[], [], []];
  for (const finding of report.findings) {
    if (finding.accepted) continue;
    const isImproved = !finding.regressed && justFixed.some((id) => finding.id.startsWith(id));
    turns[isImproved ? 2 : Number(!isUrgent(finding))]!.push(finding);
  }
  return turns.flat();
}
