import { isWithin } from "../../../../model/paths.js";
import { below, globOf, joined, LOCALE, redirectsIn, routeOf, type SiteGenerator } from "./site.js";

// The config is not parsed as YAML: its tags, such as `!!python/name:`, mean something only to MkDocs.
const scalar = (text: string, key: string): string | undefined =>
  new RegExp(String.raw`^${key}: *["']?([^\s"'#]+)`, "m").exec(text)?.[1];

/** The last value on each line of a top-level key's block. */
function entries(text: string, key: string): string[] {
  const blocks = text.matchAll(new RegExp(String.raw`^(?:${key}) *:(.*(?:\n(?:[ \t#-].*)?)*)`, "gm"));
  return [...blocks]
    .flatMap((block) => block[1]!.split(/[\n,]/))
    .map((line) =>
      line
        .replace(/(?:^|\s)#.*/, "")
        .replace(/^.*: |^[\s[-]*/, "")
        .replace(/["'\]}]/g, "")
        .trim(),
    )
    .filter((entry) => entry !== "");
}

export const mkdocs: SiteGenerator = {
  marker: /mkdocs\.ya?ml$/,
  describe({ root, text }) {
    const docs = joined(root, scalar(text, "docs_dir") ?? "docs");
    const theme = scalar(text, " +custom_dir");
    const nav = entries(text, "nav|pages");
    const named = new Set(nav.map((entry) => routeOf(entry.replace(/#.*/, ""))));
    const folders = nav.filter((entry) => entry.endsWith("/")).map((entry) => joined(entry));
    const unlisted = entries(text, "not_in_nav|exclude_docs|draft_docs").map((pattern) =>
      globOf(`**${joined(pattern)}**`),
    );
    const redirects = redirectsIn(text.slice(text.search(/redirect_maps|$/)));
    const listsAll = nav.length === 0 || /^\s*- (?:\.\.\.|awesome-)/m.test(text);
    const writesPages = /^\s*- (?:gen-files|api-autonav|mkdocs-autoapi|mkapi)\b/m.test(text);
    const translated = /^\s*- i18n\b/m.test(text);
    const untranslated = (page: string): string =>
      page.replace(/^[^/]+\/|\.[\w-]+(?=\.md$)/g, (part) => (LOCALE.test(part.replace(/[./]/, "")) ? "" : part));
    return {
      root,
      content: [docs],
      roots: [docs, root, ...(theme ? [joined(root, theme)] : [])],
      base: routeOf(scalar(text, "site_url")?.replace(/^\w+:\/\/[^/]*/, "") ?? ""),
      folderRoutes: true,
      fallsBack: translated || /^INHERIT:/m.test(text),
      // These plugins bring in the pages of other sites during the build.
      opaque: /^\s*- (?:monorepo|multirepo)\b/m.test(text),
      serves: (route) => redirects.has(route) || (writesPages && /(?:^|\/)(?:api|reference)(?:\/|$)/.test(route)),
      routesOf: (path) => (/\.(?:md|markdown|ipynb)$/.test(path) ? [routeOf(below(docs, path))] : []),
      lists(path) {
        const page = translated ? untranslated(below(docs, path)) : below(docs, path);
        if (listsAll || routeOf(page) === "" || named.has(routeOf(page)) || /(?:^|\/)posts\//.test(page)) return true;
        return folders.some((folder) => isWithin(page, folder)) || unlisted.some((pattern) => pattern.test(page));
      },
    };
  },
};
