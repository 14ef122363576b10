/** The nodes that each node leads to. */
export type Successors = readonly (readonly number[])[];

const UNSEEN = -1;
const DONE = 2 ** 31 - 1;

/** Tarjan's search, on a stack of its own so that a long chain cannot overflow the call stack. */
class ComponentSearch {
  readonly groups: number[][] = [];
  private readonly order: Int32Array;
  private readonly lowest: Int32Array;
  private readonly followed: Int32Array;
  private readonly open: number[] = [];
  private seen = 0;

  constructor(private readonly successors: Successors) {
    this.order = new Int32Array(successors.length).fill(UNSEEN);
    this.lowest = new Int32Array(successors.length);
    this.followed = new Int32Array(successors.length);
  }

  from(start: number): void {
    if (this.order[start] !== UNSEEN) return;
    const path = [this.enter(start)];
    while (path.length > 0) {
      const node = path[path.length - 1]!;
      const next = this.successors[node]![this.followed[node]!];
      if (next === undefined) this.leave(path.pop()!);
      else if (this.order[next] === UNSEEN) path.push(this.enter(next));
      else this.pass(node, next);
    }
  }

  private enter(node: number): number {
    this.order[node] = this.lowest[node] = this.seen++;
    this.open.push(node);
    return node;
  }

  private pass(node: number, next: number): void {
    this.lowest[node] = Math.min(this.lowest[node]!, this.lowest[next]!);
    this.followed[node]!++;
  }

  private leave(node: number): void {
    if (this.lowest[node] !== this.order[node]) return;
    const group = this.open.splice(this.open.lastIndexOf(node));
    for (const member of group) this.lowest[member] = DONE;
    if (group.length > 1) this.groups.push(group.sort((a, b) => a - b));
  }
}

/** Each group of two or more nodes that all lead to each other, in ascending order. */
export function stronglyConnected(successors: Successors): number[][] {
  const search = new ComponentSearch(successors);
  for (let node = 0; node < successors.length; node++) if (successors[node]!.length > 0) search.from(node);
  return search.groups.sort((a, b) => a[0]! - b[0]!);
}

/** The edges within a group, with its nodes numbered by their place in it. */
export function within(successors: Successors, group: readonly number[]): number[][] {
  const places = new Map(group.map((node, place) => [node, place]));
  return group.map((node) => successors[node]!.filter((next) => places.has(next)).map((next) => places.get(next)!));
}

function pathTo(end: number, cameFrom: Map<number, number>): number[] {
  const path = [end];
  for (let node = cameFrom.get(end)!; node !== UNSEEN; node = cameFrom.get(node)!) path.push(node);
  return path.reverse();
}

/** The shortest cycle in which `start` is the lowest node, if any, and how many edges it took to find out. */
function cycleFrom(successors: Successors, start: number): { cycle?: number[]; steps: number } {
  const cameFrom = new Map([[start, UNSEEN]]);
  let steps = 0;
  for (const node of cameFrom.keys()) {
    const onward = successors[node]!;
    steps += onward.length;
    if (onward.includes(start)) return { cycle: pathTo(node, cameFrom), steps };
    for (const next of onward.filter((other) => other > start && !cameFrom.has(other))) cameFrom.set(next, node);
  }
  return { steps };
}

function mutualPair(successors: Successors): number[] | undefined {
  const sets = successors.map((onward) => new Set(onward));
  const first = successors.findIndex((onward, node) => onward.some((next) => sets[next]!.has(node)));
  return first < 0 ? undefined : [first, successors[first]!.find((next) => sets[next]!.has(first))!];
}

/** Trying every start is quadratic. In a huge group whose cycles are all long, the best so far has to do. */
const MAX_STEPS = 200_000;

/** The shortest cycle of a strongly connected graph. */
export function shortestCycle(successors: Successors): number[] {
  let best = mutualPair(successors) ?? cycleFrom(successors, 0).cycle!;
  let spent = 0;
  for (let start = 1; start < successors.length && best.length > 3 && spent < MAX_STEPS; start++) {
    const { cycle = best, steps } = cycleFrom(successors, start);
    if (cycle.length < best.length) best = cycle;
    spent += steps;
  }
  return best;
}

/** The size of the largest group that is left when one edge is taken out; 0 if no cycle is. */
export function largestWithout(successors: Successors, from: number, to: number): number {
  const cut = successors.with(
    from,
    successors[from]!.filter((next) => next !== to),
  );
  return stronglyConnected(cut).reduce((largest, { length }) => Math.max(largest, length), 0);
}
