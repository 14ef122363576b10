import { sum } from "../model/collections.js";
import { hashText } from "../model/hash.js";
import type { Project } from "../model/project.js";
import { atCommit } from "../model/scan.js";
import type { Ranked } from "../rank/findings.js";
import { findingId } from "../rank/id.js";
import { observe } from "./observe.js";
import { loadOlder } from "./project.js";
import type { Session } from "./session.js";

const total = (scores: Record<string, number>): number => sum(Object.values(scores));

/** The finding's scores, summed, at a commit; 0 if it was not there. */
async function scoreAt(
  session: Session,
  commit: string,
  { finding, observer }: Ranked,
  basis: Project,
): Promise<number> {
  const { project } = await loadOlder(session, atCommit(commit), basis, basis.config);
  const [observation] = await observe(project, [observer]);
  const then = observation!.measurements.find(
    ({ location, key }) => findingId(observer.metric, location.file, key) === finding.id,
  );
  return total(then?.scores ?? {});
}

/** Marks the findings that a commit said it fixed and that are worse now than it left them. */
export async function markRegressions(session: Session, project: Project, ranked: readonly Ranked[]): Promise<void> {
  const { fixes } = project.history;
  for (const one of ranked.filter(({ finding, observer }) => fixes.has(finding.id) && !observer.historical)) {
    const { id, family, scores } = one.finding;
    const commit = fixes.get(id)!;
    const measure = (): Promise<number> => scoreAt(session, commit, one, project);
    // The other families also read what no commit holds, such as coverage reports.
    const key = `${commit} ${id} ${hashText(JSON.stringify(project.config))}`;
    const then = await (family === "code" ? project.memo<number>("fixes").getAsync(key, measure) : measure());
    one.finding.regressed = total(scores) > then;
  }
}
