import { sum } from "../model/collections.js";
import { findingId } from "../model/finding.js";
import { hashText } from "../model/hash.js";
import { restsOnHistory, type Observer } from "../model/observer.js";
import type { Project } from "../model/project.js";
import { atCommit, type Scan } from "../model/scan.js";
import { observe } from "./observe.js";
import { loadOlder } from "./project.js";
import type { Session } from "./session.js";

const total = (scores: Record<string, number>): number => sum(Object.values(scores));

/** The finding's scores, summed, at a commit; 0 if it was not there. */
async function scoreAt(
  session: Session,
  commit: string,
  id: string,
  observer: Observer,
  basis: Project,
): Promise<number> {
  const { project } = await loadOlder(session, atCommit(commit), basis, basis.config);
  const [observation] = await observe(project, [observer]);
  const then = observation!.measurements.find(
    ({ location, key }) => findingId(observer.metric, location.file, key) === id,
  );
  return total(then?.scores ?? {});
}

/** Marks the findings that a commit said it fixed and that are worse now than it left them. */
export async function markRegressions(session: Session, { project, observers, report }: Scan): Promise<void> {
  const { fixes } = project.history;
  for (const finding of report.findings.filter(({ id }) => fixes.has(id))) {
    const { id, family, scores } = finding;
    const [commit, observer] = [fixes.get(id)!, observers.find(({ metric }) => metric === finding.metric)!];
    const measure = (): Promise<number> => scoreAt(session, commit, id, observer, project);
    // The other families also read what no commit holds, such as coverage reports.
    const key = `${commit} ${id} ${hashText(JSON.stringify(project.config))}`;
    const recall = (): Promise<number> => project.memo<number>("fixes").getAsync(key, measure);
    finding.regressed = !restsOnHistory(observer) && total(scores) > (await (family === "code" ? recall : measure)());
  }
}
