import { below, globOf, joined, routeOf, valuesOf, type SiteGenerator } from "./site.js";

const SETTING = /^(?:extensions|master_doc|root_doc|html_theme|source_suffix|project)\b.*=/m;
const BUILT = /^(?:genindex|py-modindex|search|_images|_modules|_downloads|_sources)(?:\/|$)|^\.\./;

function listOf(text: string, key: string): string[] {
  const list = new RegExp(String.raw`^${key}\b.*?= *\[([^\]]*)`, "m").exec(text)?.[1] ?? "";
  return Array.from(list.matchAll(/["']([^"'\n]+)["']/g), (match) => joined(match[1]!));
}

export const sphinx: SiteGenerator = {
  marker: /conf\.py$/,
  describe({ root, text }) {
    if (!SETTING.test(text)) return null;
    const code = text.replace(/^\s*#.*/gm, "");
    const home = routeOf(valuesOf(code, "root_doc|master_doc")[0] ?? "index");
    const unbuilt = [...listOf(code, "exclude_patterns"), ...listOf(code, "templates_path"), "_static"];
    const excluded = unbuilt.flatMap((pattern) => [globOf(pattern), globOf(`${pattern}/**`)]);
    const writesPages = /autosummary|apidoc|autoapi|gallery|exhale/.test(code);
    return {
      root,
      content: [root],
      roots: [root],
      labels: /intersphinx|autodoc|autoapi|breathe|sys\.path/.test(code) ? "anywhere" : "pages",
      implicitTargets: /rst_(?:epi|pro)log|autosectionlabel/.test(code),
      serves: (route) =>
        BUILT.test(route) || (writesPages && /(?:^|\/)(?:_?(?:auto\w*|generated|api\w*)|modules)(?:\/|$)/.test(route)),
      routesOf: (path) =>
        /\.(?:rst|md|ipynb|txt)$/.test(path) ? [routeOf(below(root, path).replace(/\.\w+$/, ""))] : [],
      lists: (path, [route]) =>
        route === home || route === "" || excluded.some((pattern) => pattern.test(below(root, path))),
    };
  },
};
