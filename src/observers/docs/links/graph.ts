import { append, obtain } from "../../../model/collections.js";
import type { DocFacts, DocLink } from "../../../model/docs.js";
import { addressOf, isBroken, resolve } from "./resolve.js";
import type { SiteMap } from "./site-map.js";
import type { Site } from "./sites/site.js";

/** What a link lacks. An "outside label" is in no page, but another project or a docstring might define it. */
export type Fault = "path" | "anchor" | "label" | "outside label" | "name";

export interface LinkTarget {
  /** The files that it leads to. */
  to: string[];
  fault?: Fault;
}

const NOWHERE: LinkTarget = { to: [] };
const BUILT_IN_LABEL = /^(?:genindex|modindex|py-modindex|search)$|:/;

/** The docs of a tree and their links: where each link leads, and what is wrong with it. */
export class LinkGraph {
  private readonly includes = new Map<string, string[]>();
  private readonly includers = new Map<string, string[]>();
  private readonly labels = new Map<Site, Map<string, string>>();

  constructor(readonly siteMap: SiteMap) {
    for (const [page, { links }] of siteMap.facts) {
      const found = links.filter(({ kind }) => kind === "include").map((link) => resolve(siteMap, page, link));
      for (const part of found.filter((files) => files !== "unknown").flat()) {
        append(this.includes, page, part);
        append(this.includers, part, page);
      }
    }
  }

  follow(page: string, link: DocLink): LinkTarget {
    if (link.kind === "remote") return this.followRemote(link);
    if (link.kind === "name") return this.followName(page, link.target);
    // The links of an included file are read from the page that includes it, or from where the file itself lies.
    const tried = closure(page, this.includers).map((host) =>
      link.kind === "label" ? this.followLabel(host, link.target) : this.followPath(host, link),
    );
    const judged = tried.filter((followed) => followed !== NOWHERE);
    const good = judged.find(({ fault }) => !fault);
    return good ?? judged.find(({ to }) => to.length > 0) ?? judged[0] ?? NOWHERE;
  }

  /** The anchors of a page and of all that it includes; null if it may have more. */
  anchorsOf(page: string): string[] | null {
    const parts = this.partsOf(page);
    return parts.every((part) => part && !part.expands) ? parts.flatMap((part) => part!.anchors) : null;
  }

  /** A site's labels, each with the file that defines it. */
  labelsOf(site: Site): Map<string, string> {
    return obtain(this.labels, site, () => {
      const pages = [...this.siteMap.routeTable(site).values()].flatMap((page) => closure(page, this.includes));
      return new Map(pages.flatMap((page) => this.siteMap.facts.get(page)?.labels.map((label) => [label, page]) ?? []));
    });
  }

  /** The site that shows a file, as a page or within one. */
  siteShowing(page: string): Site | undefined {
    return closure(page, this.includers)
      .map((host) => this.siteMap.siteOf(host))
      .find(Boolean);
  }

  private partsOf(page: string): (DocFacts | undefined)[] {
    const isDoc = (path: string): boolean => path === page || this.siteMap.facts.has(path);
    return closure(page, this.includes)
      .filter(isDoc)
      .map((part) => this.siteMap.facts.get(part));
  }

  private followPath(page: string, link: DocLink): LinkTarget {
    const { path, anchor } = addressOf(link);
    const to = resolve(this.siteMap, page, link);
    if (to === "unknown") return NOWHERE;
    const followed = isBroken(to) ? { to, fault: "path" as const } : this.withAnchor(page, to, anchor);
    // MyST lets a plain link name a label.
    const label =
      followed.fault && link.kind === "address" ? this.followLabel(page, (path || anchor).toLowerCase()) : NOWHERE;
    return label.to.length > 0 ? label : followed;
  }

