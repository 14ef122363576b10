// Links as a site's visitors follow them: by route, and not by file.
import { folderOf, nameOf } from "../../model/paths.js";
import { markupOf } from "../../syntax/docs/read.js";
import { findFile, INDEX, type Destination } from "./addresses.js";
import type { Atlas } from "./atlas.js";
import { globOf, joined, LOCALE, routeOf, type Site } from "./sites/site.js";

// Written by the builder, a common plugin or the theme.
const BUILT = /(?:^|\/)(?:favicon\.\w+|(?:sitemap[\w-]*|feed\w*|rss|atom)\.xml|llms(?:-\w+)?\.txt|objects\.inv)$/;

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

export function findRoute(atlas: Atlas, site: Site, page: string, path: string): Destination {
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
