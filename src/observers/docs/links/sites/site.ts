import { posix } from "node:path";

export type Meta = Record<string, string>;

/** A site generator's settings as text. They are never run, so what they compute stays unknown. */
export interface SiteConfig {
  /** The folder that the generator is run in. */
  root: string;
  /** The config file and the files that it imports. */
  text: string;
}

/** How one documentation site turns files into addresses, and which pages its navigation shows. */
export interface Site {
  root: string;
  /** The folders that hold its pages. */
  content: string[];
  /** The folders in which an address that starts with "/" may name a file. */
  roots: string[];
  /** The routes of a file, the main one first; none if it is not a page. */
  routesOf(path: string, meta: Meta): string[];
  /** Whether the navigation leads to a page without any link from another page. */
  lists(path: string, routes: string[]): boolean;
  /** Whether a doc in those folders is one of its pages. By default, all are. */
  shows?(path: string, hasFrontMatter: boolean): boolean;
  /** The route that the whole site is served under. */
  base?: string;
  /** Whether a route exists although no file has it: a redirect, or a generated page. */
  serves?(route: string): boolean;
  /** Its pages are served as folders, so that `../next/` leads to a sibling. */
  folderRoutes?: boolean;
  /** A page that lacks a translation is served in the default language. */
  fallsBack?: boolean;
  /** Its routes are not known, so only relative links to docs can be judged. */
  opaque?: boolean;
  /** Where its cross-references lead: only to labels in its pages, or perhaps to other projects and to docstrings. */
  labels?: "pages" | "anywhere";
  /** Text is added to every page, or headings become labels. */
  implicitTargets?: boolean;
}

export interface SiteGenerator {
  /** Matches the end of its config file's path, from the site's root on. */
  marker: RegExp;
  /** Further files that belong to the config, by their path from the site's root. */
  companions?: RegExp;
  /** null if the file turns out to be something else. */
  describe(config: SiteConfig): Site | null;
}

/** Joins to a repository path, which starts with ".." if it leaves the repository. */
export function joined(...parts: string[]): string {
  return posix
    .join(".", ...parts)
    .replace(/\/$/, "")
    .replace(/^\.$/, "");
}

/** A path as seen from a folder that holds it. */
export const below = (folder: string, path: string): string => (folder === "" ? path : path.slice(folder.length + 1));

/** One spelling for `/a/b.html`, `a/b/`, `a/b.md` and `a/b/index.md`. */
export function routeOf(address: string): string {
  return joined(address)
    .replace(/\.(?:html?|mdx?|mdoc|markdown|rst)$/i, "")
    .replace(/(?:^|\/)(?:index|readme)$/i, "");
}

/** Each quoted value given to a key, in JavaScript, JSON, TOML or Python. */
export function valuesOf(text: string, key: string): string[] {
  const pattern = new RegExp(String.raw`\b(?:${key})["']?\s*[:=]\s*["'\x60]([^"'\x60\n]*)`, "g");
  return Array.from(text.matchAll(pattern), (match) => match[1]!);
}

/** The routes that the config's strings may stand for. */
export function routesIn(text: string): Set<string> {
  const strings = text.matchAll(/(?<=["'`}])[^\s"'`{}]+(?=["'`])/g);
  return new Set(Array.from(strings, ([string]) => routeOf(string.replace(/#.*/, ""))));
}

/** Whether a route or any end of it is among those named: menus often give entries relative to a base or a locale. */
export function isNamed(route: string, named: ReadonlySet<string>): boolean {
  const parts = route.split("/");
  return route === "" || parts.some((_, at) => named.has(parts.slice(at).join("/")));
}

export const isUnder = (route: string, folders: readonly string[]): boolean =>
  folders.some((folder) => folder === "" || `/${route}/`.includes(`/${folder}/`));

/** The routes that redirect, as `from: "/old"` or as the keys of a table. */
export function redirectsIn(text: string): Set<string> {
  const keys = text.matchAll(/^\s*["']?([\w./-]*\/[\w./-]*|[\w-]+\.(?:md|html))["']?\s*[:=]\s*["']?[\w./]/gm);
  const lists = Array.from(text.matchAll(/\bfrom["']?\s*:\s*\[[^\]]*/g), ([list]) => [...routesIn(list)]);
  return new Set([...Array.from(keys, (match) => match[1]!), ...valuesOf(text, "from"), ...lists.flat()].map(routeOf));
}

export const LOCALE = /^[a-z]{2}(?:[-_][A-Za-z]{2,4})?$/;

/** A pattern in which `*` stays within a folder and `**` does not. */
export function globOf(pattern: string): RegExp {
  const source = pattern.replace(/\*\*\/?|[^\w/]/g, (sign) => {
    if (sign.startsWith("**")) return ".*";
    return sign === "*" ? "[^/]*" : `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
  return new RegExp(`^${source}$`);
}
