import { append, groupBy, once } from "../../model/collections.js";
import type { Import } from "../../model/facts.js";
import type { NoteFacts } from "../../model/notes.js";
import { calleeOf, isName } from "../naming.js";
import type { SyntaxNode } from "../node.js";
import type { KindOf } from "../table.js";
import type { Unit } from "../unit.js";
import type { Walk } from "../walk.js";
import { variablesIn } from "./reading.js";
import type { NoteRules } from "./rules.js";

export interface CallSite {
  node: SyntaxNode;
  line: number;
  unit: Unit;
  name: string;
  object: SyntaxNode | undefined;
  /** As written, with dots: `sleep`, `fs.readFileSync`, or `?.then` on an expression. */
  written: string;
  /** The same, with an imported name traced to its module: `time.sleep`, `crypto/md5.Sum`, `std.fs.read`. */
  path: string;
  args: SyntaxNode[];
}

const dotted = (text: string): string => text.replace(/\s+/g, "").replace(/::|[?!]\.|->/g, ".");

function originsOf({ specifier, names }: Import): [local: string, path: string][] {
  const from = dotted(specifier.replace(/^node:/, ""));
  const isWhole = (name: string): boolean => name === "*" || name === "default" || specifier.endsWith(`::${name}`);
  return names.map(([name, local]) => [local, isWhole(name) ? from : `${from}.${name}`]);
}

function writtenAs(object: SyntaxNode | undefined, name: string): string {
  if (!object) return name;
  const text = object.end - object.start > 120 ? "" : dotted(object.text);
  return `${/^[\p{L}\p{N}_$#.]+$/u.test(text) ? text : "?"}.${name}`;
}

/** Whether any of these lines is of interest. */
export type Reach = (line: number, endLine: number) => boolean;

/** The units in the outermost named functions that are out of reach. A callback is part of the statement around it. */
function unitsBeyond(units: readonly Unit[], reaches: Reach): Set<Unit> {
  const outermost = (unit: Unit): Unit => (unit.facts.parent === null ? unit : outermost(units[unit.facts.parent]!));
  const isBeyond = ({ facts, node }: Unit): boolean => facts.kind !== "callback" && !reaches(node.line, node.endLine);
  return new Set(units.filter((unit) => isBeyond(outermost(unit))));
}

/** A walked file, with the look-ups that the spotters share. They pass over the functions that are out of reach. */
export class IndexedFile {
  readonly kindOf: KindOf;
  /** With the top level last. */
  readonly units: Unit[];
  readonly calls: CallSite[];
  readonly comments: Comments;
  private readonly byName = once(() => groupBy(variablesIn(this.root), ({ text }) => text));
  private readonly byType = new Map<string, SyntaxNode[]>();
  private readonly unitAt: Map<SyntaxNode, Unit>;
  private readonly callsByNode: Map<SyntaxNode, CallSite>;
  private readonly origins: Map<string, string>;
  private readonly passedOver: Set<SyntaxNode>;

  constructor(
    readonly walk: Walk,
    readonly root: SyntaxNode,
    readonly rules: NoteRules,
    readonly reaches: Reach = () => true,
  ) {
    this.kindOf = walk.kindOf;
    this.units = [...walk.units, walk.top];
    this.unitAt = new Map(this.units.map((unit) => [unit.node, unit]));
    this.origins = new Map(walk.imports.flatMap(originsOf));
    const beyond = unitsBeyond(walk.units, reaches);
    this.passedOver = new Set([...beyond].map(({ node }) => node));
    this.calls = this.units
      .filter((unit) => !beyond.has(unit))
      .flatMap((unit) => unit.calls.flatMap((node) => this.callSite(node, unit)));
    this.calls.sort((a, b) => a.node.start - b.node.start);
    this.callsByNode = new Map(this.calls.map((call) => [call.node, call]));
    this.index(root);
    this.comments = new Comments(this.ofTypeLike(/comment$/));
  }

  private index(node: SyntaxNode): void {
    if (this.passedOver.has(node)) return;
    if (node.named) append(this.byType, node.type, node);
    for (const child of node.children) this.index(child);
  }

