import { TOKEN, type Tokens } from "../model/facts.js";
import { hashOf, hashRange, mix } from "../model/hash.js";
import type { SyntaxNode } from "./node.js";
import { tokenKindOf } from "./token-kinds.js";

const END = hashOf(";");
const COMMA = hashOf(",");
const CLOSE_BRACE = hashOf("}");
const CLOSERS = new Set([")", "]", "}", ">"].map(hashOf));

/** A collection of this many tokens with no code in it is a data table. */
const DATA_TABLE_TOKENS = 20;

/** Spaces, both quotes and the backslash: what a formatter changes in a string or in markup text. */
const isLayout = (code: number): boolean => code <= 32 || code === 34 || code === 39 || code === 92;

/** Collects a file's tokens so that a formatter's choices (semicolons, trailing commas, quotes) leave no trace. */
export class TokenWriter {
  readonly hashes: number[] = [];
  private readonly lines: number[] = [];
  private readonly kinds: number[] = [];
  /** The sum of the hashes of the pieces of templates that start with a space, which are no tokens. */
  looseText = 0;
  codeLines = 0;
  private countedLine = 0;

  get length(): number {
    return this.hashes.length;
  }

  countLines(node: SyntaxNode): void {
    if (node.endLine <= this.countedLine) return;
    this.codeLines += node.endLine - Math.max(node.line - 1, this.countedLine);
    this.countedLine = node.endLine;
  }

  leaf(node: SyntaxNode): void {
    if (node.start === node.end) return;
    if (node.source.charCodeAt(node.start) <= 32) {
      if (node.named) this.looseText = (this.looseText + hashRange(node.source, node.start, node.end)) | 0;
      return;
    }
    this.countLines(node);
    const hash = hashRange(node.source, node.start, node.end);
    if (hash === END) return;
    if (this.hashes.at(-1) === COMMA && CLOSERS.has(hash)) this.truncate(this.length - 1);
    this.push(hash, node.line, tokenKindOf(node));
  }

  string(node: SyntaxNode): void {
    this.countLines(node);
    let hash = 1;
    for (let at = node.start; at < node.end; at++) {
      const code = node.source.charCodeAt(at);
      if (!isLayout(code)) hash = Math.imul(hash ^ code, 0x01000193);
    }
    this.push(hash, node.line, TOKEN.literal);
  }

  endStatement(): void {
    const last = this.hashes.at(-1) ?? END;
    if (last !== END && last !== CLOSE_BRACE) this.push(END, this.lines.at(-1)!, TOKEN.mark);
  }

  markAsType(start: number): void {
    this.kinds.fill(TOKEN.type, start);
  }

  /** Folds the tokens since `start` into one if they are many, so that a table alone never counts as a copy. */
  foldData(start: number): void {
    if (this.length - start < DATA_TABLE_TOKENS) return;
    const hash = this.hashOf(start, this.length);
    const line = this.lines[start]!;
    this.truncate(start);
    this.push(hash, line, TOKEN.literal);
  }

  hashOf(start: number, end: number): number {
    let hash = 0;
    for (let at = start; at < end; at++) hash = mix(hash, this.hashes[at]!);
    return hash;
  }

  finish(): Tokens {
    return {
      hashes: Int32Array.from(this.hashes),
      lines: Int32Array.from(this.lines),
      kinds: Uint8Array.from(this.kinds),
    };
  }

  private push(hash: number, line: number, kind: number): void {
    this.hashes.push(hash);
    this.kinds.push(kind);
    this.lines.push(line);
  }

  private truncate(length: number): void {
    this.hashes.length = this.lines.length = this.kinds.length = length;
  }
}
