import type { DocLink } from "../../model/docs.js";
import { extensionOf, folderOf, nameOf } from "../../model/paths.js";
import { DOC_EXTENSIONS, markupOf } from "../../syntax/docs/read.js";
import type { Atlas } from "./atlas.js";
import { globOf, joined, LOCALE, routeOf, type Site } from "./sites/site.js";

/** The files that a link leads to; "unknown" where the tree cannot tell. No files means that it is broken. */
export type Destination = string[] | "unknown";

export interface Address {
  path: string;
  anchor: string;
}

// Filled in by a template, a shell or a reader, or made by rustdoc from a README.
const NOT_A_PATH = /[{}<>|]|^[$%]|^(?:\.{3}|…)$|(?:^|\/)(?:struct|enum|trait|fn|macro|type|constant)\.\w+\.html$/;
const ALIAS = /^(?:@site|@|~)\//;
// Written by the builder, a common plugin or the theme.
const BUILT = /(?:^|\/)(?:favicon\.\w+|(?:sitemap[\w-]*|feed\w*|rss|atom)\.xml|llms(?:-\w+)?\.txt|objects\.inv)$/;
const INDEX = /^(?:readme|index)\./i;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function addressOf({ kind, target }: DocLink): Address {
  if (kind !== "address" && kind !== "remote") return { path: target, anchor: "" };
  const [, path, anchor = ""] = /^([^?#]*)[^#]*(?:#([^]*))?$/.exec(target)!;
  return { path: decoded(path!), anchor: decoded(anchor) };
}

/** Where a path leads when it is read as a file's, as GitHub reads it. */
export const fileAt = (page: string, path: string): string => joined(path.startsWith("/") ? "" : folderOf(page), path);

/** A folder stands for the page that is shown in it, or else for those that are listed. */
function shownAt(atlas: Atlas, path: string): string[] {
  const docs = atlas.childrenOf(path).filter(markupOf);
  const shown = docs.filter((doc) => INDEX.test(nameOf(doc)));
  return shown.length > 0 ? shown : [path, ...docs];
}

function findFile(atlas: Atlas, candidates: readonly string[]): Destination {
  const found = candidates.find((path) => atlas.has(path));
  if (found !== undefined) return shownAt(atlas, found);
  return candidates.some((path) => atlas.isHidden(path)) ? "unknown" : [];
}

/** The routes that an address may mean on a page. */
function routesFor(atlas: Atlas, site: Site, page: string, path: string): string[] {
  if (path.startsWith("/")) {
    const inBase = site.base && `${path}/`.startsWith(`/${site.base}/`);
    return inBase ? [joined(path.slice(site.base!.length + 1)), joined(path)] : [joined(path)];
  }
  const own = atlas.routesOf(site, page)[0] ?? "";
  const folders = INDEX.test(nameOf(page)) ? [own] : [folderOf(own)];
  if (site.folderRoutes && !markupOf(path)) folders.push(own);
  return folders.map((folder) => joined(folder, path));
}

function withFallbacks(site: Site, route: string): string[] {
  const [first, ...rest] = route.split("/");
  return site.fallsBack && LOCALE.test(first!) ? [route, rest.join("/"), joined("en", ...rest)] : [route];
}

/** Whether a page such as `users/[id].md` makes a route. */
function isDynamic(table: Map<string, string>, route: string): boolean {
  const patterns = [...table.keys()].filter((known) => known.includes("["));
  return patterns.some((known) => globOf(known.replace(/\[\.{3}\w+\]/g, "**").replace(/\[\w+\]/g, "*")).test(route));
}

function findRoute(atlas: Atlas, site: Site, page: string, path: string): Destination {
  const table = atlas.routeTable(site);
  const addresses = routesFor(atlas, site, page, path).flatMap((route) => withFallbacks(site, route));
  const routes = addresses.map(routeOf);
  const found = routes.map((route) => table.get(route)).find(Boolean);
  if (found) return [found];
  if (routes.some((route) => BUILT.test(route) || site.serves?.(route) || isDynamic(table, route))) return "unknown";
  const files = addresses.flatMap((address) => [address, `${address}.html`]);
  return findFile(
    atlas,
    site.roots.flatMap((root) => files.map((file) => joined(root, file))),
  );
}

export const isBroken = (destination: Destination): boolean => destination.length === 0;

/** The first answer that is not "broken". */
function firstOf(...attempts: (() => Destination)[]): Destination {
  for (const attempt of attempts) {
    const destination = attempt();
    if (!isBroken(destination)) return destination;
  }
  return [];
}

/** Pages that are published by a tool outside the repository are linked without their extension. */
function findLoosely(atlas: Atlas, page: string, path: string): Destination {
  const file = fileAt(page, path);
  // Above the root lie the host's own pages: issues, releases, the wiki.
  if (file.startsWith("..")) return markupOf(path) && !/\/(?:blob|tree|wiki)\//.test(path) ? [] : "unknown";
  const isRoute = ["", "html"].includes(extensionOf(file));
  const hasFrontMatter = Object.keys(atlas.facts.get(page)?.meta ?? {}).length > 0;
  const stem = file.replace(/\.html$/, "");
  const found = findFile(atlas, isRoute ? DOC_EXTENSIONS.map((extension) => `${stem}.${extension}`) : []);
  return isBroken(found) && hasFrontMatter && (isRoute || path.startsWith("/")) ? "unknown" : found;
}

function findAddress(atlas: Atlas, page: string, path: string): Destination {
  const site = atlas.siteOf(page);
  const asFile = (): Destination => findFile(atlas, [fileAt(page, path)]);
  const loosely = (): Destination => findLoosely(atlas, page, path);
  if (!site) return firstOf(asFile, loosely);
  if (site.opaque) return firstOf(asFile, () => (markupOf(path) && !path.startsWith("/") ? loosely() : "unknown"));
  const asRoute = (): Destination => findRoute(atlas, site, page, path);
  if (markupOf(path)) return firstOf(asFile, asRoute);
  return firstOf(asRoute, asFile);
}

/** A file that the builder reads: beside the page, or from one of the site's own folders. */
function findSource(atlas: Atlas, page: string, path: string): Destination {
  const site = atlas.siteOf(page);
  const roots = [...(site?.roots ?? []), ...(site ? [site.root] : []), ""];
  const file = path.replace(ALIAS, "/");
  const found = findFile(atlas, [fileAt(page, file), ...roots.map((root) => joined(root, file))]);
  return isBroken(found) && (site?.opaque || path.includes("*")) ? "unknown" : found;
}

/** A page as Sphinx names it, or all that match a pattern. */
function findPages(atlas: Atlas, page: string, path: string): Destination {
  const site = atlas.siteOf(page);
  if (!site?.labels) return "unknown";
  if (!path.includes("*")) return findRoute(atlas, site, page, path);
  const pattern = globOf(fileAt(page, path.replace(/^\//, `/${site.root}/`)));
  const pages = [...atlas.routeTable(site).values()].filter((file) => pattern.test(file.replace(/\.\w+$/, "")));
  return isBroken(pages) ? "unknown" : pages;
}

/** Where the path of a link leads from a page. */
export function resolve(atlas: Atlas, page: string, link: DocLink): Destination {
  const { path } = addressOf(link);
  if (path === "") return [page];
  if (NOT_A_PATH.test(path)) return "unknown";
  if (link.kind === "page" || link.kind === "entry") return findPages(atlas, page, path);
  return link.kind === "address" && !ALIAS.test(path) ? findAddress(atlas, page, path) : findSource(atlas, page, path);
}
