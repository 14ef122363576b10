// One pass over every link, which both link health and orphans read.
import { matcherOf } from "../../inputs/patterns.js";
import type { DocLink } from "../../model/docs.js";
import { hashText } from "../../model/hash.js";
import { folderOf, isWithin } from "../../model/paths.js";
import { perProject, type Project } from "../../model/project.js";
import { Atlas } from "./atlas.js";
import { isEntry } from "./entries.js";
import { docFiles, factsOf, pagesOf, stampOf } from "./pages.js";
import { addressOf, fileAt } from "./addresses.js";
import { SETTINGS_TEXT, siteSources, sitesOf } from "./sites/find.js";
import { below } from "./sites/site.js";
import { closure, Web, type Fault } from "./web.js";

export interface BrokenLink extends DocLink {
  page: string;
  fault: Fault;
  /** The page that lacks the anchor, or the folder of the site that lacks the label. */
  lacking: string | null;
}

export interface Survey {
  broken: BrokenLink[];
  orphans: { page: string; lines: number }[];
}

const sourcesOf = perProject(siteSources);
const ignoreFiles = perProject((project) => project.files.filter(({ path }) => path.endsWith(".gitignore")));

/** Reads the docs that are judged, and then those others that their links lead to. */
export const webOf = perProject(async (project): Promise<Web> => {
  const docs = docFiles(project);
  const facts = await factsOf(
    project,
    docs.filter(({ kind }) => kind !== "foreign"),
  );
  const sites = sitesOf(await sourcesOf(project));
  const first = new Web(new Atlas(project, sites, facts));
  const foreign = docs.filter(({ kind }) => kind === "foreign");
  if (foreign.length === 0) return first;
  const linked = new Set(
    [...facts].flatMap(([page, { links }]) => links.flatMap((link) => first.follow(page, link).to)),
  );
  // A doc that is not to be judged may still be the front page, or define labels for its site.
  const matters = (path: string): boolean =>
    linked.has(path) || /^(?:docs?\/)?(?:readme|index)\./i.test(path) || first.atlas.siteOf(path)?.labels !== undefined;
  const more = await factsOf(
    project,
    foreign.filter(({ path }) => matters(path)),
  );
  return more.size === 0 ? first : new Web(new Atlas(project, sites, new Map([...facts, ...more])));
});

/** Whether git ignores a path, which a build then presumably writes. */
async function ignoredBy(project: Project): Promise<(path: string) => boolean> {
  const texts = await project.derive(ignoreFiles(project), SETTINGS_TEXT);
  const rules = [...texts].map(([path, text]) => ({ folder: folderOf(path), ignores: matcherOf(text.split("\n")) }));
  return (path) => rules.some(({ folder, ignores }) => isWithin(path, folder) && ignores(below(folder, path)));
}

/** The files that a broken link would lead to if a build wrote them. */
function wantedBy({ atlas }: Web, link: BrokenLink): string[] {
  const { path } = addressOf(link);
  const site = atlas.siteOf(link.page);
  const inSite = path.startsWith("/") && site ? [...site.content, ...site.roots] : [];
  const files = [fileAt(link.page, path), ...inSite.map((root) => fileAt("", `/${root}${path}`))];
  return files
    .filter((file) => /^(?!\.\.)./.test(file))
    .flatMap((file) => [file, `${file}/`, `${file}.md`, `${file}.rst`]);
}

function orphansOf(web: Web, project: Project, edges: Map<string, string[]>): Survey["orphans"] {
  const { facts } = web.atlas;
  const entries = [...facts.keys()].filter((page) => isEntry(web, project, page));
  const records = docFiles(project).filter(({ kind }) => kind === "record");
  const reached = new Set(closure([...entries, ...records.map(({ path }) => path)], edges));
  return pagesOf(project)
    .filter(({ path }) => facts.has(path) && !reached.has(path))
    .map(({ path }) => ({ page: path, lines: facts.get(path)!.lines }));
}

async function survey(project: Project): Promise<Survey> {
  const web = await webOf(project);
  const judged = new Set(docFiles(project).flatMap(({ path, kind }) => (kind === "foreign" ? [] : path)));
  const edges = new Map<string, string[]>();
  const broken: BrokenLink[] = [];
  for (const [page, { links }] of web.atlas.facts) {
    const followed = links.map((link) => ({ link, ...web.follow(page, link) }));
    edges.set(
      page,
      followed.flatMap(({ to }) => to),
    );
    for (const { link, to, fault } of followed) {
      if (fault && judged.has(page))
        broken.push({ ...link, page, fault, lacking: to[0] ?? web.siteShowing(page)?.root ?? null });
    }
  }
  const isIgnored = await ignoredBy(project);
  return {
    broken: broken.filter((link) => link.fault !== "path" || !wantedBy(web, link).some(isIgnored)),
    orphans: orphansOf(web, project, edges),
  };
}

export const surveyOf = perProject(async (project): Promise<Survey> => {
  const configs = (await sourcesOf(project)).flatMap(({ texts }) =>
    [...texts.keys()].map((path) => project.file(path)!),
  );
  const docs = docFiles(project);
  const layout = hashText([...project.paths, project.files.length, ...docs.map(({ kind }) => kind[0])].join("\0"));
  const key = `${layout} ${stampOf([...docs, ...configs, ...ignoreFiles(project)])}`;
  return project.memo<Survey>("doc-survey").getAsync(key, () => survey(project));
});
