import { print, type Target } from "./print.js";
import { programOf, Random } from "./programs.js";
import { rewritten } from "./rewrites.js";

/** Two versions of one function. Every other seed has a slip. */
export function pairOf(seed: number, target: Target) {
  const random = new Random(Math.imul(seed + 1, 2654435761));
  const program = programOf(random);
  const hasSlip = seed % 2 === 1;
  return { before: print(program, target), after: print(rewritten(program, random, hasSlip), target), hasSlip };
}

export const INPUTS = 200;

class Failure {
  constructor(readonly value: number) {}
}

/** All that a JavaScript version does on one input. The functions that it calls answer by the input and their turn. */
function runner(source: string): (input: number) => string {
  const numbered = ["ask", "log", "risky"].flatMap((name) => [0, 1, 2, 3].map((id) => name + id));
  const names = [...numbered, "bump", "show", "tick", "now", "later", "Failure"];
  const make = new Function(...names, `${source}; return main;`);
  return (input) => {
    const random = new Random(Math.imul(input + 7, 2246822519));
    const small = () => random.below(5) - 1;
    const [log, waiting, o] = [[] as unknown[], [] as (() => unknown)[], { x: small(), y: small() }];
    const attempt = (act: () => unknown) => {
      try {
        log.push(act());
      } catch (error) {
        log.push(error instanceof Failure ? `threw ${error.value}` : "crashed");
      }
    };
    const noted = (name: string) => (value: number) => {
      log.push(name, value, o.x, o.y);
      if (random.below(name.startsWith("risky") ? 2 : 12) === 0) throw new Failure(-1);
      return small();
    };
    let fuel = 4;
    const others = [
      () => o.x++,
      (out: number[]) => log.push([...out]),
      () => fuel-- > 0,
      (fn: () => unknown) => log.push(fn()),
      (fn: () => unknown) => waiting.push(fn),
      Failure,
    ];
    const args = [
      small(),
      small(),
      o,
      random.below(3) ? { x: small() } : null,
      Array.from({ length: random.below(4) }, small),
    ];
    attempt(() => make(...numbered.map(noted), ...others)(...args));
    for (const fn of waiting) attempt(fn);
    return JSON.stringify([log, o]);
  };
}

export function runsDiffer(before: string, after: string): boolean {
  const [earlier, later] = [runner(before), runner(after)];
  return Array.from({ length: INPUTS }).some((_, input) => earlier(input) !== later(input));
}
