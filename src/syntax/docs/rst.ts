import { readDirective } from "./directives.js";
import type { Draft } from "./draft.js";
import { readHtml } from "./html.js";
import { readAddress, readInline } from "./rst-inline.js";

const EXPLICIT = /^(\s*(?:[-*+] +)?)\.\.(?:\s+(.*))?$/;
const DIRECTIVE = /^(?:\|[^|]+\|\s+)?([\w][\w:+.-]*?) ?::(?:\s+(.*))?$/;
const TARGET = /^_(?:`([^`]+)`|((?:\\.|[^\\:]|:(?=\S))+)):(?:\s+(.*))?$/;
const ADORNMENT = /^([!-/:-@[-`{-~])\1+$/;
const FIELD = /^:([\w-]+):(?: +(.*))?$/gm;
const BULLET = /^\s*(?:(?:[-*+]|\d+[.)]|#\.) +)?/;

const indentOf = (text: string): number => text.length - text.trimStart().length;

/** Goes through the lines once. A directive whose body is prose is read by going on into that body. */
class RstReader {
  private at = 0;
  /** The adornments in the order of their first use, which gives each its depth. */
  private readonly styles: string[] = [];

  constructor(
    private readonly lines: readonly string[],
    private readonly firstLine: number,
    private readonly draft: Draft,
  ) {}

  read(): void {
    while (this.at < this.lines.length) {
      const text = this.lines[this.at]!;
      const explicit = EXPLICIT.exec(text);
      if (text === "" || (this.isRule(text) && !explicit)) this.at++;
      else if (explicit) this.explicit(explicit[2] ?? "", explicit[1]!.length);
      else if (!this.section(text)) this.paragraph();
    }
  }

  private get line(): number {
    return this.firstLine + this.at;
  }

  /** A transition or an overline. A lone "::" opens a literal block, unless a title stands right below it. */
  private isRule(text: string): boolean {
    return ADORNMENT.test(text) && (text !== "::" || /^\S/.test(this.lines[this.at + 1] ?? ""));
  }

  /** The lines from `start` on that are blank or indented by more than `indent`. */
  private indented(start: number, indent: number): string[] {
    let end = start;
    while (this.lines[end] === "" || indentOf(this.lines[end] ?? "") > indent) end++;
    return this.lines.slice(start, end);
  }

  private section(title: string): boolean {
    const underline = this.lines[this.at + 1] ?? "";
    if (!ADORNMENT.test(underline) || underline.length < Math.min(4, title.length)) return false;
    const style = underline[0]! + Number(this.lines[this.at - 1] === underline);
    if (!this.styles.includes(style)) this.styles.push(style);
    const plain = title.replace(/:[\w:]+:(?=`)| ?<[^<>]*>(?=`)|`_{0,2}|\*/g, "").trim();
    this.draft.heading(plain, this.styles.indexOf(style) + 1);
    this.draft.name(plain);
    readInline(title, this.line, this.draft);
    this.at += 2;
    return true;
  }

  private paragraph(): void {
    const start = this.at;
    do this.at++;
    while (this.lines[this.at] && !EXPLICIT.test(this.lines[this.at]!));
    const lines = this.lines.slice(start, this.at);
    const text = lines.join("\n");
    if (/^\s*>>> /.test(text)) return this.draft.sample(text);
    for (const [, key, value = ""] of text.matchAll(FIELD)) this.draft.facts.meta[key!] = value;
    // The borders of a grid table would end up inside a reference that wraps within its cell.
    readInline(
      /^\s*\+[-=]/.test(text) ? text.replace(/`[^`]*`+/g, unwrapped) : text,
      this.firstLine + start,
      this.draft,
    );
    if (text.endsWith("::")) this.literalBlock(BULLET.exec(lines.at(-1)!)![0].length);
  }

  private literalBlock(indent: number): void {
    const block = this.indented(this.at, indent);
    this.draft.sample(block.join("\n"));
    this.at += block.length;
  }

  private explicit(text: string, indent: number): void {
    const body = this.indented(this.at + 1, indent);
    const isProse = this.construct(text, body);
    this.at += 1 + (isProse ? 0 : body.length);
  }

  /** Returns whether the body is still to be read. */
  private construct(text: string, body: string[]): boolean {
    const [, name, argument = ""] = DIRECTIVE.exec(text) ?? [];
    if (name) return this.directive(name.toLowerCase(), argument, body);
    const target = TARGET.exec(text);
    if (target) return this.target(target, body);
    const isFootnote = /^\[[^\s\]]+\]/.test(text);
    if (isFootnote) readInline(text, this.line, this.draft);
    // The blank lines after a comment count as part of it, so its "next line" is the next that holds text.
    else this.draft.comment([text, ...body].join("\n"), this.line);
    // An empty comment only ends the block above it.
    return isFootnote || (text === "" && body[0] === "");
  }

  private directive(name: string, argument: string, body: string[]): boolean {
    if (name === "raw" && argument === "html") readHtml(body.join("\n"), this.line + 1, this.draft);
    const isProse = readDirective({ name, argument, body, line: this.line }, this.draft);
    if (isProse && argument.includes("`")) readInline(argument, this.line, this.draft);
    return isProse;
  }

  private target([, quoted, bare, rest = ""]: RegExpExecArray, body: readonly string[]): boolean {
    const name = (quoted ?? bare!).replace(/\\(.)/g, "$1");
    const address =
      rest +
      body
        .slice(0, [...body, ""].indexOf(""))
        .join("")
        .trim();
    this.draft.name(name);
    if (address === "" || address.endsWith("_")) this.draft.label(name);
    else readAddress(address, this.line, this.draft);
    return address === "";
  }
}

const unwrapped = (markup: string): string => (markup.includes("\n") ? markup.replace(/[^\n]/g, " ") : markup);

export function readRst(lines: readonly string[], firstLine: number, draft: Draft): void {
  const tidy = lines.map((line) => line.trimEnd().replace(/^\t+/, (tabs) => " ".repeat(8 * tabs.length)));
  new RstReader(tidy, firstLine, draft).read();
}
