import { below, type Site, type SiteGenerator } from "./site.js";

const CONTENT = /(?:^|\/)(?:content|pages|routes|app|_\w+)\/|(?:^|\/)_|\.mdx$/;

/** A site whose routes and menus heal cannot work out. Unknown is not broken. */
export function opaqueSite(root: string): Site {
  // The marker may belong to an application, whose own docs are read on the repository's host.
  const shows = (path: string, hasFrontMatter: boolean): boolean =>
    hasFrontMatter || CONTENT.test(below(root, path)) || /(?:docs?|site|documentation|www)$/.test(root);
  return { root, content: [root], roots: [root], opaque: true, shows, routesOf: () => [], lists: () => true };
}

/** Jekyll, Hugo, Next.js, Nuxt, SvelteKit, Gatsby, Eleventy, Rspress, Mintlify, docsify, GitBook, DocFX, Quarto and more. */
export const others: SiteGenerator = {
  marker:
    /(?:_(?:config|quarto|toc)\.ya?ml|hugo\.(?:toml|ya?ml|json)|config\/_default\/(?:hugo|config)\.\w+|archetypes\/default\.md|(?:next|nuxt|svelte|eleventy|rspress|vocs)\.config\.\w+|gatsby-config\.\w+|\.eleventy\.c?js|(?:mint|docs|docfx)\.json|_sidebar\.md|\.gitbook\.yaml|zensical\.toml|retype\.yml)$/,
  describe: ({ root }) => opaqueSite(root),
};
