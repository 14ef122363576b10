import type { Language } from "web-tree-sitter";
import { SyntaxNode, type SyntaxTree } from "./node.js";

// Walking a tree through web-tree-sitter's cursor costs as much as parsing it. This file reads the parser's structs
// (subtree.h and parser.h, as laid out on wasm32) straight from its memory. The runtime's version is pinned, and
// test/syntax/heap.test.ts holds the result against the cursor's for every grammar.

/** Byte offsets in TSLanguage. */
const LANGUAGE = {
  symbolCount: 4,
  aliasCount: 8,
  aliasWidth: 36,
  names: 56,
  fieldSlices: 64,
  fieldEntries: 68,
  metadata: 72,
  aliases: 84,
};

const ERROR_SYMBOL = 0xffff;
const VISIBLE = 1;
const EXTRA = 4;
const MISSING = 1 << 9;

const isShown = (flags: number, alias: number): boolean =>
  !(flags & MISSING) && (alias !== 0 || (flags & VISIBLE) !== 0);

/** Counts the grammar's hidden rules too, and stays well inside the smallest stack, so that every thread agrees. */
export const MAX_DEPTH = 1200;

/** The tables of one grammar. Addresses count 16-bit words. */
export interface Symbols {
  types: string[];
  named: boolean[];
  fields: (string | null)[];
  aliasWidth: number;
  aliases: number;
  fieldSlices: number;
  fieldEntries: number;
}

export function readSymbols(memory: WebAssembly.Memory, language: Language): Symbols {
  const bytes = Buffer.from(memory.buffer);
  const address = (language as unknown as [number])[0];
  const word = (offset: number): number => bytes.readUInt32LE(address + offset);
  const length = word(LANGUAGE.symbolCount) + word(LANGUAGE.aliasCount);
  const typeOf = (symbol: number): string => {
    const start = bytes.readUInt32LE(word(LANGUAGE.names) + 4 * symbol);
    // As a property key the name is interned, and then compares with a literal by identity.
    return Object.keys({ [bytes.toString("utf8", start, bytes.indexOf(0, start))]: 0 })[0]!;
  };
  return {
    types: Array.from({ length }, (_, symbol) => typeOf(symbol)),
    named: Array.from({ length }, (_, symbol) => bytes[word(LANGUAGE.metadata) + 3 * symbol + 1] === 1),
    fields: language.fields,
    aliasWidth: bytes.readUInt16LE(address + LANGUAGE.aliasWidth),
    aliases: word(LANGUAGE.aliases) >> 1,
    fieldSlices: word(LANGUAGE.fieldSlices) >> 1,
    fieldEntries: word(LANGUAGE.fieldEntries) >> 1,
  };
}

class HeapReader {
  private readonly words: Int32Array;
  private readonly halves: Uint16Array;
  /** Where the last subtree ended, in UTF-16 bytes and in rows. */
  private byte = 0;
  private row = 0;
  private depth = 0;
  /** The children so far of every node that is being read. An array that grew by pushing would be mostly empty. */
  readonly open: SyntaxNode[] = [];
  private top = 0;
  readonly errorLines: number[] = [];

  constructor(
    memory: WebAssembly.Memory,
    private readonly symbols: Symbols,
    private readonly source: string,
  ) {
    this.words = new Int32Array(memory.buffer);
    this.halves = new Uint16Array(memory.buffer);
  }

  /** A subtree's slot is two words: a small leaf packed in place, or a pointer. */
  read(slot: number, alias: number, field: string | null): void {
    const head = this.words[slot]!;
    if (head & 1) this.readPacked(head, this.words[slot + 1]!, alias, field);
    else this.readPointed(head >> 2, alias, field);
  }

  private readPacked(head: number, sizes: number, alias: number, field: string | null): void {
    const start = this.byte + ((sizes >>> 16) & 0xff);
    this.row += (sizes >>> 8) & 0xf;
    this.byte = start + (sizes >>> 24);
    if (head & 32) this.errorLines.push(this.row + 1);
    else if (alias || head & 2) this.place(this.create(alias || (head >>> 8) & 0xff, field), start, this.row);
  }

  private readPointed(at: number, alias: number, field: string | null): void {
    const { words } = this;
    const start = this.byte + words[at + 1]!;
    const row = this.row + words[at + 2]!;
    const symbol = alias || words[at + 10]! & 0xffff;
    const flags = words[at + 11]!;
    if (symbol === ERROR_SYMBOL || flags & MISSING) this.errorLines.push(row + 1);
    const node = isShown(flags, alias) ? this.create(symbol, field) : null;
    if (words[at + 9]! > 0) this.descend(at, node, field);
    this.byte = start + words[at + 4]!;
    this.row = row + words[at + 5]!;
    if (node) this.place(node, start, row);
  }

  /** The children of a hidden rule belong to the nearest visible node, in the hidden rule's field. */
  private descend(at: number, node: SyntaxNode | null, field: string | null): void {
    if (++this.depth > MAX_DEPTH) throw new RangeError("nested too deeply");
    const first = this.top;
    this.readChildren(at, node ? null : field);
    if (node && this.top > first) node.hold(this.open.slice(first, this.top));
    if (node) this.top = first;
    this.depth--;
  }

  private readChildren(at: number, inherited: string | null): void {
    const production = this.halves[at * 2 + 33]!;
    const aliases = this.symbols.aliases + production * this.symbols.aliasWidth;
    let position = 0;
    for (let slot = at - 2 * this.words[at + 9]!; slot < at; slot += 2) {
      if (this.isExtra(slot)) this.read(slot, 0, null);
      else if (production === 0) this.read(slot, 0, inherited);
      else this.read(slot, this.halves[aliases + position]!, this.fieldAt(production, position++) ?? inherited);
    }
  }

  private isExtra(slot: number): boolean {
    const head = this.words[slot]!;
    return (head & 1 ? head & 8 : this.words[(head >> 2) + 11]! & EXTRA) !== 0;
  }

  private fieldAt(production: number, position: number): string | null {
    const { halves, symbols } = this;
    const slice = symbols.fieldSlices + 2 * production;
    let entry = symbols.fieldEntries + 2 * halves[slice]!;
    for (let left = halves[slice + 1]!; left > 0; left--, entry += 2) {
      // The child's position is the low byte; a high byte would mark the entry as a hidden child's own.
      if (halves[entry + 1] === position) return symbols.fields[halves[entry]!]!;
    }
    return null;
  }

  private create(symbol: number, field: string | null): SyntaxNode {
    const { types, named } = this.symbols;
    if (symbol === ERROR_SYMBOL) return new SyntaxNode("ERROR", true, field, this.source);
    return new SyntaxNode(types[symbol]!, named[symbol]!, field, this.source);
  }

  private place(node: SyntaxNode, start: number, row: number): void {
    this.open[this.top++] = node;
    node.start = start >> 1;
    node.end = this.byte >> 1;
    node.line = row + 1;
    // A node that takes in its line break does not reach the next line.
    node.endLine = this.row + (this.row > row && this.source.charCodeAt(node.end - 1) === 10 ? 0 : 1);
  }
}

/** Throws a RangeError for a tree deeper than `MAX_DEPTH`. */
export function readTree(
  memory: WebAssembly.Memory,
  symbols: Symbols,
  treeAddress: number,
  source: string,
): SyntaxTree {
  const reader = new HeapReader(memory, symbols, source);
  reader.read(treeAddress >> 2, 0, null);
  const root = reader.open[0] ?? new SyntaxNode("", true, null, source);
  return { root, errorLines: [...new Set(reader.errorLines)] };
}
