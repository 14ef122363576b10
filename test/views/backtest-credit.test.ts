import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sum } from "../../src/model/collections.js";
import { chance, creditsOf, hindsight, judge } from "../../src/views/backtest/credit.js";
import { rankingsFor } from "../../src/views/backtest/rankings.js";

const commit = { sha: "", time: 0, fix: false, files: [] };
const file = (path: string, lines: number, complexity = 1, commits = 0) => ({
  path,
  lines,
  complexity,
  commits: Array(commits).fill(commit),
});
const trial = (files: ReturnType<typeof file>[], fixes: string[][]) => ({
  time: 0,
  past: { commit: "", time: 0, files },
  fixes,
  elsewhere: 0,
});

// 1,000 lines, so that the top fifth is 200.
const FILES = [
  file("busy", 30, 1, 20),
  file("hot", 100, 30, 10),
  file("long", 400, 25, 1),
  ...[..."abcdef"].map((name) => file(name, 70)),
  file("z", 50),
];
const [heal, length, commits] = rankingsFor(365);

describe("credit", () => {
  const trials = [trial(FILES, [["hot"], ["long"], ["hot", "busy"], ["z"]])];

  it("splits a fix among its files, and counts the file that crosses the last line in part", () => {
    expect(creditsOf(heal!, trials)).toMatchObject({ files: [1, 0, 0.5, 0], lines: [1, 0.25, 0.5, 0] });
    expect(creditsOf(length!, trials)).toMatchObject({ files: [0, 1, 0, 0], lines: [0, 0.5, 0, 0] });
    expect(creditsOf(commits!, trials)).toMatchObject({ files: [0, 0, 0.5, 0], lines: [1, 0.175, 1, 0] });
    expect(hindsight(trials)).toMatchObject({ files: [1, 0, 0.5, 0], lines: [1, 0.05, 1, 1] });
  });

  it("gives chance the share of files that a rounded-up tenth really is", () => {
    expect(chance([trial(FILES.slice(0, 4), [["hot"]])])).toMatchObject({ files: [0.25], lines: [0.2] });
  });

  it("lets no ranking beat hindsight", () => {
    const sizes = fc.array(fc.tuple(fc.nat(300), fc.nat(50), fc.nat(9)), { minLength: 1, maxLength: 30 });
    const picks = fc.array(fc.array(fc.nat(), { minLength: 1, maxLength: 4 }));
    const check = fc.property(sizes, picks, (shapes, picked) => {
      const files = shapes.map((shape, at) => file(`f${at}`, ...shape));
      const fixes = picked.map((some) => [...new Set(some.map((pick) => `f${pick % files.length}`))]);
      const best = hindsight([trial(files, fixes)]);
      for (const ranking of rankingsFor(365)) {
        const credits = creditsOf(ranking, [trial(files, fixes)]);
        expect(sum(credits.files)).toBeLessThanOrEqual(sum(best.files) + 1e-9);
        expect(sum(credits.lines)).toBeLessThanOrEqual(sum(best.lines) + 1e-9);
      }
    });
    fc.assert(check, { seed: 7, numRuns: 200 });
  });
});

it.each([
  ["heal_wins", { hot: 30 }],
  ["too_few_fixes", { hot: 29 }],
  ["baseline_wins", { hot: 10, long: 25 }],
  ["baseline_wins", { hot: 10, busy: 25 }],
  // heal is best by files here, but by lines the small, busy file wins it for commits alone.
  ["baseline_wins", { hot: 30, busy: 10 }],
  ["too_close", { hot: 18, long: 20 }],
  ["too_close", { hot: 20, long: 18 }],
])("the verdict is %s for fixes in %o", (verdict, counts) => {
  const fixes = Object.entries(counts).flatMap(([path, times]) => Array(times).fill([path]));
  const trials = [trial(FILES, fixes)];
  const credits = [...rankingsFor(365).map((ranking) => creditsOf(ranking, trials)), chance(trials), hindsight(trials)];
  expect(judge(credits).verdict).toBe(verdict);
});
