// One pass over every link, which both link health and orphans read.
import { matcherOf } from "../../../inputs/patterns.js";
import type { DocLink } from "../../../model/docs.js";
import { hashText } from "../../../model/hash.js";
import { folderOf, isWithin, nameOf } from "../../../model/paths.js";
import { perProject, type Project } from "../../../model/project.js";
import { docFiles, factsOf, isInDocsFolder, judgedDocs, pagesOf, stampOf, type DocFile } from "../pages.js";
import { closure, LinkGraph, type Fault } from "./graph.js";
import { addressOf, fileAt } from "./resolve.js";
import { SiteMap } from "./site-map.js";
import { SETTINGS_TEXT, sitesOf, siteSources } from "./sites/find.js";
import { below } from "./sites/site.js";

// What a host shows by itself, or a person or an agent is expected to look for by name.
const ENTRY_NAME =
  /^(?:readme|contributing|security|support|governance|maintainers|codeowners|funding|citation|install|agents|claude|gemini|copilot-instructions|summary|_\w+)\b/i;
const CONVENTIONAL_NAME = /^[A-Z][A-Z\d_-]+(?:[._-][\w-]+)?\.\w+$/;

const isFrontPage = (page: string): boolean =>
  ENTRY_NAME.test(nameOf(page)) || /(?:^|\bdocs?\/)index\.|^\.git/.test(page);

/** A doc among source files is there for whoever reads those, or for the code to embed. */
function isAmongCode({ siteMap }: LinkGraph, project: Project, page: string): boolean {
  const folder = folderOf(page);
  if (/(?:^|\/)(?:src|lib|pkg|internal|examples?)\//.test(page)) return true;
  return folder !== "" && siteMap.childrenOf(folder).some((path) => project.file(path)?.language);
}

function standsAlone(graph: LinkGraph, project: Project, page: string): boolean {
  // Front matter shows that a site elsewhere publishes the page, with menus of its own.
  if (isFrontPage(page) || graph.siteMap.hasFrontMatter(page) || graph.siteMap.originalOf(page)) return true;
  return !isInDocsFolder(page) && (CONVENTIONAL_NAME.test(nameOf(page)) || isAmongCode(graph, project, page));
}

/** Whether a reader comes to a page without following a link from another. */
function isEntry(graph: LinkGraph, project: Project, page: string): boolean {
  const site = graph.siteMap.siteOf(page);
  const { orphan, draft, unlisted } = graph.siteMap.facts.get(page)!.meta;
  if (orphan !== undefined || draft === "true" || unlisted === "true") return true;
  if (!site) return standsAlone(graph, project, page);
  const isAside = /(?:^|\/)_/.test(page) || (folderOf(page) === site.root && ENTRY_NAME.test(nameOf(page)));
  return isAside || site.lists(page, graph.siteMap.routesOf(site, page));
}

export interface BrokenLink extends DocLink {
  page: string;
  fault: Fault;
  /** The page that lacks the anchor, or the folder of the site that lacks the label. */
  lacking: string | null;
}

export interface LinkCheck {
  broken: BrokenLink[];
  orphans: { page: string; lines: number }[];
}

const sourcesOf = perProject(siteSources);
const ignoreFiles = perProject((project) => project.files.filter(({ path }) => path.endsWith(".gitignore")));

/** Reads the docs that are judged, and then those others that their links lead to. */
export const linkGraphOf = perProject(async (project): Promise<LinkGraph> => {
  const facts = await factsOf(project, judgedDocs(project));
  const sites = sitesOf(await sourcesOf(project));
  const first = new LinkGraph(new SiteMap(project, sites, facts));
  const foreign = docFiles(project).filter(({ kind }) => kind === "foreign");
  if (foreign.length === 0) return first;
  const linked = new Set(
    [...facts].flatMap(([page, { links }]) => links.flatMap((link) => first.follow(page, link).to)),
  );
  // A doc that is not to be judged may still be the front page, or define labels for its site.
  const matters = ({ path }: DocFile): boolean =>
    linked.has(path) ||
    /^(?:docs?\/)?(?:readme|index)\./i.test(path) ||
    first.siteMap.siteOf(path)?.labels !== undefined;
  const more = await factsOf(project, foreign.filter(matters));
  return more.size === 0 ? first : new LinkGraph(new SiteMap(project, sites, new Map([...facts, ...more])));
});

/** Whether git ignores a path, which a build then presumably writes. */
async function ignoredBy(project: Project): Promise<(path: string) => boolean> {
  const texts = await project.derive(ignoreFiles(project), SETTINGS_TEXT);
  const rules = [...texts].map(([path, text]) => ({ folder: folderOf(path), ignores: matcherOf(text.split("\n")) }));
  return (path) => rules.some(({ folder, ignores }) => isWithin(path, folder) && ignores(below(folder, path)));
}

/** The files that a broken link would lead to if a build wrote them. */
function wantedBy({ siteMap }: LinkGraph, link: BrokenLink): string[] {
  const { path } = addressOf(link);
  const site = siteMap.siteOf(link.page);
  const inSite = path.startsWith("/") && site ? [...site.content, ...site.roots] : [];
  const files = [fileAt(link.page, path), ...inSite.map((root) => fileAt("", `/${root}${path}`))];
  return files
    .filter((file) => /^(?!\.\.)./.test(file))
    .flatMap((file) => [file, `${file}/`, `${file}.md`, `${file}.rst`]);
}

function orphansOf(graph: LinkGraph, project: Project, edges: Map<string, string[]>): LinkCheck["orphans"] {
  const { facts } = graph.siteMap;
  const entries = [...facts.keys()].filter((page) => isEntry(graph, project, page));
  const records = docFiles(project).filter(({ kind }) => kind === "record");
  const reached = new Set(closure([...entries, ...records.map(({ path }) => path)], edges));
  return pagesOf(project)
    .filter(({ path }) => facts.has(path) && !reached.has(path))
    .map(({ path }) => ({ page: path, lines: facts.get(path)!.lines }));
}

async function checkLinks(project: Project): Promise<LinkCheck> {
  const graph = await linkGraphOf(project);
  const judged = new Set(judgedDocs(project).map(({ path }) => path));
  const edges = new Map<string, string[]>();
  const broken: BrokenLink[] = [];
  for (const [page, { links }] of graph.siteMap.facts) {
    const followed = links.map((link) => ({ link, ...graph.follow(page, link) }));
    const targets = followed.flatMap(({ to }) => to);
    edges.set(page, targets);
    for (const { link, to, fault } of followed) {
      if (fault && judged.has(page))
        broken.push({ ...link, page, fault, lacking: to[0] ?? graph.siteShowing(page)?.root ?? null });
    }
  }
  const isIgnored = await ignoredBy(project);
  return {
    broken: broken.filter((link) => link.fault !== "path" || !wantedBy(graph, link).some(isIgnored)),
    orphans: orphansOf(graph, project, edges),
  };
}

export const linkCheckOf = perProject(async (project): Promise<LinkCheck> => {
  const configs = (await sourcesOf(project)).flatMap(({ texts }) =>
    [...texts.keys()].map((path) => project.file(path)!),
  );
  const docs = docFiles(project);
  const layout = hashText([...project.paths, project.files.length, ...docs.map(({ kind }) => kind[0])].join("\0"));
  const key = `${layout} ${stampOf([...docs, ...configs, ...ignoreFiles(project)])}`;
  return project.memo<LinkCheck>("doc-links").getAsync(key, () => checkLinks(project));
});