  private withAnchor(page: string, to: string[], anchor: string): LinkTarget {
    const inSite = this.siteMap.siteOf(page) !== undefined || this.siteMap.hasFrontMatter(page);
    const has = (target: string): boolean => {
      const anchors = anchor === "" ? null : this.anchorsOf(target);
      return !anchors || hasAnchor(anchors, anchor, inSite);
    };
    return to.some(has) ? { to } : { to, fault: "anchor" };
  }

  private followLabel(page: string, label: string): LinkTarget {
    const site = this.siteMap.siteOf(page);
    if (!site?.labels) return NOWHERE;
    const found = this.labelsOf(site).get(label);
    if (found) return { to: [found] };
    if (BUILT_IN_LABEL.test(label)) return NOWHERE;
    const mayBeOutside = site.labels === "anywhere" || site.implicitTargets;
    const isTypo = (): boolean => [...this.labelsOf(site).keys()].some((known) => differsByATypo(known, label));
    return { to: [], fault: mayBeOutside && !isTypo() ? "outside label" : "label" };
  }

  private followName(page: string, name: string): LinkTarget {
    const wholes = closure(page, this.includers).flatMap((host) => closure(host, this.includes));
    const defines = (part: string): boolean => this.siteMap.facts.get(part)?.names.includes(name) ?? true;
    return wholes.some(defines) || this.siteShowing(page)?.implicitTargets ? NOWHERE : { to: [], fault: "name" };
  }

  /** A link to the repository's own page on its host ends in that page's path. */
  private followRemote(link: DocLink): LinkTarget {
    const parts = addressOf(link).path.split("/");
    const path = parts.map((_, at) => parts.slice(at).join("/")).find((end) => end !== "" && this.siteMap.has(end));
    return path === undefined ? NOWHERE : { to: [path, ...this.siteMap.childrenOf(path)] };
  }
}

/** A node and all that its edges lead to, the node first. */
export function closure(start: string | readonly string[], edges: ReadonlyMap<string, readonly string[]>): string[] {
  const reached = new Set(typeof start === "string" ? [start] : start);
  for (const node of reached) for (const next of edges.get(node) ?? []) reached.add(next);
  return [...reached];
}

/** Whether two long names differ only in up to two neighbouring characters. */
function differsByATypo(a: string, b: string): boolean {
  const shorter = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < shorter && a[start] === b[start]) start++;
  while (start + end < shorter && a.at(-end - 1) === b.at(-end - 1)) end++;
  return shorter >= 6 && Math.max(a.length, b.length) - start - end <= 2;
}

// What the host adds to every page: its top, lines of source, text fragments and footnotes.
const BUILT_IN = /^(?:|_?top|readme|L\d+(?:C\d+)?(?:-L\d+(?:C\d+)?)?|:~:.*|[/!].*|fn(?:ref)?[-:]?\d*\b.*|.*[{}].*)$/;

/** Reports conflict on whether GitHub keeps the selector that follows an emoji, so both forms pass. */
const exact = (anchor: string): string => anchor.toLowerCase().replace(/^user-content-|[\ufe0f\u200d]/g, "");

/** Site generators disagree about punctuation and accents, and agree about the letters and digits. */
const loose = (anchor: string): string =>
  anchor
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/** MkDocs and Sphinx drop what is not ASCII, and Sphinx the digits at the start. */
function looseForms(anchor: string): string[] {
  const ascii = loose(anchor).replace(/[^a-z\d]/g, "");
  return [loose(anchor), ascii, ascii.replace(/^\d+/, "")];
}

/** Whether a page has an anchor: by GitHub's rules, or with `inSite` by those of any site generator. */
function hasAnchor(anchors: readonly string[], anchor: string, inSite: boolean): boolean {
  if (anchors.includes(anchor) || BUILT_IN.test(anchor)) return true;
  if (anchors.some((known) => exact(known) === exact(anchor))) return true;
  // MkDocs and Sphinx number the headings of which nothing is left.
  return inSite && (/^(?:_|id)\d+$/.test(anchor) || anchors.flatMap(looseForms).includes(loose(anchor)));
}
