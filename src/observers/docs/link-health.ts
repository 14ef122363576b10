import { posix } from "node:path";
import { groupBy } from "../../model/collections.js";
import type { Observer } from "../../model/observer.js";
import { folderOf, nameOf } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import { byLikeness, count } from "../../model/words.js";
import { markupOf } from "../../syntax/docs/read.js";
import { removedLabels } from "../../syntax/docs/removals.js";
import { onLines, textRows } from "../sections.js";
import { linkCheckOf, linkGraphOf, type BrokenLink } from "./links/check.js";
import type { LinkGraph } from "./links/graph.js";
import { addressOf, fileAt } from "./links/resolve.js";
import type { NameKind } from "./removal-ranges.js";
import { removedFrom } from "./removals.js";

const MOST = 3;

const closest = (word: string, known: readonly string[]): string[] =>
  byLikeness(word, [...new Set(known)]).slice(0, MOST);

/** A path as the link would spell it: from its page, and as a route if the link is one. */
function spelled(link: BrokenLink, path: string): string {
  const written = addressOf(link).path;
  const relative = posix.relative(`/${folderOf(link.page)}`, `/${path}`) || ".";
  if (written === "" || markupOf(written) || !markupOf(path)) return relative;
  return relative.replace(/\.\w+$/, written.endsWith(".html") ? ".html" : "");
}

const stemOf = (path: string): string =>
  nameOf(path)
    .replace(/^\d+[-_]|\.\w+$/g, "")
    .toLowerCase();

function nearPaths(project: Project, { siteMap }: LinkGraph, link: BrokenLink): string[] {
  const wanted = fileAt(link.page, addressOf(link).path);
  const moved = project.history.currentPath(wanted);
  if (moved !== wanted && siteMap.has(moved))
    return [`${spelled(link, moved)} (history shows that the file moved there)`];
  const namesakes = project.paths.filter((path) => stemOf(path) === stemOf(wanted));
  const siblings = siteMap.childrenOf(folderOf(wanted));
  const candidates = [namesakes, siblings, project.paths.filter(markupOf)].find(({ length }) => length > 0) ?? [];
  const shared = (path: string): number => path.split("/").filter((part) => wanted.includes(part)).length;
  const likely = candidates.toSorted((a, b) => shared(b) - shared(a)).slice(0, 200);
  return closest(wanted, likely).map((path) => spelled(link, path));
}

function nearAnchors(graph: LinkGraph, link: BrokenLink): string[] {
  const { path, anchor } = addressOf(link);
  const here = closest(anchor, graph.anchorsOf(link.lacking!) ?? []).map((id) => `${path}#${id}`);
  const holders = [...graph.siteMap.facts].filter(([, { anchors }]) => anchors.includes(anchor)).map(([page]) => page);
  const elsewhere = closest(link.page, holders).map(
    (page) => `${spelled(link, page)}#${anchor} (the same anchor in another page)`,
  );
  return [...elsewhere, ...here];
}

/** What a broken link may have meant. */
async function suggestionsFor(project: Project, link: BrokenLink): Promise<string[]> {
  const graph = await linkGraphOf(project);
  if (link.fault === "path") return nearPaths(project, graph, link);
  if (link.fault === "anchor") return nearAnchors(graph, link);
  if (link.fault === "name") return closest(link.target, graph.siteMap.facts.get(link.page)!.names);
  return closest(link.target, [...graph.labelsOf(graph.siteShowing(link.page)!).keys()]);
}

const LABELS: NameKind = {
  memo: "doc-labels",
  removedBy: removedLabels,
  reads: (path) => markupOf(path) !== undefined,
};

/** A label that no page defines may be another project's, unless it is a typo for the site's own or was once one. */
async function certainlyBroken(project: Project): Promise<BrokenLink[]> {
  const { broken } = await linkCheckOf(project);
  const isDoubtful = ({ fault }: BrokenLink): boolean => fault === "outside label";
  const removed = await removedFrom(project, LABELS, [
    ...new Set(broken.filter(isDoubtful).map(({ lacking }) => lacking!)),
  ]);
  return broken.filter((link) => !isDoubtful(link) || removed.get(link.lacking!)?.has(link.target));
}

function summaryOf({ fault, page, lacking }: BrokenLink): string {
  if (fault === "path") return "broken link: no such file or page";
  if (fault === "anchor") return `broken link: no such anchor in ${lacking === page ? "this page" : lacking}`;
  return fault === "name" ? "broken reference: no such target in this page" : "broken reference: no such label";
}

export const docLinkHealth: Observer = {
  metric: "doc_link_health",
  family: "docs",
  reads: ["checkout"],
  what: "An internal link whose path, anchor or label does not resolve. Links to the web are not followed.",
  why: "A dead link stops a reader at the point where they wanted more.",
  remedy: "Point the link at the page or heading that now holds what it promised.",
  task: { action: ({ length }) => `mend ${count(length, "broken link")}` },
  async observe(project) {
    const byTarget = groupBy(await certainlyBroken(project), ({ page, target }) => `${page}\0${target}`);
    return [...byTarget.values()].map((links) => {
      const link = links[0]!;
      const lines = links.map(({ line }) => line);
      return {
        key: link.target,
        ...onLines(link.page, lines, link.target),
        summary: summaryOf(link),
        values: { target: link.target, missing: link.fault.replace("outside ", "") },
        scores: { broken: 1 },
        severity: "high",
      };
    });
  },
  async explain({ location, key }, project) {
    const link = (await linkCheckOf(project)).broken.find(
      ({ page, target }) => page === location.file && target === key,
    );
    const repairs = link ? await suggestionsFor(project, link) : [];
    return repairs.length > 0 ? [{ title: "Nearest that exist", rows: textRows(repairs) }] : [];
  },
  verify: async () => (await import("./verify.js")).pageRules({ dead: "link" }),
};
