import { describe, expect, it } from "vitest";
import { Repo } from "../support/repo.js";
import { Past, TEN_FILES } from "./past.js";

function twoYears() {
  const past = new Past();
  past.on(0, TEN_FILES);
  for (const day of [100, 300, 500, 600, 700]) past.touch(day, ["src/hot.ts"], "fix it");
  past.repo.git("config", "uploadpack.allowFilter", "true");
  return past.repo;
}

describe("a repository without a past gets an explanation, and no chart", () => {
  const cases: [string, () => Repo, RegExp][] = [
    ["no commit", () => Repo.create(), /no commits yet/],
    ["one commit", () => Repo.create(TEN_FILES), /only one commit/],
    ["a shallow clone", () => twoYears().clone("--depth=1"), /shallow clone.*git fetch --unshallow/],
    ["a partial clone", () => twoYears().clone("--filter=blob:none"), /partial clone.*without --filter/],
  ];

  it.each(cases)("%s", (_, make, explanation) => {
    const repo = make();
    for (const command of ["trend", "backtest", "profile"]) {
      const { status, stdout } = repo.heal(command);
      expect(status).toBe(0);
      expect(stdout.replace(/\s+/g, " ")).toMatch(explanation);
      expect(stdout).not.toMatch(/[▁-█]|NaN|undefined/);
    }
    expect(repo.json("trend")).toMatchObject({ explanation: expect.stringMatching(explanation), points: [] });
  });
});

it("a deeper shallow clone gets the trend it has, and no backtest on a cut-off window", () => {
  const repo = twoYears().clone("--depth=3");
  const trend = repo.json("trend");
  expect(trend.points).toHaveLength(3);
  expect(trend.notices.join()).toMatch(/shallow clone/);
  expect(repo.json("backtest")).toMatchObject({ explanation: expect.stringMatching(/shallow clone/), cutoffs: [] });
});

it("a young repository is told how to shorten the backtest", () => {
  const past = new Past();
  past.on(0, TEN_FILES);
  past.touch(40, ["src/hot.ts"], "fix it");
  expect(past.repo.json("backtest").explanation).toMatch(/40 days.*--days/);
  expect(past.repo.json("backtest", "--days", "30").fixes).toBe(1);
});
