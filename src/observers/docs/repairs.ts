// What a broken link may have meant.
import { posix } from "node:path";
import { folderOf, nameOf } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import { nearest } from "../../model/words.js";
import { markupOf } from "../../syntax/docs/read.js";
import { addressOf, fileAt } from "./addresses.js";
import { webOf, type BrokenLink } from "./survey.js";
import type { Web } from "./web.js";

const MOST = 3;

function closest(word: string, known: readonly string[]): string[] {
  const picked: string[] = [];
  while (picked.length < MOST) {
    const next = nearest(
      word,
      known.filter((one) => !picked.includes(one)),
    );
    if (next === undefined) break;
    picked.push(next);
  }
  return picked;
}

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

function nearPaths(project: Project, { atlas }: Web, link: BrokenLink): string[] {
  const wanted = fileAt(link.page, addressOf(link).path);
  const moved = project.history.currentPath(wanted);
  if (moved !== wanted && atlas.has(moved))
    return [`${spelled(link, moved)} (history shows that the file moved there)`];
  const namesakes = project.paths.filter((path) => stemOf(path) === stemOf(wanted));
  const siblings = atlas.childrenOf(folderOf(wanted));
  const candidates = [namesakes, siblings, project.paths.filter(markupOf)].find(({ length }) => length > 0) ?? [];
  const shared = (path: string): number => path.split("/").filter((part) => wanted.includes(part)).length;
  const likely = candidates.toSorted((a, b) => shared(b) - shared(a)).slice(0, 200);
  return closest(wanted, likely).map((path) => spelled(link, path));
}

function nearAnchors(web: Web, link: BrokenLink): string[] {
  const { path, anchor } = addressOf(link);
  const here = closest(anchor, web.anchorsOf(link.lacking!) ?? []).map((id) => `${path}#${id}`);
  const holders = [...web.atlas.facts].filter(([, { anchors }]) => anchors.includes(anchor)).map(([page]) => page);
  const elsewhere = closest(link.page, holders).map(
    (page) => `${spelled(link, page)}#${anchor} (the same anchor in another page)`,
  );
  return [...elsewhere, ...here];
}

export async function repairsOf(project: Project, link: BrokenLink): Promise<string[]> {
  const web = await webOf(project);
  if (link.fault === "path") return nearPaths(project, web, link);
  if (link.fault === "anchor") return nearAnchors(web, link);
  if (link.fault === "name") return closest(link.target, web.atlas.facts.get(link.page)!.names);
  return closest(link.target, [...web.labelsOf(web.siteShowing(link.page)!).keys()]);
}
