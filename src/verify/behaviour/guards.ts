// Sets of paths, as binary decision diagrams: two guards are the same function exactly if they are the same number.

/** Twice a node's index, plus one if it is negated. */
export type Guard = number;

export const NEVER: Guard = 0;
export const ALWAYS: Guard = 1;

export const not = (guard: Guard): Guard => guard ^ 1;

/** The comparison of one function has used up its work. */
export class TooLarge extends Error {}

/** undefined if the work runs out, or the stack does. */
export function bounded<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooLarge || error instanceof RangeError) return undefined;
    throw error;
  }
}

const MAX_WORK = 6_000_000;
const FIRST_SIZE = 1 << 10;

const hash = (a: number, b: number, c: number): number =>
  (Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35)) >>> 7;

/** One path: the value of each variable that matters. The others are false. */
export type Assignment = ReadonlyMap<number, boolean>;

export class Guards {
  /** Three numbers a node: its variable, and where false and true lead. Older variables are nearer the root. */
  private nodes = new Int32Array(FIRST_SIZE * 3);
  private unique = new Int32Array(FIRST_SIZE * 2);
  private results = new Int32Array(FIRST_SIZE * 3);
  private count = 1;
  private variables = 0;
  private work = 0;

  constructor() {
    this.nodes[0] = 2 ** 30;
  }

  spend(amount: number): void {
    if ((this.work += amount) > MAX_WORK) throw new TooLarge();
  }

  fresh(): Guard {
    return this.node(this.variables++, NEVER, ALWAYS);
  }

  and(a: Guard, b: Guard): Guard {
    if (a > b) return this.and(b, a);
    if (a === NEVER || a === not(b)) return NEVER;
    if (a === ALWAYS || a === b) return b;
    const slot = (hash(a, b, 0) % (this.results.length / 3)) * 3;
    if (this.results[slot] === a && this.results[slot + 1] === b) return this.results[slot + 2]!;
    this.spend(1);
    const top = Math.min(this.variableOf(a), this.variableOf(b));
    const low = this.and(this.given(a, top, 1), this.given(b, top, 1));
    const result = this.node(top, low, this.and(this.given(a, top, 2), this.given(b, top, 2)));
    this.results[slot] = a;
    this.results[slot + 1] = b;
    return (this.results[slot + 2] = result);
  }

  or(a: Guard, b: Guard): Guard {
    return not(this.and(not(a), not(b)));
  }

  without(a: Guard, b: Guard): Guard {
    return this.and(a, not(b));
  }

  meet(a: Guard, b: Guard): boolean {
    return this.and(a, b) !== NEVER;
  }

  any(guards: readonly Guard[]): Guard {
    return guards.reduce((all, guard) => this.or(all, guard), NEVER);
  }

  /** One of its paths, with as few variables true as come easily. */
  example(guard: Guard): Assignment {
    const path = new Map<number, boolean>();
    for (let rest = guard; rest > ALWAYS;) {
      const variable = this.variableOf(rest);
      const value = this.given(rest, variable, 1) === NEVER;
      path.set(variable, value);
      rest = this.given(rest, variable, value ? 2 : 1);
    }
    return path;
  }

  holds(guard: Guard, path: Assignment): boolean {
    let rest = guard;
    while (rest > ALWAYS) rest = this.given(rest, this.variableOf(rest), path.get(this.variableOf(rest)) ? 2 : 1);
    return rest === ALWAYS;
  }

  /** The variables that it depends on. */
  support(guard: Guard): Set<number> {
    const seen = new Set([guard >> 1]);
    for (const node of seen) if (node > 0) seen.add(this.nodes[node * 3 + 1]! >> 1).add(this.nodes[node * 3 + 2]! >> 1);
    seen.delete(0);
    this.spend(seen.size);
    return new Set([...seen].map((node) => this.nodes[node * 3]!));
  }

  private variableOf(guard: Guard): number {
    return this.nodes[(guard >> 1) * 3]!;
  }

  private given(guard: Guard, variable: number, edge: 1 | 2): Guard {
    return this.variableOf(guard) === variable ? this.nodes[(guard >> 1) * 3 + edge]! ^ (guard & 1) : guard;
  }

  /** The false edge is never negated, which keeps each function to one form. */
  private node(variable: number, low: Guard, high: Guard): Guard {
    if (low === high) return low;
    if (low & 1) return not(this.node(variable, not(low), not(high)));
    if (this.count * 3 === this.nodes.length) this.grow();
    const slot = this.slotOf(variable, low, high);
    if (this.unique[slot] === 0) {
      const at = this.count * 3;
      this.nodes[at] = variable;
      this.nodes[at + 1] = low;
      this.nodes[at + 2] = high;
      this.unique[slot] = this.count++;
    }
    return this.unique[slot]! * 2;
  }

  private slotOf(variable: number, low: Guard, high: Guard): number {
    const { nodes, unique } = this;
    for (let slot = hash(variable, low, high) % unique.length; ; slot = (slot + 1) % unique.length) {
      const at = unique[slot]! * 3;
      if (at === 0 || (nodes[at] === variable && nodes[at + 1] === low && nodes[at + 2] === high)) return slot;
    }
  }

  private grow(): void {
    const old = this.nodes;
    this.nodes = new Int32Array(old.length * 4);
    this.nodes.set(old);
    this.unique = new Int32Array(this.unique.length * 4);
    this.results = new Int32Array(this.nodes.length);
    for (let node = 1; node < this.count; node++)
      this.unique[this.slotOf(old[node * 3]!, old[node * 3 + 1]!, old[node * 3 + 2]!)] = node;
  }
}
