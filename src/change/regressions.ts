import { locationsOf, type Finding } from "../model/finding.js";
import { hashText } from "../model/hash.js";
import { restsOnHistory } from "../model/observer.js";
import type { Source } from "../model/project.js";
import { atCommit, observerOf, type Scan } from "../model/scan.js";
import { observe } from "../scan/observe.js";
import { scanOlder, scanTree, type ScanOptions } from "../scan/scan.js";
import type { Session } from "../scan/session.js";
import { changeBetween } from "./change.js";
import { direction } from "./findings.js";

type Left = Pick<Finding, "scores" | "values"> | null;

/** The finding as a commit left it; null if it was not there. */
async function leftBy(session: Session, commit: string, finding: Finding, scan: Scan): Promise<Left> {
  const then = await scanOlder(session, atCommit(commit), scan, (project) =>
    observe(project, [observerOf(scan, finding)]),
  );
  const earlier = changeBetween(then, scan).earlier(finding);
  return earlier ? { scores: earlier.scores, values: earlier.values } : null;
}

/** Scans a tree, and marks the findings that a commit said it fixed and that are worse now than it left them. */
export async function scanWithRegressions(session: Session, source: Source, options?: ScanOptions): Promise<Scan> {
  const scan = await scanTree(session, source, options);
  const { history, config, memo, file } = scan.project;
  for (const finding of scan.report.findings.filter(({ id }) => history.fixes.has(id))) {
    const [commit, observer] = [history.fixes.get(finding.id)!, observerOf(scan, finding)];
    if (restsOnHistory(observer)) continue;
    const measure = (): Promise<Left> => leftBy(session, commit, finding, scan);
    const key = hashText(
      JSON.stringify([commit, finding.id, config, locationsOf(finding).map((place) => file(place.file)?.blob)]),
    );
    // What no commit holds, such as a coverage report, cannot be named in a key.
    const left = await (observer.reads.includes("checkout") ? measure() : memo<Left>("fixes").getAsync(key, measure));
    finding.regressed = !left || direction({ ...finding, ...left }, finding, observer) > 0;
  }
  return scan;
}
