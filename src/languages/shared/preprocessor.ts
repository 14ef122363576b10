import { blank } from "./idioms.js";

// A grammar sees both branches of an `#if` at once, and loses its way when they share a bracket or a statement.
// So the directives are taken out before parsing, with each branch that cannot stand after the one before it.

const BLOCK_COMMENT = String.raw`/\*[^]*?(?:\*/|$(?![^]))`;
const STRING = String.raw`"(?:\\[^]|[^"\\\n])*"?`;

/** A directive (whose name and condition are captured), a comment, or a string or character. */
const NOT_CODE = new RegExp(
  [
    String.raw`^[ \t]*#[ \t]*(\w*)((?:\\\n|//.*|${BLOCK_COMMENT}|${STRING}|.)*)`,
    String.raw`//.*|${BLOCK_COMMENT}`,
    String.raw`R"([^\s()"]{0,16})\([^]*?(?:\)\3"|$(?![^]))|"""[^]*?(?:"""|$(?![^]))|@\$?"(?:""|[^"])*"?`,
    String.raw`${STRING}|'(?:\\.[^'\n]{0,8}|[^'\\\n])'`,
  ].join("|"),
  "gm",
);

interface Conditional {
  /** How many brackets were open at its `#if`. */
  depth: number;
  /** Whether its `#if` stands between two statements or declarations. */
  between: boolean;
  /** Whether one of its branches has been kept. */
  taken: boolean;
  /** Whether the current branch is left out. */
  dropped: boolean;
  /** Whether it stands in a branch that is left out. */
  hidden: boolean;
}

const NEVER = /^\s*(0|false)\s*($|\/[/*])/;

class Reader {
  readonly source: string[] = [];
  readonly code: string[] = [];
  private readonly open: Conditional[] = [];
  private depth = 0;
  private last = ";";

  private get dropping(): boolean {
    return this.open.at(-1)?.dropped ?? false;
  }

  private get between(): boolean {
    return ";{}:".includes(this.last);
  }

  write(text: string, kept: boolean): void {
    const empty = blank(text);
    this.source.push(kept && !this.dropping ? text : empty);
    this.code.push(empty);
  }

  writeCode(text: string): void {
    if (this.dropping) return this.write(text, false);
    this.source.push(text);
    this.code.push(text);
    for (const [bracket] of text.matchAll(/[(){}]/g)) this.depth += "({".includes(bracket) ? 1 : -1;
    this.last = text.trimEnd().at(-1) ?? this.last;
  }

  obey(directive: string, condition: string): void {
    if (directive.startsWith("if")) {
      this.open.push({ depth: this.depth, between: this.between, taken: false, dropped: false, hidden: this.dropping });
    }
    if (directive === "endif") this.open.pop();
    else if (/^(if|el)/.test(directive) && this.open.length > 0) this.enter(this.open.at(-1)!, condition);
  }

  private enter(conditional: Conditional, condition: string): void {
    const whole = this.depth === conditional.depth && conditional.between && this.between;
    conditional.dropped = conditional.hidden || NEVER.test(condition) || (conditional.taken && !whole);
    conditional.taken ||= !conditional.dropped;
  }
}

/** `source` keeps only the `#include` directives. `code` is that without includes, comments and strings. Offsets hold. */
export function withoutDirectives(text: string): { source: string; code: string } {
  const reader = new Reader();
  let end = 0;
  for (const { 0: found, 1: directive, 2: condition, index } of text.matchAll(NOT_CODE)) {
    reader.writeCode(text.slice(end, index));
    reader.write(found, directive === undefined || directive === "include");
    if (directive) reader.obey(directive, condition!);
    end = index + found.length;
  }
  reader.writeCode(text.slice(end));
  return { source: reader.source.join(""), code: reader.code.join("") };
}
