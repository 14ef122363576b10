import { round } from "../../model/collections.js";
import { AXES, distance, EQUILIBRIUM, onEachAxis, type Axis, type Position } from "../../model/ljpw.js";
import type { Projection } from "../../model/profile.js";
import { rounded } from "./axes.js";

const DURATION = 10;
const STEPS = 200;
const CEILING = 1.5;
const NUDGE = 0.1;

/** A distance that moves by less than this holds. */
const STABLE = 0.01;

function ratesAt({ love, justice, power, wisdom }: Position, burnout: number): Position {
  const strain = power ** 4.1 / (0.71 ** 4.1 + power ** 4.1);
  return {
    love: 0.12 * justice + 0.12 * wisdom - 0.2 * love,
    justice: (0.14 * love) / (0.59 + love) + 0.14 * wisdom - 0.49 * strain * (1 - wisdom) - 0.2 * justice,
    power: 0.12 * love + 0.12 * justice - burnout * power * (1 - wisdom) - 0.2 * power,
    wisdom: 0.1 * love + 0.1 * justice + 0.1 * power - 0.24 * wisdom,
  };
}

const moved = (from: Position, rates: Position, time: number): Position =>
  onEachAxis((axis) => Math.min(CEILING, Math.max(0, from[axis] + rates[axis] * time)));

/** One step of fourth-order Runge-Kutta. */
function advance(from: Position, time: number, burnout: number): Position {
  const k1 = ratesAt(from, burnout);
  const k2 = ratesAt(moved(from, k1, time / 2), burnout);
  const k3 = ratesAt(moved(from, k2, time / 2), burnout);
  const k4 = ratesAt(moved(from, k3, time), burnout);
  const rates = onEachAxis((axis) => (k1[axis] + 2 * k2[axis] + 2 * k3[axis] + k4[axis]) / 6);
  return moved(from, rates, time);
}

function endOf(start: Position, burnout: number): Position {
  let position = start;
  for (let step = 0; step < STEPS; step++) position = advance(position, DURATION / STEPS, burnout);
  return position;
}

function courseOf(change: number): Projection["course"] {
  if (Math.abs(change) < STABLE) return "stable";
  return change < 0 ? "converging" : "diverging";
}

/** Only a rise is ever tried, and only as far as 1, which is the most that an axis can measure. */
function bestNudge(start: Position, burnout: number, unaided: number): Axis | null {
  const tried = AXES.map((axis) => {
    const end = endOf({ ...start, [axis]: Math.min(1, start[axis] + NUDGE) }, burnout);
    return { axis, left: distance(end, EQUILIBRIUM) };
  });
  return tried.filter(({ left }) => left < unaided).sort((a, b) => a.left - b.left)[0]?.axis ?? null;
}

export function projectionOf(start: Position, burnout = 0): Projection {
  const end = endOf(start, burnout);
  const left = distance(end, EQUILIBRIUM);
  return {
    end: rounded(end),
    distance_to_equilibrium: round(left, 3),
    course: courseOf(left - distance(start, EQUILIBRIUM)),
    suggested: bestNudge(start, burnout, left),
  };
}
