const NO_CHILDREN: SyntaxNode[] = [];

/** A node of a syntax tree, copied out of the parser so that reading it costs no call into WebAssembly. */
export class SyntaxNode {
  type: string;
  /** False for keywords and punctuation. */
  named: boolean;
  /** The name its parent knows it by. */
  field: string | null;
  parent: SyntaxNode | null;
  children: SyntaxNode[];
  /** Its place among its parent's children. */
  index: number;
  /** The whole file, which `start` and `end` are offsets into. */
  source: string;
  start: number;
  end: number;
  line: number;
  endLine: number;

  constructor(type: string, named: boolean, field: string | null, source: string) {
    this.type = type;
    this.named = named;
    this.field = field;
    this.parent = null;
    this.children = NO_CHILDREN;
    this.index = 0;
    this.source = source;
    this.start = this.end = this.line = this.endLine = 0;
  }

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  get isComment(): boolean {
    return this.named && this.type.endsWith("comment");
  }

  /** The named children, without comments. */
  get parts(): SyntaxNode[] {
    return this.children.filter((child) => child.named && !child.isComment);
  }

  get previous(): SyntaxNode | undefined {
    return this.parent?.children[this.index - 1];
  }

  get next(): SyntaxNode | undefined {
    return this.parent?.children[this.index + 1];
  }

  /** The first child in a field. */
  get(field: string): SyntaxNode | undefined {
    for (const child of this.children) if (child.field === field) return child;
    return undefined;
  }

  /** The first child of a type. */
  find(type: string): SyntaxNode | undefined {
    for (const child of this.children) if (child.type === type) return child;
    return undefined;
  }

  all(type: string): SyntaxNode[] {
    return this.children.filter((child) => child.type === type);
  }

  /** Whether its text is exactly this, without copying it. */
  is(text: string): boolean {
    return this.end - this.start === text.length && this.source.startsWith(text, this.start);
  }

  hold(children: SyntaxNode[]): void {
    this.children = children;
    for (let at = 0; at < children.length; at++) {
      children[at]!.parent = this;
      children[at]!.index = at;
    }
  }

  /** Takes these as its children, and their span as its own. */
  adopt(children: SyntaxNode[]): void {
    this.hold(children);
    ({ start: this.start, line: this.line } = children[0]!);
    ({ end: this.end, endLine: this.endLine } = children.at(-1)!);
  }

  /** The nearest ancestor that passes a test. */
  closest(test: (node: SyntaxNode) => boolean): SyntaxNode | undefined {
    for (let node = this.parent; node; node = node.parent) if (test(node)) return node;
    return undefined;
  }

  /** Itself and the nodes below it that pass a test, in source order. It does not look inside one that passes. */
  collect(test: (node: SyntaxNode) => boolean, found: SyntaxNode[] = []): SyntaxNode[] {
    if (test(this)) found.push(this);
    else for (const child of this.children) child.collect(test, found);
    return found;
  }
}

export interface SyntaxTree {
  root: SyntaxNode;
  /** Where the parser skipped or made up something. */
  errorLines: number[];
}
