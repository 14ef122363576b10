import { round, sum } from "../../model/collections.js";
import { AXES, onEachAxis, scoresOf, type Axis, type Position } from "../../model/ljpw.js";
import type { AxisResult, InputName, Profile } from "../../model/profile.js";

export type Measured = Record<InputName, number | null>;

interface Formula {
  meaning: string;
  inputs: InputName[];
  /** Where critical, warning and fair end. */
  ends: number[];
  of(inputs: Record<InputName, number>): number;
}

const FORMULAS: Record<Axis, Formula> = {
  love: {
    meaning: "care",
    inputs: ["coverage", "documented"],
    ends: [0.3, 0.5, 0.6],
    of: ({ coverage, documented }) => 0.6 * coverage + 0.3 * documented + 0.1,
  },
  justice: {
    meaning: "evenness",
    inputs: ["coverage_gini", "pass_rate"],
    ends: [0.4, 0.5, 0.7],
    of: ({ coverage_gini, pass_rate }) => 0.7 * (1 - coverage_gini) + 0.3 * (pass_rate === 1 ? 1 : 0.5),
  },
  power: {
    meaning: "it works",
    inputs: ["pass_rate", "coverage"],
    ends: [0.5, 0.7, 0.9],
    of: ({ pass_rate, coverage }) => 0.7 * pass_rate + 0.3 * coverage,
  },
  wisdom: {
    meaning: "design",
    inputs: ["documented", "mean_ccn", "coverage"],
    ends: [0.3, 0.5, 0.6],
    of: ({ documented, mean_ccn, coverage }) =>
      0.4 * documented + 0.4 * Math.max(0, 1 - mean_ccn / 10) + 0.2 * coverage,
  },
};

const AXIS_BANDS = ["critical", "warning", "fair", "good"];
const COMPOSITE_BANDS = ["critical", "weak", "fair", "good", "strong", "exceptional"];
const DISTANCE_BANDS = ["near", "moderate", "far", "very far"];

const bandOf = (value: number, ends: readonly number[], bands: readonly string[]): string =>
  bands[ends.filter((end) => value >= end).length]!;

/** Rounds each field to the three decimals that a profile is given in. */
export function rounded<T extends Record<keyof T, number>>(values: T): T {
  return Object.fromEntries(Object.entries<number>(values).map(([name, value]) => [name, round(value, 3)])) as T;
}

export function axesOf(measured: Measured): Record<Axis, AxisResult> {
  return onEachAxis((axis) => {
    const { meaning, inputs, ends, of } = FORMULAS[axis];
    if (inputs.some((name) => measured[name] === null)) return { meaning, inputs, value: null, band: null };
    const value = round(of(measured as Record<InputName, number>), 3);
    return { meaning, inputs, value, band: bandOf(value, ends, AXIS_BANDS) };
  });
}

/** null if any axis is unknown. */
export function positionOf(axes: Record<Axis, AxisResult>): Position | null {
  return AXES.some((axis) => axes[axis].value === null) ? null : onEachAxis((axis) => axes[axis].value!);
}

export function bandedScores(position: Position): Profile["scores"] {
  const scores = rounded(scoresOf(position));
  return {
    ...scores,
    composite_band: bandOf(scores.composite, [0.5, 0.7, 0.9, 1.1, 1.3], COMPOSITE_BANDS),
    distance_band: bandOf(scores.distance_to_equilibrium, [0.2, 0.5, 0.8], DISTANCE_BANDS),
  };
}

/** 0 where all values are equal, and near 1 where one holds nearly everything. */
export function gini(values: readonly number[]): number {
  const total = sum(values);
  const weighted = values.toSorted((a, b) => a - b).map((value, at) => (2 * at + 1 - values.length) * value);
  return total === 0 ? 0 : Math.max(0, sum(weighted) / (values.length * total));
}
