import { below, joined, redirectsIn, routeOf, valuesOf, type SiteGenerator } from "./site.js";

export const mdbook: SiteGenerator = {
  marker: /book\.toml$/,
  describe({ root, text }) {
    const source = joined(root, valuesOf(text, "src")[0] ?? "src");
    const redirects = redirectsIn(text);
    return {
      root,
      content: [source],
      roots: [source],
      base: routeOf(valuesOf(text, "site-url")[0] ?? ""),
      // A book is often published beside others, and links to them above its own root.
      serves: (route) => redirects.has(route) || route === "print" || route.startsWith(".."),
      routesOf: (path) => (path.endsWith(".md") ? [routeOf(below(source, path))] : []),
      lists: (path) => ["SUMMARY.md", "404.md"].includes(below(source, path)),
    };
  },
};
