import { folderOf } from "../../../../model/paths.js";
import { below, isNamed, joined, LOCALE, routeOf, routesIn, valuesOf, type SiteGenerator } from "./site.js";

const COMPUTED_MENU =
  /readdir|[gG]lob(?:by|Sync)?\(|createContentLoader|(?:generate|with|auto)Sidebar|vitepress-sidebar|"structure"/i;
const PARAMETER = /:(\w+)(\(\.\*\)|[*+])?/g;

/** The rules of `rewrites`, such as `"en/:rest*": ":rest*"`. */
function rewritesIn(text: string): ((path: string) => string)[] {
  const table = /\brewrites\s*:\s*\{([^}]*)/.exec(text)?.[1] ?? "";
  return Array.from(table.matchAll(/["']([^"']+)["']\s*:\s*["']([^"']*)["']/g), ([, from, to]) => {
    const names = Array.from(from!.matchAll(PARAMETER), (match) => match[1]!);
    const source = from!.replace(/:\w+(\(\.\*\)|[*+])?|[^\w/]/g, (sign, rest) => {
      if (sign.length === 1) return `\\${sign}`;
      return rest ? "(.*)" : "([^/]+)";
    });
    const pattern = new RegExp(`^${source}$`);
    return (path) => {
      const match = pattern.exec(path);
      return match ? to!.replace(PARAMETER, (_, name: string) => match[names.indexOf(name) + 1] ?? "") : path;
    };
  });
}

/** VuePress lays a site out in the same way. */
export const vitepress: SiteGenerator = {
  marker: /\.v(?:ite|ue)press\/config(?:\/index)?\.[cm]?[jt]s$/,
  // Each locale may have a config of its own, beside its pages.
  companions: /^(?:[\w-]+\/){0,2}config\.m?[jt]s$|^\.v(?:ite|ue)press\/theme\/.*\.(?:vue|[jt]s)$/,
  describe({ root, text }) {
    const source = joined(root, valuesOf(text, "srcDir")[0] ?? "");
    const rewrites = rewritesIn(text);
    const named = routesIn(text);
    const listsAll = COMPUTED_MENU.test(text) || !/\bsidebar\b/.test(text);
    // The prefix of a group may end in the middle of a name: "/reference/default-theme-".
    const prefixes = valuesOf(text, "base|prefix").map((prefix) => prefix.slice(prefix.lastIndexOf("/") + 1));
    const inMenu = (route: string): boolean =>
      ["", ...prefixes].some((prefix) => isNamed(route.replace(`/${prefix}`, "/"), named));
    return {
      root,
      content: [source],
      roots: [source, joined(source, "public"), joined(root, "public"), joined(root, ".vuepress/public")],
      base: routeOf(valuesOf(text, "base")[0] ?? ""),
      opaque: /\brewrites\s*(?:[(,]|:\s*[^\s{])/.test(text),
      routesOf(path) {
        if (!path.endsWith(".md")) return [];
        const page = below(source, path);
        const moved = rewrites.map((rewrite) => rewrite(page)).filter((rewritten) => rewritten !== page);
        return [...moved, page].map(routeOf);
      },
      lists: (path, routes) =>
        listsAll || /[[\]]|(?:^|\/)404\./.test(path) || routes.some((route) => inMenu(route) || isLocaleHome(route)),
    };
  },
};

const isLocaleHome = (route: string): boolean => folderOf(route) === "" && LOCALE.test(route);
