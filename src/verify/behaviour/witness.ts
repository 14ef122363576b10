// One path out of a set, and the fewest conditions that lead to it.
import { obtain } from "../../model/collections.js";
import { equalTo, IS_TRUE, type Condition, type Subject } from "./conditions.js";
import { ALWAYS, NEVER, not, type Assignment, type Guard } from "./guards.js";
import type { Pass } from "./pass.js";
import { contains, sortOf, type Term } from "./terms.js";

/** A condition, and how it comes out. */
export interface Answer {
  condition: Condition;
  holds: boolean;
}

export const isShared = ({ asked }: Condition): boolean => asked.before !== undefined && asked.after !== undefined;

export const guardOf = ({ condition, holds }: Answer): Guard => (holds ? condition.guard : not(condition.guard));

export class Witnesses {
  private readonly supports = new Map<Condition, Set<number>>();

  constructor(private readonly pass: Pass) {}

  /** The conditions that a set of paths may depend on. */
  behind(paths: Guard): Condition[] {
    const { guards, conditions } = this.pass.world;
    const variables = guards.support(paths);
    const supportOf = (condition: Condition): Set<number> =>
      obtain(this.supports, condition, () => guards.support(condition.guard));
    return conditions.all.filter((condition) => [...supportOf(condition)].some((variable) => variables.has(variable)));
  }

  /** Those of the paths that ordinary values take: no fractions between two bounds, and nothing fails that hardly can. */
  usual(paths: Guard): Guard {
    const subjects = new Set(this.behind(paths).map(({ subject }) => subject));
    const { guards } = this.pass.world;
    const ordinary = [...subjects].reduce((rest, subject) => guards.and(rest, this.usualFor(subject)), paths);
    return guards.and(ordinary, this.oneNameEach([...subjects]));
  }

  /** The paths on which no value equals two names from outside the function, which are most likely constants. */
  private oneNameEach(subjects: readonly Subject[]): Guard {
    const { guards } = this.pass.world;
    const taken = new Map<Term, Guard>();
    let paths = ALWAYS;
    for (const { term, conditions } of subjects) {
      const [value, ...others] = term.op === "order" ? term.args.filter((arg) => sortOf(arg) !== "global") : [];
      const equal = conditions.get(equalTo(0).key)?.guard;
      if (!value || others.length > 0 || equal === undefined) continue;
      paths = guards.without(paths, guards.and(equal, taken.get(value) ?? NEVER));
      taken.set(value, guards.or(equal, taken.get(value) ?? NEVER));
    }
    return paths;
  }

  private usualFor({ term, samples, conditions }: Subject): Guard {
    const { world, before, after } = this.pass;
    const [first] = conditions.values();
    if (term.op === "operator assertions are on") return not(first!.guard);
    if (sortOf(term) === "fails") {
      const failed = term.args[0]!;
      const [earlier, later] = [before.watched.get(failed), after.watched.get(failed)];
      if (term.op !== "fails") return not(first!.guard);
      // A question that is asked on more paths, or on fewer, is taken not to fail on those.
      if (earlier !== undefined && later !== undefined)
        return sortOf(failed) === "call"
          ? world.guards.or(not(first!.guard), world.guards.and(earlier, later))
          : ALWAYS;
      // Whether it can throw what a handler asks for is not known.
      const isTyped = world.conditions.all.some(({ subject }) =>
        contains(subject.term, (part) => part.op === "error" && part.args[0] === failed),
      );
      return before.places.has(failed) && after.places.has(failed) && !isTyped ? ALWAYS : not(first!.guard);
    }
    const isWritten = (sample: number): boolean => [...conditions.keys()].some((key) => key.endsWith(` ${sample}`));
    const whole = [...samples].filter(
      ([sample]) => typeof sample !== "number" || Number.isInteger(sample) || isWritten(sample),
    );
    // What has fields is an object, which is true unless it is null.
    const isObject =
      before.needs.has(term) && samples.has(null) && conditions.size === 2 && conditions.has(IS_TRUE.key);
    const possible = isObject ? whole.filter(([sample]) => (sample ?? null) === null || IS_TRUE.of(sample)) : whole;
    // What `typeof` has found to be a text or a number is not null.
    const types = world.conditions.subjectOf(world.terms.make("operator typeof", term))?.conditions.values() ?? [];
    const typed = world.guards.any(
      [...types].flatMap(({ question, guard }) => (/object|undefined/.test(question.key) ? [] : guard)),
    );
    return world.guards.any(
      possible.map(([sample, paths]) => ((sample ?? null) === null ? world.guards.without(paths, typed) : paths)),
    );
  }

  /** Enough of a path's answers to keep any path of `among` within `paths`. Shared conditions are preferred. */
  answersOn(path: Assignment, paths: Guard, among: Guard): Answer[] {
    const { guards } = this.pass.world;

    const all = this.behind(paths).map((condition) => ({ condition, holds: guards.holds(condition.guard, path) }));
    const order = [
      ...all.filter(({ condition }) => !isShared(condition)),
      ...all.filter(({ condition }) => isShared(condition)),
    ];
    const rests = [guards.without(among, paths)];
    for (const answer of order.toReversed()) rests.push(guards.and(rests.at(-1)!, guardOf(answer)));
    let kept = ALWAYS;
    const needed = order.filter((answer, at) => {
      if (guards.and(kept, rests[order.length - 1 - at]!) === NEVER) return false;
      kept = guards.and(kept, guardOf(answer));
      return true;
    });
    return all.filter((answer) => needed.includes(answer));
  }
}
