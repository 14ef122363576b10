import { append, obtain } from "../../../model/collections.js";
import type { DocFacts } from "../../../model/docs.js";
import { folderOf, isWithin } from "../../../model/paths.js";
import type { Project } from "../../../model/project.js";
import { LOCALE, type Site } from "./sites/site.js";

/** How deep a site's folder around a path is; -1 if it has none. A site that is understood wins a tie. */
const depthIn = (site: Site, path: string): number =>
  Math.max(
    -1,
    ...site.content
      .filter((folder) => isWithin(path, folder))
      .map((folder) => folder.length * 2 + Number(!site.opaque)),
  );

/** Where everything in one tree is: its files, its folders and the routes of its sites. */
export class SiteMap {
  private readonly paths: Set<string>;
  private readonly children = new Map<string, string[]>();
  private readonly sitesByPath = new Map<string, Site[]>();
  private readonly routes = new Map<Site, Map<string, string>>();

  constructor(
    private readonly project: Project,
    readonly sites: readonly Site[],
    readonly facts: Map<string, DocFacts>,
  ) {
    this.paths = new Set(project.paths);
    for (const path of project.paths) this.file(path);
  }

  private file(path: string): void {
    const folder = folderOf(path);
    if (folder !== "" && !this.children.has(folder)) this.file(folder);
    append(this.children, folder, path);
  }

  has(path: string): boolean {
    return this.paths.has(path) || this.children.has(path);
  }

  /** The files and folders in a folder. */
  childrenOf(folder: string): string[] {
    return this.children.get(folder) ?? [];
  }

  /** Whether a path leads into a submodule or through a symbolic link, where the tree does not show what exists. */
  isHidden(path: string): boolean {
    const folder = folderOf(path);
    if (folder === "" || this.children.has(folder)) return false;
    return this.paths.has(folder) ? !this.project.file(folder) : this.isHidden(folder);
  }

  hasFrontMatter(page: string): boolean {
    return Object.keys(this.facts.get(page)?.meta ?? {}).length > 0;
  }

  /** For a path in a language's folder, the English file that exists in its place. */
  originalOf(path: string): string | undefined {
    const parts = path.split("/");
    const inEnglish = parts.map((part, at) =>
      part !== "en" && LOCALE.test(part) ? parts.with(at, "en").join("/") : path,
    );
    return inEnglish.find((other) => other !== path && this.paths.has(other));
  }

  siteOf(path: string): Site | undefined {
    return obtain(this.sitesByPath, path, () => {
      const around = this.sites.filter((site) => depthIn(site, path) >= 0);
      const showing = around.filter((site) => site.shows?.(path, this.hasFrontMatter(path)) ?? true);
      return showing.sort((a, b) => depthIn(b, path) - depthIn(a, path));
    })[0];
  }

  routesOf(site: Site, path: string): string[] {
    return site.routesOf(path, this.facts.get(path)?.meta ?? {});
  }

  /** A site's files by route. */
  routeTable(site: Site): Map<string, string> {
    return obtain(this.routes, site, () => {
      const files = this.project.paths.filter((path) => depthIn(site, path) >= 0);
      const routed = files.flatMap((path) => this.routesOf(site, path).map((route) => [route, path] as const));
      // Of a README and an index in one folder, the index is served, and it sorts later.
      return new Map(routed);
    });
  }
}
