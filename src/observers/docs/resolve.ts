import type { DocLink } from "../../model/docs.js";
import { extensionOf } from "../../model/paths.js";
import { DOC_EXTENSIONS, markupOf } from "../../syntax/docs/read.js";
import { addressOf, fileAt, findFile, isBroken, type Destination } from "./addresses.js";
import type { Atlas } from "./atlas.js";
import { findRoute } from "./routes.js";
import { globOf, joined } from "./sites/site.js";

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
function findLoosely(atlas: Atlas, page: string, path: string): Destination {
  const file = fileAt(page, path);
  const isRoute = ["", "html"].includes(extensionOf(file));
  const stem = file.replace(/\.html$/, "");
  const found = findFile(atlas, isRoute ? DOC_EXTENSIONS.map((extension) => `${stem}.${extension}`) : []);
  return isBroken(found) && atlas.hasFrontMatter(page) && (isRoute || path.startsWith("/")) ? "unknown" : found;
}

/** Above the root lie the host's own pages: issues, releases, the wiki. */
function findOnHost(page: string, path: string): Destination {
  const isDoc = markupOf(path) && !/\/(?:blob|tree|wiki)\//.test(path);
  return fileAt(page, path).startsWith("..") && !isDoc ? "unknown" : [];
}

function findAddress(atlas: Atlas, page: string, path: string): Destination {
  const site = atlas.siteOf(page);
  const asFile = (): Destination => findFile(atlas, [fileAt(page, path)]);
  // A translation is built over the original, whose files it may link to.
  const inOriginal = (): Destination => (atlas.originalOf(fileAt(page, path)) ? "unknown" : []);
  const elsewhere = [() => findOnHost(page, path), () => findLoosely(atlas, page, path), inOriginal];
  if (!site) return firstOf(asFile, ...elsewhere);
  if (site.opaque)
    return firstOf(asFile, ...(markupOf(path) && !path.startsWith("/") ? elsewhere : [() => "unknown" as const]));
  const asRoute = (): Destination => findRoute(atlas, site, page, path);
  return firstOf(...(markupOf(path) ? [asFile, asRoute] : [asRoute, asFile]), ...(site.fallsBack ? [inOriginal] : []));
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
