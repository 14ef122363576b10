import type { Suppression } from "../model/facts.js";
import { locationsOf, type Finding, type SuppressionProblem } from "../model/finding.js";
import { CHANGE_NOTES, NOTE_NAMES } from "../model/notes.js";
import type { Observer } from "../model/observer.js";
import type { Project } from "../model/project.js";
import { allObservers } from "../observers/families.js";
import type { Ranked } from "./findings.js";

type SuppressionsByFile = ReadonlyMap<string, readonly Suppression[]>;

/** A comment may name a metric, or one of its scales: `heal-ignore[cognitive]`. */
export const namesOf = ({ metric, scales = {} }: Observer): string[] => [metric, ...Object.keys(scales)];

function silences({ fault, scope, metrics, covers }: Suppression, observer: Observer, line: number): boolean {
  if (fault || (observer.wholeFile && scope !== "file") || line < covers[0] || line > covers[1]) return false;
  return metrics.length === 0 || namesOf(observer).some((name) => metrics.includes(name));
}

/** The comments that silence a finding. */
function silencers({ finding, observer }: Ranked, byFile: SuppressionsByFile): Suppression[] {
  if (byFile.size === 0) return [];
  const locations = observer.peers ? locationsOf(finding) : [finding.location];
  return locations.flatMap(({ file, line }) => byFile.get(file)?.filter((one) => silences(one, observer, line)) ?? []);
}

interface KnownNames {
  /** Of the metrics that ran. A comment for any other may be needed elsewhere. */
  running: ReadonlySet<string>;
  all: ReadonlySet<string>;
}

function problemOf(one: Suppression, used: boolean, names: KnownNames): SuppressionProblem["problem"] | null {
  if (one.fault) return one.fault;
  if (one.metrics.some((name) => !names.all.has(name))) return "unknown metric";
  return used || one.metrics.some((name) => !names.running.has(name)) ? null : "unused";
}

export interface Silenced {
  open: Ranked[];
  silenced: Finding[];
  problems: SuppressionProblem[];
}

/** Those of production code, and of any test file that has a finding. */
async function commentsIn(project: Project, ranked: readonly Ranked[]): Promise<SuppressionsByFile> {
  const flagged = new Set(
    ranked.filter(({ finding }) => finding.family === "test").map(({ finding }) => project.file(finding.location.file)),
  );
  const others = await project.measure([...flagged].flatMap((file) => (file?.role === "test" ? [file] : [])));
  const files = [...project.code, ...others].filter(({ digest }) => digest.suppressions.length > 0);
  return new Map(files.map(({ path, digest }) => [path, digest.suppressions.map((one) => ({ ...one }))]));
}

/** Those of files that are not source code, such as docs. */
async function commentsKnownTo(observers: readonly Observer[], project: Project): Promise<SuppressionsByFile> {
  const readers = [...new Set(observers.flatMap(({ comments }) => comments ?? []))];
  return new Map((await Promise.all(readers.map((read) => read(project)))).flatMap((byFile) => [...byFile]));
}

/** The names that are not running are loaded only for a comment that may mean one. */
async function knownNames(byFile: SuppressionsByFile, observers: readonly Observer[]): Promise<KnownNames> {
  const running = new Set(observers.flatMap(namesOf));
  const named = [...byFile.values()].flat().flatMap(({ metrics }) => metrics);
  if (named.every((name) => running.has(name))) return { running, all: running };

  return { running, all: new Set([...(await allObservers()).flatMap(namesOf), ...NOTE_NAMES, ...CHANGE_NOTES]) };
}

/** Takes out the findings that suppression comments cover. */
export async function silence(
  project: Project,
  ranked: readonly Ranked[],
  observers: readonly Observer[],
): Promise<Silenced> {
  const byFile = new Map([...(await commentsIn(project, ranked)), ...(await commentsKnownTo(observers, project))]);
  const used = new Set<Suppression>();
  const result: Silenced = { open: [], silenced: [], problems: [] };
  for (const one of ranked) {
    const comments = silencers(one, byFile);
    for (const comment of comments) used.add(comment);
    if (comments.length > 0) result.silenced.push(one.finding);
    else result.open.push(one);
  }
  const names = await knownNames(byFile, observers);
  for (const [file, comments] of byFile) {
    for (const comment of comments) {
      const problem = problemOf(comment, used.has(comment), names);
      if (problem) result.problems.push({ file, line: comment.line, problem });
    }
  }
  return result;
}
