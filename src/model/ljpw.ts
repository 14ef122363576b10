// The arithmetic of the LJPW profile. It is a heuristic, and never affects a severity.
import { sum } from "./collections.js";

export const AXES = ["love", "justice", "power", "wisdom"] as const;
export type Axis = (typeof AXES)[number];

export type Position = Record<Axis, number>;

export const onEachAxis = <T>(valueOn: (axis: Axis) => T): Record<Axis, T> =>
  Object.fromEntries(AXES.map((axis) => [axis, valueOn(axis)])) as Record<Axis, T>;

const ANCHOR: Position = { love: 1, justice: 1, power: 1, wisdom: 1 };

export const EQUILIBRIUM: Position = {
  love: (Math.sqrt(5) - 1) / 2,
  justice: Math.SQRT2 - 1,
  power: Math.E - 2,
  wisdom: Math.LN2,
};

export const distance = (a: Position, b: Position): number => Math.hypot(...AXES.map((axis) => a[axis] - b[axis]));

export interface Scores {
  robustness: number;
  effectiveness: number;
  growth: number;
  harmony: number;
  composite: number;
  distance_to_equilibrium: number;
}

export function scoresOf(position: Position): Scores {
  const { love, justice, power, wisdom } = position;
  // An axis at 0 makes the sum infinite, and so the harmonic mean 0.
  const robustness = AXES.length / sum(AXES.map((axis) => 1 / position[axis]));
  const effectiveness = (love * justice * power * wisdom) ** (1 / AXES.length);
  const growth =
    0.35 * love + 0.25 * justice * (1 + 1.4 * love) + 0.2 * power * (1 + 1.3 * love) + 0.2 * wisdom * (1 + 1.5 * love);
  const harmony = 1 / (1 + distance(position, ANCHOR));
  return {
    robustness,
    effectiveness,
    growth,
    harmony,
    composite: 0.35 * growth + 0.25 * effectiveness + 0.25 * robustness + 0.15 * harmony,
    distance_to_equilibrium: distance(position, EQUILIBRIUM),
  };
}