  private callSite(node: SyntaxNode, unit: Unit): CallSite[] {
    const [object, name] = calleeOf(this.walk, node);
    if (!isName(name)) return [];
    const written = writtenAs(object, name.text);
    const path = written.replace(/^[^.]+/, (first) => this.origins.get(first) ?? first);
    const list = node.get("arguments") ?? node.find("token_tree");
    const args = list?.type === "generator_expression" ? [list] : (list?.parts ?? []);
    return [{ node, line: name.line, unit, name: name.text, object, written, path, args }];
  }

  ofType(...types: string[]): SyntaxNode[] {
    return types.flatMap((type) => this.byType.get(type) ?? []);
  }

  /** The nodes whose type matches, for what every grammar names in its own way. */
  ofTypeLike(pattern: RegExp): SyntaxNode[] {
    return this.ofType(...[...this.byType.keys()].filter((type) => pattern.test(type)));
  }

  /** Each use of a variable's name. */
  variables(name: string): SyntaxNode[] {
    return this.byName().get(name) ?? [];
  }

  callsTo(pattern: RegExp | undefined): CallSite[] {
    return pattern ? this.calls.filter((call) => pattern.test(call.path)) : [];
  }

  /** In the whole file, within reach or not. */
  allCalls(test: (node: SyntaxNode) => boolean): CallSite[] {
    return this.units.flatMap((unit) => unit.calls.filter(test).flatMap((node) => this.callSite(node, unit)));
  }

  callAt(node: SyntaxNode | null | undefined): CallSite | undefined {
    return node ? this.callsByNode.get(node) : undefined;
  }

  /** The calls in a node, at any depth. */
  callsIn(node: SyntaxNode): CallSite[] {
    const own = this.callsByNode.get(node);
    return [...(own ? [own] : []), ...node.children.flatMap((child) => this.callsIn(child))];
  }

  /** The function that a node stands in. */
  unitOf(node: SyntaxNode): Unit {
    return this.unitAt.get(node.closest((outer) => this.unitAt.has(outer)) ?? this.root)!;
  }

  parentOf({ facts }: Unit): Unit | undefined {
    return facts.parent === null ? undefined : this.units[facts.parent];
  }

  /** A function and, while it is only a callback, the functions around it. */
  hostsOf(unit: Unit): Unit[] {
    const parent = unit.facts.kind === "callback" ? this.parentOf(unit) : undefined;
    return parent ? [unit, ...this.hostsOf(parent)] : [unit];
  }
}

/** Words by which an author shows that they weighed the risk. */
const EXCUSE =
  /intention|deliberate|on purpose|\bsafe|trusted|ignor|suppress|optional|best.effort|fall.?back|forget|background|\b(may|might|never|cannot|can't|don't|do not|no need|fails?|throws?)\b/i;
const LINTER = /nosec|noqa|nolint|-disable|pylint: ?disable/;

/** What a file's comments say of the code around them. A suppression comment is judged elsewhere, by its names. */
export class Comments {
  private readonly any = new Set<number>();
  private readonly excuses = new Set<number>();

  constructor(comments: readonly SyntaxNode[]) {
    for (const { text, line, endLine } of comments.filter((comment) => !comment.text.includes("heal-ignore"))) {
      this.any.add(line).add(endLine);
      if (EXCUSE.test(text) || LINTER.test(text)) this.excuses.add(line).add(endLine);
    }
  }

  /** Whether a node's first line tells another linter to let it pass. */
  silenceLinter({ source, start }: SyntaxNode): boolean {
    return LINTER.test(source.slice(start, source.indexOf("\n", start)));
  }

  /** Whether there is a comment on a node's lines. */
  areOn({ line, endLine }: SyntaxNode): boolean {
    return holdsAny(this.any, line, endLine);
  }

  /** Whether a comment on a node's lines, or just above them, gives a reason for it. */
  excuse({ line, endLine }: SyntaxNode): boolean {
    return holdsAny(this.excuses, line - 2, endLine);
  }
}

function holdsAny(lines: ReadonlySet<number>, first: number, last: number): boolean {
  for (let line = first; line <= last; line++) if (lines.has(line)) return true;
  return false;
}

export function testSpansOf(file: IndexedFile): NoteFacts["testSpans"] {
  const { table } = file.walk;
  const items = table.isTest ? file.root.collect((node) => node.named && !node.isComment && table.isTest!(node)) : [];
  return items.map((item) => [item.line, item.endLine]);
}
