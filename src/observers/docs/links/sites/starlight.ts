import { isWithin } from "../../../../model/paths.js";
import { opaqueSite } from "./others.js";
import {
  below,
  isNamed,
  isUnder,
  joined,
  LOCALE,
  redirectsIn,
  routeOf,
  routesIn,
  valuesOf,
  type SiteGenerator,
} from "./site.js";

const slugged = (route: string): string =>
  route
    .toLowerCase()
    .replaceAll(" ", "-")
    .replace(/[^\p{L}\p{N}/_-]/gu, "");

export const starlight: SiteGenerator = {
  marker: /astro\.config\.[cm]?[jt]s$/,
  describe({ root, text }) {
    if (!text.includes("starlight")) return opaqueSite(root);
    const source = joined(root, valuesOf(text, "srcDir")[0] ?? "src");
    const [docs, pages] = [joined(source, "content/docs"), joined(source, "pages")];
    const named = routesIn(text);
    const generatedFrom = valuesOf(text, "directory").map((folder) => slugged(joined(folder)));
    const redirects = redirectsIn(text);
    const listsAll = !/\bsidebar\b|SidebarTopics/.test(text) || /readdir|glob\(/.test(text);
    return {
      root,
      content: [docs, pages],
      roots: [joined(root, "public"), source, root],
      base: routeOf(valuesOf(text, "base")[0] ?? ""),
      folderRoutes: true,
      fallsBack: true,
      serves: (route) => redirects.has(route),
      routesOf(path, { slug }) {
        if (isWithin(path, pages)) return [routeOf(below(pages, path).replace(/\.\w+$/, ""))];
        const route = slugged(routeOf(below(docs, path)));
        return /\.(?:mdx?|mdoc|markdown)$/.test(path) ? [routeOf(slug ?? route)] : [];
      },
      lists(path, [route = ""]) {
        if (listsAll || isWithin(path, pages) || LOCALE.test(route) || /(?:^|\/)404$|(?:^|\/)blog\//.test(route))
          return true;
        return isNamed(route, named) || isUnder(slugged(routeOf(below(docs, path))), generatedFrom);
      },
    };
  },
};
