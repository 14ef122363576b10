import type { Suppression } from "./facts.js";

export type LinkKind =
  /** An address: a path or a route, with or without an anchor. */
  | "address"
  /** A file that the site's builder reads, such as an image or a code sample. */
  | "file"
  /** A file whose text becomes part of the page. */
  | "include"
  /** A page, named without its extension. */
  | "page"
  /** An entry of a table of contents: a page, or a pattern of pages. */
  | "entry"
  /** A label that any page of the site may define. */
  | "label"
  /** A target or section that the page itself must define. */
  | "name"
  /** An address on the web. It is never fetched, but may show that a page is linked. */
  | "remote";

export interface DocLink {
  kind: LinkKind;
  /** As written. */
  target: string;
  line: number;
}

/** An identifier in a code span. */
export interface Mention {
  name: string;
  line: number;
  /** The `cart` of `cart.total`, then what the page's samples make it from. Empty for a name that stands alone. */
  qualifiers: string[];
  /** The text around it speaks of what used to be, as a migration guide does. */
  past: boolean;
}

/** What one parse of one doc yields: plain data, the same for every markup, and independent of the file's path. */
export interface DocFacts {
  lines: number;
  /** The single-line values of its front matter or its leading fields. */
  meta: Record<string, string>;
  links: DocLink[];
  anchors: string[];
  /** A plugin or a component writes part of the page, so it may have anchors that the text does not show. */
  expands: boolean;
  /** What other pages can refer to by name, in lower case. */
  labels: string[];
  /** The sections and targets that the page itself can refer to by name, in lower case. */
  names: string[];
  mentions: Mention[];
  /** The code spans that look like paths. */
  paths: string[];
  /** The line of each mark of unfinished work. */
  markers: number[];
  /** Its prose, as one character for each word. */
  words: string;
  /** Pairs of a position in `words` and the line that starts there. */
  wordLines: number[];
  /** Pairs of a hash and a position in `words`, chosen so that any two copies share one. */
  prints: number[];
  suppressions: Suppression[];
}

/** A doc, and the source files or folders that it describes. */
export interface DocPair {
  doc: string;
  srcs: string[];
  /** "manual", or the evidence that `heal pairs suggest` went by. */
  source: string;
}

/** The lines that one change took out of a file, and those it put in their place. */
export interface Hunk {
  removed: string[];
  added: string[];
}

/** The whole text of a file on both sides of one change. */
export interface Versions {
  before: string;
  after: string;
}

/** Each name that was taken out, with the name that took its place if one did. */
export type Removal = [name: string, successor: string | null];
