import { folderOf, isWithin, nameOf } from "../../../../model/paths.js";
import {
  below,
  isUnder,
  joined,
  redirectsIn,
  routeOf,
  routesIn,
  valuesOf,
  type Meta,
  type SiteGenerator,
} from "./site.js";

/** `02-guides/1-intro.md` is served as `guides/intro`. A date or a version is not such a number. */
const unnumbered = (path: string): string => path.replace(/(?<=^|\/)\d+\s*[-_.]+\s*(?=[^-_.\s\d]|\d+[^-_.\d])/g, "");

function idOf(page: string, { id }: Meta): string {
  const plain = unnumbered(page.replace(/\.mdx?$/, ""));
  return id ? joined(folderOf(plain), id) : plain;
}

function slugOf(page: string, meta: Meta): string {
  const id = idOf(page, meta);
  if (meta.slug) return meta.slug.startsWith("/") ? meta.slug : joined(folderOf(id), meta.slug);
  // A page named after its folder stands for the folder.
  return nameOf(id).toLowerCase() === nameOf(folderOf(id)).toLowerCase() ? folderOf(id) : id;
}

const GENERATED = /(?:^|\/)(?:category|tags|next|v?\d[\d.x]*)(?:\/|$)|^(?:blog|search)(?:\/|$)/;

export const docusaurus: SiteGenerator = {
  marker: /docusaurus\.config\.[cm]?[jt]s$/,
  companions: /^sidebars?[\w.-]*\.(?:[cm]?[jt]s|json)$|\/_category_\.json$/,
  describe({ root, text }) {
    const [pages, blog] = [joined(root, "src/pages"), joined(root, "blog")];
    const custom = valuesOf(text, "path").filter((path) => /^[\w.]/.test(path));
    const content = [...new Set([pages, blog, ...[...custom, "docs"].map((path) => joined(root, path))])];
    const prefixes = [...valuesOf(text, "routeBasePath"), "docs"];
    const named = routesIn(text);
    const generatedFrom = valuesOf(text, "dirName").map((folder) => unnumbered(joined(folder)));
    const extra = [...redirectsIn(text), ...valuesOf(text, "slug").map(routeOf)];
    const served = new Set(["", ...prefixes].flatMap((prefix) => extra.map((route) => joined(prefix, route))));
    return {
      root,
      content,
      roots: [joined(root, "static"), root, ...content],
      base: routeOf(valuesOf(text, "baseUrl")[0] ?? ""),
      folderRoutes: true,
      fallsBack: true,
      serves: (route) => served.has(route) || GENERATED.test(route),
      routesOf(path, meta) {
        if (isWithin(path, pages)) return [routeOf(meta.slug ?? below(pages, path).replace(/\.\w+$/, ""))];
        if (!/\.mdx?$/.test(path)) return [];
        const page = below(
          content.find((folder) => isWithin(path, folder))!,
          path,
        );
        // The last is no address but the id, by which sidebars name a page.
        return [...prefixes.map((prefix) => routeOf(joined(prefix, slugOf(page, meta)))), `id:${idOf(page, meta)}`];
      },
      lists(path, routes) {
        const id = routes.at(-1)?.slice("id:".length) ?? "";
        if (isWithin(path, pages) || isWithin(path, blog) || !/\bsidebarPath\b/.test(text)) return true;
        return isUnder(id, generatedFrom) || [routeOf(id), ...routes].some((route) => named.has(route));
      },
    };
  },
};
