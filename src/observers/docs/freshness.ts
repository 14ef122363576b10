import thresholds from "../../../calibration/docs.json" with { type: "json" };
import type { Commit } from "../../model/history.js";
import type { Observer } from "../../model/observer.js";
import { perProject, type Project } from "../../model/project.js";
import { count, listed } from "../../model/words.js";
import { committedBlobs } from "../committed.js";
import { atLine, severityAt } from "../sections.js";
import { pairsOf, sourceCommits, type Pair } from "./pairs.js";

export interface Lag {
  pair: Pair;
  /** The commits to its sources in the history window. */
  commits: Commit[];
  /** Those that came after the doc's last change. */
  since: Commit[];
  /** The doc's last change lies before the window, so there may be more. */
  atLeast: boolean;
}

async function isEdited(project: Project, doc: string): Promise<boolean> {
  const committed = await committedBlobs(project);
  return committed !== null && committed.get(doc) !== project.file(doc)?.blob;
}

/** null where the clone lacks the doc's last change. */
async function lagOf(project: Project, pair: Pair): Promise<Lag | null> {
  const { history } = project;
  const commits = sourceCommits(project, pair);
  const changed = history.commitsOf(pair.doc).at(-1);
  if (await isEdited(project, pair.doc)) return { pair, commits, since: [], atLeast: false };
  if (!changed) return history.complete ? { pair, commits, since: commits, atLeast: true } : null;
  const later = new Set(history.commits.slice(history.commits.lastIndexOf(changed) + 1));
  return { pair, commits, since: commits.filter((commit) => later.has(commit)), atLeast: false };
}

/** How far each paired doc is behind its sources. */
export const lagsOf = perProject(async (project): Promise<Lag[]> => {
  const pairs = (await pairsOf(project)).filter(({ doc }) => project.file(doc));
  const lags = (await Promise.all(pairs.map((pair) => lagOf(project, pair)))).filter((lag) => lag !== null);
  const unknown = pairs.length - lags.length;
  if (unknown > 0) project.notice(`history is incomplete, so the freshness of ${count(unknown, "doc")} is unknown`);
  return lags;
});

export const docFreshness: Observer = {
  metric: "doc_freshness",
  family: "docs",
  reads: ["history", "checkout"],
  what: "The commits to a doc's paired sources since the doc last changed.",
  why: "Each change to the code that the page did not follow may have made it wrong.",
  remedy: "Read those commits and bring the page up to date; narrow the pair if they do not concern it.",
  task: { action: () => "catch up with the code" },
  wholeFile: true,
  async observe(project) {
    const behind = (await lagsOf(project)).filter(({ since }) => since.length > 0);
    return behind.map(({ pair, since, atLeast }) => ({
      key: "",
      location: atLine(pair.doc, 1),
      summary: `${atLeast ? "at least " : ""}${count(since.length, "commit")} behind ${listed(pair.srcs, 2)}`,
      values: { commits_since: since.length, at_least: atLeast },
      scores: { commits_since: since.length },
      severity: severityAt(since.length, thresholds.doc_freshness),
    }));
  },
  async explain({ location }, project) {
    const { pair, since = [] } = (await lagsOf(project)).find((lag) => lag.pair.doc === location.file) ?? {};
    const rows = (pair?.files ?? []).flatMap(({ path }) => {
      const own = since.filter(({ files }) => files.includes(path)).map(({ sha }) => sha.slice(0, 10));
      return own.length > 0 ? { text: listed(own.reverse(), 5), location: atLine(path, 1) } : [];
    });
    return [{ title: "Commits since the doc changed, the newest first", rows }];
  },
  verify: async () => (await import("./verify.js")).pageRules({ paired: true, needsRewording: true }),
};
