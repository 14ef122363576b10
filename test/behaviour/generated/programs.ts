// Small random functions that log what they do.

export type Expression =
  | { is: "number"; value: number }
  | { is: "name"; name: string }
  /** Code that reads the shared object, the nullable one or the list, by its key in a printer's `reads`. */
  | { is: "read"; what: (typeof READS)[number] }
  | { is: "binary"; op: string; left: Expression; right: Expression }
  | { is: "not"; value: Expression }
  | { is: "pick"; test: Expression; then: Expression; otherwise: Expression }
  | { is: "ask"; id: number; value: Expression }
  | { is: "among"; value: Expression; options: number[] };

export type Statement =
  | { is: "assign"; name: string; value: Expression }
  | { is: "store"; field: string; value: Expression }
  | { is: "log" | "risky"; id: number; value: Expression }
  | { is: "push" | "return" | "throw"; value: Expression }
  | { is: "bump" | "show" | "break" | "continue" }
  | { is: "if"; test: Expression; then: Statement[]; otherwise: Statement[] }
  | { is: "each"; name: string; over: number[] | null; body: Statement[] }
  | { is: "while"; test: Expression; body: Statement[] }
  | { is: "try"; body: Statement[]; handler: Statement[] | null; cleanup: Statement[] }
  | { is: "callback"; when: "now" | "later"; body: Statement[] }
  /** A run of statements in a function of its own, which hands back the variables in `gives`. */
  | { is: "helper"; id: number; gives: string[]; body: Statement[] };

export const VARIABLES = ["a", "b", "u", "v", "t"];
export const READS = ["o.x", "o.y", "p", "p.x", "out.length", "out"] as const;

export class Random {
  constructor(private state: number) {}

  below(bound: number): number {
    this.state = (Math.imul(this.state, 1103515245) + 12345) >>> 0;
    return (Math.imul(this.state ^ (this.state >>> 15), 0x2c1b3c6d) >>> 8) % bound;
  }

  of<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }
}

export function numberOf(random: Random, depth: number, names = VARIABLES): Expression {
  const inner = () => numberOf(random, depth - 1, names);
  const roll = random.below(depth > 0 ? 12 : 6);
  if (roll < 1) return { is: "number", value: random.below(4) };
  if (roll < 5) return { is: "name", name: random.of(names) };
  if (roll < 7) return { is: "read", what: random.of(["o.x", "o.x", "o.y", "out.length"] as const) };
  if (roll < 9) return { is: "binary", op: random.of(["+", "-"]), left: inner(), right: inner() };
  if (roll < 11) return { is: "ask", id: random.below(3), value: inner() };
  return { is: "pick", test: conditionOf(random, depth - 1, names), then: inner(), otherwise: inner() };
}

export function conditionOf(random: Random, depth: number, names = VARIABLES): Expression {
  const inner = () => conditionOf(random, depth - 1, names);
  const number = () => numberOf(random, Math.min(depth, 1), names);
  const roll = random.below(depth > 0 ? 13 : 9);
  const right: Expression = roll < 4 ? { is: "number", value: random.below(3) } : number();
  if (roll < 6) return { is: "binary", op: random.of(["<", "<=", ">", ">=", "==", "!="]), left: number(), right };
  if (roll < 7) return number();
  if (roll < 8) return { is: "among", value: number(), options: [random.below(3), 3] };
  if (roll < 9 && random.below(2)) return { is: "read", what: "out" };
  if (roll < 9) return { is: "binary", op: "&&", left: { is: "read", what: "p" }, right: { is: "read", what: "p.x" } };
  return roll < 10
    ? { is: "not", value: inner() }
    : { is: "binary", op: random.of(["&&", "||"]), left: inner(), right: inner() };
}

interface Around {
  depth: number;
  inLoop: boolean;
  names: string[];
}

function simpleStatement(random: Random, { names }: Around): Statement {
  const value = numberOf(random, 2, names);
  const roll = random.below(13);
  if (roll < 4) return { is: "assign", name: random.of(VARIABLES), value };
  if (roll < 8) return { is: roll < 7 ? "log" : "risky", id: random.below(4), value };
  if (roll < 9) return { is: "store", field: random.of(["x", "y"]), value };
  return roll < 11 ? { is: "push", value } : { is: roll < 12 ? "bump" : "show" };
}

function statementOf(random: Random, around: Around): Statement {
  const { depth, names } = around;
  const block = (more: Partial<Around> = {}) => blockOf(random, { ...around, depth: depth - 1, ...more });
  const roll = depth > 0 ? random.below(20) : 19;
  const test = conditionOf(random, 2, names);
  const name = `item${depth}`;
  if (roll < 6) return { is: "if", test, then: block(), otherwise: random.below(2) ? block() : [] };
  if (roll < 8)
    return {
      is: "each",
      name,
      over: random.below(4) ? null : [1, 2],
      body: block({ inLoop: true, names: [...names, name] }),
    };
  if (roll < 9) return { is: "while", test, body: block({ inLoop: true }) };
  const cleanup = random.below(2) ? [simpleStatement(random, around)] : [];
  if (roll < 10)
    return { is: "try", body: block(), handler: cleanup.length && random.below(2) ? null : block(), cleanup };
  if (roll < 11 && random.below(2))
    return { is: "callback", when: random.of(["now", "later"] as const), body: block({ inLoop: false }) };
  return simpleStatement(random, around);
}

function blockOf(random: Random, around: Around): Statement[] {
  const statements = Array.from({ length: 1 + random.below(2) }, () => statementOf(random, around));
  const roll = random.below(14);
  if (roll < 3) statements.push({ is: roll < 2 ? "return" : "throw", value: numberOf(random, 1, around.names) });
  else if (roll < 6 && around.inLoop) statements.push({ is: random.of(["break", "continue"] as const) });
  return statements;
}

export function programOf(random: Random): Statement[] {
  const around = { depth: 2 + random.below(2), inLoop: false, names: VARIABLES };
  const body = Array.from({ length: 2 + random.below(3) }, () => statementOf(random, around));
  return [...body, { is: "show" }, { is: "return", value: numberOf(random, 1) }];
}
