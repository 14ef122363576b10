import type { Observer } from "../../model/observer.js";
import { folderOf, isWithin } from "../../model/paths.js";
import { atLine } from "../sections.js";
import { linkCheckOf, linkGraphOf } from "./links/check.js";

export const orphanPages: Observer = {
  metric: "orphan_pages",
  family: "docs",
  reads: ["checkout"],
  what: "A page that no entry page and no site's navigation leads to.",
  why: "Nobody finds it by browsing, so nobody reads it and nobody keeps it right.",
  remedy: "Link it from the page or menu where a reader would look, or delete it if it is obsolete.",
  task: { action: () => "link to the page" },
  wholeFile: true,
  async observe(project) {
    return (await linkCheckOf(project)).orphans.map(({ page, lines }) => ({
      key: "",
      location: atLine(page, 1),
      summary: "no entry page or menu leads here",
      values: { lines },
      scores: { orphan: 1 },
      severity: "medium",
    }));
  },
  async explain({ location: { file } }, project) {
    const graph = await linkGraphOf(project);
    const orphans = new Set((await linkCheckOf(project)).orphans.map(({ page }) => page));
    const hosts = [...graph.siteMap.facts].flatMap(([page, { links }]) => {
      const targets = new Set(orphans.has(page) ? [] : links.flatMap((link) => graph.follow(page, link).to));
      const neighbours = [...targets].filter(
        (path) => path !== page && graph.siteMap.facts.has(path) && isWithin(path, folderOf(file)),
      );
      return neighbours.length > 0 || page === "README.md" ? { page, neighbours: neighbours.length } : [];
    });
    const rows = hosts
      .sort((a, b) => b.neighbours - a.neighbours)
      .slice(0, 3)
      .map(({ page, neighbours }) => ({
        text: `links to ${neighbours} of its neighbours`,
        location: atLine(page, 1),
      }));
    const menu = graph.siteMap.siteOf(file) ? [{ text: "the site's sidebar, nav or table of contents" }] : [];
    return [{ title: "Where to link it from", rows: [...menu, ...rows] }];
  },
  verify: async () => (await import("./verify.js")).pageRules({ mayDelete: true, needsLink: true }),
};
