// Finds the passages that pages share, word for word.
import thresholds from "../../../calibration/docs.json" with { type: "json" };
import { append, obtain } from "../../model/collections.js";
import type { DocFacts } from "../../model/docs.js";
import type { Location } from "../../model/finding.js";
import { hashText } from "../../model/hash.js";
import type { Observer } from "../../model/observer.js";
import { count, listed } from "../../model/words.js";
import { LOCALE } from "./links/sites/site.js";
import { factsOf, pagesOf, stampOf } from "./pages.js";

interface Passage {
  /** A hash of its opening words. */
  key: string;
  words: number;
  places: Location[];
}

interface Page extends DocFacts {
  path: string;
}

interface Run {
  page: Page;
  start: number;
  end: number;
}

const OPENING_WORDS = 12;
/** The earlier places of a print that are tried. Only a page that repeats one phrase over and over has more. */
const MAX_TRIED = 8;

/** A page's path without its language or version. Editions of one page are meant to be alike. */
function editionless(path: string): string {
  const parts = path.split(/[/.]|[-_](?=[a-z]{2}(?:[-_][A-Za-z]{2,4})?\.\w+$)/);
  return parts.filter((part) => !LOCALE.test(part) && !/^(?:v|version-)?[\dx]+$/.test(part)).join("/");
}

function lineAt({ wordLines }: Page, position: number): number {
  return wordLines[wordLines.findLastIndex((start, at) => at % 2 === 0 && start <= position) + 1]!;
}

function placeOf({ page, start, end }: Run): Location {
  return { file: page.path, line: lineAt(page, start), end_line: lineAt(page, end - 1), symbol: null };
}

/** The longest run of equal words around two positions. In one page, the earlier run ends before the later begins. */
function extend(first: Page, at: number, second: Page, position: number): [Run, Run] {
  const room = first === second ? position - at : Infinity;
  const same = (step: number): boolean =>
    first.words[at + step] !== undefined && first.words[at + step] === second.words[position + step];
  let [back, on] = [0, 0];
  while (back < room && same(-back - 1)) back++;
  while (back + on < room && same(on)) on++;
  return [
    { page: first, start: at - back, end: at + on },
    { page: second, start: position - back, end: position + on },
  ];
}

const lengthOf = ({ start, end }: Run): number => end - start;

const overlap = (a: Run, b: Run): number => Math.min(a.end, b.end) - Math.max(a.start, b.start);

class CopyFinder {
  private readonly seen = new Map<number, [Page, number][]>();
  /** By the page of the first copy: that copy, and then the others. */
  readonly groups = new Map<Page, Run[][]>();

  constructor(private readonly minWords: number) {}

  add(page: Page): void {
    let covered = 0;
    for (let at = 0; at < page.prints.length; at += 2) {
      const [hash, position] = [page.prints[at]!, page.prints[at + 1]!];
      if (position >= covered) covered = this.match(page, position, this.seen.get(hash) ?? []);
      if (position >= covered) append(this.seen, hash, [page, position]);
    }
  }

  /** Returns where the copy that holds a position ends; 0 if there is none. */
  private match(page: Page, position: number, earlier: [Page, number][]): number {
    for (const [other, at] of earlier.slice(0, MAX_TRIED)) {
      const [original, copy] = extend(other, at, page, position);
      if (lengthOf(copy) < this.minWords) continue;
      if (other === page || editionless(other.path) !== editionless(page.path)) this.file(original, copy);
      return copy.end;
    }
    return 0;
  }

  private file(original: Run, copy: Run): void {
    const groups = obtain(this.groups, original.page, () => []);
    const group = groups.find(([first]) => overlap(first!, original) >= this.minWords);
    if (group) group.push(copy);
    else groups.push([original, copy]);
  }
}

/** One passage for each group of copies, its first copy in path order first. */
function sharedPassages(pages: ReadonlyMap<string, DocFacts>, minWords: number): Passage[] {
  const finder = new CopyFinder(minWords);
  for (const [path, facts] of pages) finder.add({ ...facts, path });
  return [...finder.groups.values()].flat().map((runs) => {
    const { page, start, end } = runs[0]!;
    return {
      key: hashText(page.words.slice(start, start + OPENING_WORDS)),
      words: end - start,
      places: runs.map(placeOf),
    };
  });
}

export const docDuplication: Observer = {
  metric: "doc_duplication",
  family: "docs",
  reads: ["checkout"],
  what: `A passage of ${thresholds.doc_duplication.medium} or more words that stands in several places, word for word.`,
  why: "A correction reaches one copy, and the others go on misleading.",
  remedy: "Keep the passage in one page, and link to it or include it from the others.",
  task: { action: () => "merge the repeated text", places: "copies" },
  peers: true,
  async observe(project) {
    const pages = pagesOf(project);
    const find = async (): Promise<Passage[]> =>
      sharedPassages(await factsOf(project, pages), thresholds.doc_duplication.medium);
    const passages = await project.memo<Passage[]>("doc-passages").getAsync(stampOf(pages), find);
    return passages.map(({ key, words, places: [location, ...related] }) => ({
      key,
      location: location!,
      related,
      summary: `${count(words, "word")} repeated in ${listed([...new Set(related.map(({ file }) => file))], 2)}`,
      values: { words, copies: related.length + 1 },
      scores: { repeated_words: words * related.length },
      severity: "medium",
      fingerprint: key,
    }));
  },
  verify: async () => (await import("./verify.js")).pageRules({ mayDelete: true }),
};
