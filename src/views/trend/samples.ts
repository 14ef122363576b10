import type { Revision } from "../../inputs/git/timeline.js";
import { dateOf } from "../../model/dates.js";
import { countOpen, locationsOf } from "../../model/finding.js";
import { isWithin } from "../../model/paths.js";
import { atCommit, type Scan } from "../../model/scan.js";
import type { TrendPoint } from "../../model/trend.js";
import { totalsOf } from "../../scan/report.js";
import { scanTree, scoredLike } from "../../scan/scan.js";
import type { Session } from "../../scan/session.js";
import { follow } from "../past.js";

/** What is kept of one scan. */
export interface Sample {
  point: TrendPoint;
  /** The production files that are still there today, by the names they have now. */
  survivors: Map<string, { path: string; complexity: number }>;
}

/** For each file of a tree that is still there today, the name it has now. */
type Names = Map<string, string>;

/** A file is in scope by the name it had then or the one it has now, so that a moved folder keeps its past. */
function sampleOf({ commit, time }: Revision, { project, report }: Scan, names: Names, scope: string): Sample {
  const inScope = (path: string): boolean => isWithin(path, scope) || isWithin(names.get(path) ?? path, scope);
  const code = project.code.filter(({ path }) => inScope(path));
  const findings = report.findings.filter((finding) => locationsOf(finding).some(({ file }) => inScope(file)));
  const counts = countOpen(findings);
  const { files, lines, mean_ccn, debt, debt_density } = totalsOf({ ...project, code }, findings);
  const surviving = code.filter(({ path }) => names.has(path));
  return {
    point: { commit, date: dateOf(time), debt, counts, files, lines, mean_ccn, debt_density },
    survivors: new Map(surviving.map(({ path, digest: { complexity } }) => [names.get(path)!, { path, complexity }])),
  };
}

function chained(first: Names, second: Names): Names {
  const kept = [...first].filter(([, next]) => second.has(next));
  return new Map(kept.map(([path, next]) => [path, second.get(next)!]));
}

/** One sample for each revision, oldest first. The last is today's; each other is scanned, and let go, in turn. */
export async function samplesAt(
  session: Session,
  revisions: Revision[],
  today: Scan,
  scope: string,
): Promise<Sample[]> {
  let names: Names = new Map(today.project.code.map(({ path }) => [path, path]));
  const samples = [sampleOf(revisions.at(-1)!, today, names, scope)];
  for (const revision of revisions.slice(0, -1).reverse()) {
    const scan = await scanTree(session, atCommit(revision.commit), scoredLike(today));
    const paths = scan.project.code.map(({ path }) => path);
    const followed = await follow(session.repository, revision.commit, samples[0]!.point.commit, paths);
    names = chained(followed.names, names);
    samples.unshift(sampleOf(revision, scan, names, scope));
  }
  return samples;
}
