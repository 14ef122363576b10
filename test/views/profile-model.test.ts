import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { axesOf, bandedScores, gini, positionOf } from "../../src/views/profile/axes.js";
import { projectionOf } from "../../src/views/profile/projection.js";
import { AXES, distance, EQUILIBRIUM, scoresOf } from "../../src/model/ljpw.js";

const at = (love: number, justice: number, power: number, wisdom: number) => ({ love, justice, power, wisdom });
const measured = { coverage: 0.472, documented: 0, pass_rate: 1, coverage_gini: 0.2, mean_ccn: 2.5 };

describe("the axes", () => {
  it("match the model's check, and the formulas worked by hand", () => {
    // Justice is .7 × .8 + .3; Wisdom is .4 × .75 + .2 × .472.
    expect(positionOf(axesOf(measured))).toEqual(at(0.383, 0.86, 0.842, 0.394));
    expect(AXES.map((axis) => axesOf(measured)[axis].band)).toEqual(["warning", "good", "fair", "warning"]);
  });

  it("halve Justice's test part for one failure, and give no less than 0 for complexity", () => {
    const axes = axesOf({ ...measured, pass_rate: 0.9999, mean_ccn: 30 });
    expect([axes.justice.value, axes.wisdom.value]).toEqual([0.71, 0.094]);
  });

  it.each([
    ["coverage", ["love", "power", "wisdom"]],
    ["pass_rate", ["justice", "power"]],
    ["documented", ["love", "wisdom"]],
    ["coverage_gini", ["justice"]],
    ["mean_ccn", ["wisdom"]],
  ])("are unknown where they need a missing %s", (input, unknown) => {
    const axes = axesOf({ ...measured, [input]: null });
    expect(AXES.filter((axis) => axes[axis].value === null)).toEqual(unknown);
    expect(positionOf(axes)).toBeNull();
  });

  it("take the Gini coefficient as half the mean difference over the mean", () => {
    expect([gini([0.5, 0.5]), gini([0, 0]), gini([1, 0, 0, 0]), gini([1, 0.5])]).toEqual([0, 0, 0.75, 1 / 6]);
  });
});

describe("the scores", () => {
  it("match the model's check", () => {
    expect(bandedScores(at(0.3, 0.8, 0.6, 0.7))).toEqual({
      robustness: 0.521,
      effectiveness: 0.563,
      growth: 0.759,
      harmony: 0.531,
      composite: 0.616,
      distance_to_equilibrium: 0.514,
      composite_band: "weak",
      distance_band: "far",
    });
  });

  it("have no robustness where an axis is 0", () => {
    expect(scoresOf(at(0, 1, 1, 1))).toMatchObject({ robustness: 0, effectiveness: 0, harmony: 0.5 });
  });
});

describe("the projection", () => {
  const start = at(0.383, 0.569, 0.842, 0.394);

  it("matches the model's check", () => {
    expect(projectionOf(start)).toMatchObject({ end: at(0.49, 0.36, 0.517, 0.547), course: "converging" });
  });

  it("loses Power to burnout", () => {
    expect(projectionOf(start, 0.3).end.power).toBeLessThan(0.4);
  });

  it("diverges from the equilibrium itself, which is no fixed point of the equations", () => {
    expect(projectionOf(EQUILIBRIUM).course).toBe("diverging");
  });

  it("suggests nothing for a codebase far above the equilibrium", () => {
    expect(projectionOf(at(0.9, 0.9, 0.9, 0.9)).suggested).toBeNull();
  });

  it("stays in bounds, and suggests the axis whose rise helps most", () => {
    const axis = fc.integer({ min: 0, max: 90 }).map((value) => value / 100);
    const check = fc.property(axis, axis, axis, axis, (...values) => {
      const from = at(...values);
      const { end, suggested } = projectionOf(from);
      expect(Object.values(end).every((value) => value >= 0 && value <= 1.5)).toBe(true);
      const left = (name: (typeof AXES)[number] | null) =>
        distance(projectionOf(name ? { ...from, [name]: from[name] + 0.1 } : from).end, EQUILIBRIUM);
      expect(left(suggested)).toBeLessThan(Math.min(left(null), ...AXES.map(left)) + 0.002);
    });
    fc.assert(check, { seed: 7, numRuns: 15 });
  });
});
