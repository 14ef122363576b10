import type { DocLink } from "../../../model/docs.js";
import { extensionOf, folderOf, nameOf } from "../../../model/paths.js";
import { DOC_EXTENSIONS, markupOf } from "../../../syntax/docs/read.js";
import type { SiteMap } from "./site-map.js";
import { globOf, joined, LOCALE, routeOf, type Site } from "./sites/site.js";

/** The files that a link leads to; "unknown" where the tree cannot tell. No files means that it is broken. */
export type Destination = string[] | "unknown";

export interface Address {
  path: string;
  anchor: string;
}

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
function shownAt(siteMap: SiteMap, path: string): string[] {
  const docs = siteMap.childrenOf(path).filter(markupOf);
  const shown = docs.filter((doc) => INDEX.test(nameOf(doc)));
  return shown.length > 0 ? shown : [path, ...docs];
}

function findFile(siteMap: SiteMap, candidates: readonly string[]): Destination {
  const found = candidates.find((path) => siteMap.has(path));
  if (found !== undefined) return shownAt(siteMap, found);
  return candidates.some((path) => siteMap.isHidden(path)) ? "unknown" : [];
}

export const isBroken = (destination: Destination): boolean => destination.length === 0;

// Written by the builder, a common plugin or the theme.
const BUILT = /(?:^|\/)(?:favicon\.\w+|(?:sitemap[\w-]*|feed\w*|rss|atom)\.xml|llms(?:-\w+)?\.txt|objects\.inv)$/;

/** The routes that an address may mean on a page. */
function routesFor(siteMap: SiteMap, site: Site, page: string, path: string): string[] {
  if (path.startsWith("/")) {
    const inBase = site.base && `${path}/`.startsWith(`/${site.base}/`);
    return inBase ? [joined(path.slice(site.base!.length + 1)), joined(path)] : [joined(path)];
  }
  const own = siteMap.routesOf(site, page)[0] ?? "";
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

/** Follows a link as a site's visitors do: by route, and not by file. */
function findRoute(siteMap: SiteMap, site: Site, page: string, path: string): Destination {
  const table = siteMap.routeTable(site);
  const addresses = routesFor(siteMap, site, page, path).flatMap((route) => withFallbacks(site, route));
  const routes = addresses.map(routeOf);
  const found = routes.map((route) => table.get(route)).find(Boolean);
  if (found) return [found];
  if (routes.some((route) => BUILT.test(route) || site.serves?.(route) || isDynamic(table, route))) return "unknown";
  const files = addresses.flatMap((address) => [address, `${address}.html`]);
  return findFile(
    siteMap,
    site.roots.flatMap((root) => files.map((file) => joined(root, file))),
  );
}

// Filled in by a template, a shell or a reader, or made by rustdoc from a README.
const NOT_A_PATH = /[{}<>|]|^[$%]|^(?:\.{3}|…)$|(?:^|\/)(?:struct|enum|trait|fn|macro|type|constant)\.\w+\.html$/;
const ALIAS = /^(?:@site|@|~)\//;

/** The first answer that is not "broken". */
function firstOf(...attempts: (() => Destination)[]): Destination {
  for (const attempt of attempts) {
    const destination = attempt();
    if (!isBroken(destination)) return destination;
  }
  return [];
}

/** Pages that are published by a tool outside the repository are linked without their extension. */
function findLoosely(siteMap: SiteMap, page: string, path: string): Destination {
  const file = fileAt(page, path);
  const isRoute = ["", "html"].includes(extensionOf(file));
  const stem = file.replace(/\.html$/, "");
  const found = findFile(siteMap, isRoute ? DOC_EXTENSIONS.map((extension) => `${stem}.${extension}`) : []);
  return isBroken(found) && siteMap.hasFrontMatter(page) && (isRoute || path.startsWith("/")) ? "unknown" : found;
}

/** Above the root lie the host's own pages: issues, releases, the wiki. */
function findOnHost(page: string, path: string): Destination {
  const isDoc = markupOf(path) && !/\/(?:blob|tree|wiki)\//.test(path);
  return fileAt(page, path).startsWith("..") && !isDoc ? "unknown" : [];
}

function findAddress(siteMap: SiteMap, page: string, path: string): Destination {
  const site = siteMap.siteOf(page);
  const asFile = (): Destination => findFile(siteMap, [fileAt(page, path)]);
  // A translation is built over the original, whose files it may link to.
  const inOriginal = (): Destination => (siteMap.originalOf(fileAt(page, path)) ? "unknown" : []);
  const elsewhere = [() => findOnHost(page, path), () => findLoosely(siteMap, page, path), inOriginal];
  if (!site) return firstOf(asFile, ...elsewhere);
  if (site.opaque)
    return firstOf(asFile, ...(markupOf(path) && !path.startsWith("/") ? elsewhere : [() => "unknown" as const]));
  const asRoute = (): Destination => findRoute(siteMap, site, page, path);
  return firstOf(...(markupOf(path) ? [asFile, asRoute] : [asRoute, asFile]), ...(site.fallsBack ? [inOriginal] : []));
}

/** A file that the builder reads: beside the page, or from one of the site's own folders. */
function findSource(siteMap: SiteMap, page: string, path: string): Destination {
  const site = siteMap.siteOf(page);
  const roots = [...(site?.roots ?? []), ...(site ? [site.root] : []), ""];
  const file = path.replace(ALIAS, "/");
  const found = findFile(siteMap, [fileAt(page, file), ...roots.map((root) => joined(root, file))]);
  return isBroken(found) && (site?.opaque || path.includes("*")) ? "unknown" : found;
}

/** A page as Sphinx names it, or all that match a pattern. */
function findPages(siteMap: SiteMap, page: string, path: string): Destination {
  const site = siteMap.siteOf(page);
  if (!site?.labels) return "unknown";
  if (!path.includes("*")) return findRoute(siteMap, site, page, path);
  const pattern = globOf(fileAt(page, path.replace(/^\//, `/${site.root}/`)));
  const pages = [...siteMap.routeTable(site).values()].filter((file) => pattern.test(file.replace(/\.\w+$/, "")));
  return isBroken(pages) ? "unknown" : pages;
}

/** Where the path of a link leads from a page. */
export function resolve(siteMap: SiteMap, page: string, link: DocLink): Destination {
  const { path } = addressOf(link);
  if (path === "") return [page];
  if (NOT_A_PATH.test(path)) return "unknown";
  if (link.kind === "page" || link.kind === "entry") return findPages(siteMap, page, path);
  return link.kind === "address" && !ALIAS.test(path)
    ? findAddress(siteMap, page, path)
    : findSource(siteMap, page, path);
}
