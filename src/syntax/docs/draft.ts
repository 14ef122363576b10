import type { DocFacts, LinkKind } from "../../model/docs.js";
import { hashRange } from "../../model/hash.js";
import { printsOf } from "../../model/prints.js";
import { readSuppressions, type Comment } from "../suppressions.js";
import { chainInSpan, isProgram, namesInSpan, originsIn, variablesOf } from "./names.js";

// Chinese and Japanese put no spaces between words, which average about two characters.
const WORD = /[\u3040-\u30ff\u4e00-\u9fff]{1,2}|(?:(?![\u3040-\u30ff\u4e00-\u9fff])[\p{L}\p{N}\p{M}_'’])+/gu;
// Not the noun in "a TODO list", nor part of a path, a name or a placeholder such as "#XXX" and "555-XXX".
const MARKER = /(?<![\w/.#=-])(?:TODO|FIXME|XXX|TBD)(?![\w/-]|\.\w| (?:lists?|apps?|items?|comments?|markers?)\b)/g;
const PAST_TEXT =
  /\b(?:(?:was|were|been|is|are|now|got) (?:\w+ly )?(?:removed|replaced|dropped|deleted) (?:in|as of|since|in favou?r)|(?:was|were|been) (?:\w+ly )?(?:removed|replaced|dropped|called|named)|renamed|deprecated|no longer (?:exists?|supported|available)|formerly|previously (?:called|named|known)|used to be|superseded|(?:older|earlier|previous) (?:versions?|releases?))\b/i;
const PAST_HEADING =
  /\b(?:deprecat|removed\b|removals?\b|breaking|upgrading|upgrade (?:guide|from|to)|migrat\w+ (?:guide|from|to)\b|historical|(?:the|from) (?:previous|old|legacy)\b|changelog|release notes|what.s new)/i;
const PATH_SPAN = /^[\w@.-]+(?:\/[\w@.-]+)*(?:\/[\w@.-]*|\.\w{1,6})$/;
const SCHEME = /^(?:[a-z][\w+.-]*:|\/\/)/i;
const WEB_PAGE = /^https?:\/\/[^/]+\/.*(?:\/(?:blob|tree)\/|\.(?:mdx?|rst)\b)/i;

export const newlinesIn = (text: string): number => text.split("\n").length - 1;

/** The form in which labels are compared. */
export const labelOf = (text: string): string => text.trim().replace(/\s+/g, " ").toLowerCase();

/** Collects a doc's facts as a reader goes through it. */
export class Draft {
  readonly facts: DocFacts;
  private readonly comments: Comment[] = [];
  private readonly repeats = new Map<string, number>();
  private readonly words: number[] = [];
  private readonly sampleVariables = new Set<string>();
  private readonly origins = new Map<string, string>();
  /** The depth of the heading that opened a section about the past. */
  private pastDepth = Infinity;

  constructor(
    private readonly lines: readonly string[],
    private readonly slug: (heading: string) => string,
  ) {
    this.facts = {
      ...{ lines: lines.length - Number(lines.at(-1) === ""), meta: {}, expands: false, words: "" },
      ...{ links: [], anchors: [], labels: [], names: [], mentions: [], paths: [], markers: [] },
      ...{ wordLines: [], prints: [], suppressions: [] },
    };
  }

  link(kind: LinkKind, written: string, line: number): void {
    const target = written.trim();
    if (WEB_PAGE.test(target)) this.facts.links.push({ kind: "remote", target, line });
    else if (target !== "" && (kind === "name" || !SCHEME.test(target))) this.facts.links.push({ kind, target, line });
  }

  anchor(id: string): void {
    this.facts.anchors.push(id);
  }

  label(name: string): void {
    this.facts.labels.push(labelOf(name));
    this.anchor(labelOf(name).replace(/[ _.]+/g, "-"));
  }

  name(target: string): void {
    this.facts.names.push(labelOf(target));
  }

  heading(text: string, depth: number): void {
    const base = this.slug(text);
    let id = base;
    // GitHub numbers a repeated heading from 1, passing over numbers that are taken.
    while (this.repeats.has(id)) {
      this.repeats.set(base, this.repeats.get(base)! + 1);
      id = `${base}-${this.repeats.get(base)}`;
    }
    this.repeats.set(id, 0);
    this.anchor(id);
    if (depth <= this.pastDepth) this.pastDepth = PAST_HEADING.test(text) ? depth : Infinity;
  }

  /** `context` is the text of the paragraph or table row that holds the span. */
  span(code: string, line: number, context: string): void {
    this.count(code, line);
    if (PATH_SPAN.test(code)) this.facts.paths.push(code);
    const names = isProgram(code, context) ? [] : namesInSpan(code);
    const past = names.length > 0 && (this.pastDepth < Infinity || PAST_TEXT.test(context.slice(0, 2000)));
    const root = chainInSpan(code).slice(0, 1);
    for (const name of names) this.facts.mentions.push({ name, line, qualifiers: name === root[0] ? [] : root, past });
  }

  prose(text: string, line: number): void {
    text.split("\n").forEach((part, at) => {
      this.count(part, line + at);
      this.mark(part, line + at);
    });
  }

  sample(code: string): void {
    for (const name of variablesOf(code)) this.sampleVariables.add(name);
    for (const [name, origin] of originsIn(code)) if (!this.origins.has(name)) this.origins.set(name, origin);
  }

  comment(text: string, line: number): void {
    const endLine = line + newlinesIn(text);
    if (text.includes("heal-ignore")) this.comments.push({ text, line, endLine, subject: () => this.block(line) });
    else text.split("\n").forEach((part, at) => this.mark(part, line + at));
  }

  finish(): DocFacts {
    const { facts, words } = this;
    return {
      ...facts,
      anchors: [...new Set(facts.anchors)],
      // The prose around a sample speaks of the sample's own variables.
      mentions: facts.mentions
        .filter(({ name }) => !this.sampleVariables.has(name))
        .map((mention) => ({ ...mention, qualifiers: this.withOrigins(mention.qualifiers) })),
      words: words.map((word) => String.fromCharCode(word)).join(""),
      prints: [...printsOf(Int32Array.from(words))],
      suppressions: readSuppressions(this.comments),
    };
  }

  private withOrigins(names: readonly string[]): string[] {
    const chain = new Set(names);
    for (const name of chain) chain.add(this.origins.get(name) ?? name);
    return [...chain];
  }

  private mark(text: string, line: number): void {
    text.match(MARKER)?.forEach(() => this.facts.markers.push(line));
  }

  private count(text: string, line: number): void {
    const words = text.toLowerCase().match(WORD) ?? [];
    if (words.length > 0 && this.facts.wordLines.at(-1) !== line) this.facts.wordLines.push(this.words.length, line);
    // Below the surrogates, so that the string survives UTF-8.
    for (const word of words) this.words.push(0x100 + ((hashRange(word, 0, word.length) >>> 0) % 0xd700));
  }

  /** The line that a comment shares with text, or else the run of lines below it. */
  private block(line: number): [number, number] {
    if (!/^[\s>]*(?:<!--|\{\/\*|\.\.).*(?:-->|\*\/\})\s*$|^\s*\.\. /.test(this.lines[line - 1] ?? ""))
      return [line, line];
    let last = line;
    while (this.lines[last]?.trim() === "") last++;
    while (this.lines[last]?.trim()) last++;
    return [line, last];
  }
}
