import { groupBy } from "../../model/collections.js";
import type { Observer } from "../../model/observer.js";
import type { Project } from "../../model/project.js";
import { markupOf } from "../../syntax/docs/read.js";
import { removedLabels } from "../../syntax/docs/removals.js";
import type { NameKind } from "./chapters.js";
import { onLines } from "./measure.js";
import { removedFrom } from "./removals.js";
import { repairsOf } from "./repairs.js";
import { surveyOf, type BrokenLink } from "./survey.js";

const LABELS: NameKind = {
  memo: "doc-labels",
  removedBy: removedLabels,
  reads: (path) => markupOf(path) !== undefined,
};

/** A label that no page defines may be another project's, unless it is a slip for the site's own or was once one. */
async function certainlyBroken(project: Project): Promise<BrokenLink[]> {
  const { broken } = await surveyOf(project);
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
  async observe(project) {
    const byTarget = groupBy(await certainlyBroken(project), ({ page, target }) => `${page}\0${target}`);
    return [...byTarget.values()].map((links) => {
      const link = links[0]!;
      return {
        key: link.target,
        ...onLines(
          link.page,
          links.map(({ line }) => line),
          link.target,
        ),
        summary: summaryOf(link),
        values: { target: link.target, missing: link.fault.replace("outside ", "") },
        scores: { broken: 1 },
        severity: "high",
      };
    });
  },
  async explain({ location, key }, project) {
    const link = (await surveyOf(project)).broken.find(({ page, target }) => page === location.file && target === key);
    const repairs = link ? await repairsOf(project, link) : [];
    return repairs.length > 0 ? [{ title: "Nearest that exist", rows: repairs.map((text) => ({ text })) }] : [];
  },
};
