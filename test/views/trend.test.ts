import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { openRepository } from "../../src/inputs/git/repository.js";
import { mainLine } from "../../src/inputs/git/timeline.js";
import { sparkline } from "../../src/render/trend.js";
import { indexSince, spread } from "../../src/views/trend/commits.js";
import { simple, tangle } from "../support/programs.js";
import { Past } from "./past.js";

const past = new Past();
const { repo } = past;

// On the reference ladder a tangle of 1 is Ok, and one of 12 or more is Critical.
beforeAll(() => {
  past.on(0, { "old/cart.ts": tangle("total", 12), "lib/tax.ts": tangle("rate", 1), "lib/one.ts": simple("one") });
  past.on(100, { "lib/tax.ts": tangle("rate", 13) });
  repo.git("tag", "-a", "v1", "-m", "v1");
  past.move(200, "old/cart.ts", "src/cart.ts");
  past.on(250, { "src/cart.ts": tangle("total", 16) });
  past.on(300, { "src/cart.ts": tangle("total", 20), "lib/tax.ts": null });
});

const critical = (trend: any) => trend.points.map(({ counts }: any) => counts.critical);

describe("heal trend", () => {
  it("measures each commit, and ends where status is", () => {
    const trend = repo.json("trend");
    expect(critical(trend)).toEqual([1, 2, 2, 2, 1]);
    expect(trend.points.map(({ date }: any) => date).slice(0, 2)).toEqual(["2024-01-01", "2024-04-10"]);
    const { counts, totals } = repo.json("status");
    const { files, lines, mean_ccn, debt_density } = totals;
    expect(trend.points.at(-1)).toMatchObject({ commit: repo.head, counts, files, lines, mean_ccn, debt_density });
  });

  it("follows a hotspot through a rename, and calls out its rise", () => {
    expect(repo.json("trend").hotspots).toMatchObject([
      { file: "src/cart.ts", complexity: [25, 25, 25, 33, 41], direction: "rising", former_names: ["old/cart.ts"] },
    ]);
    const { stdout } = repo.heal("trend");
    expect(stdout).toMatch(/▁▁▁▅█ +25 +→ +41 +\+16 +▲ rising/);
    expect(stdout).toMatch(/Rising: 1 of 1 hotspot\n +src\/cart\.ts: \+16, up 64%/);
  });

  it("limits itself to a path, under the names its files had", () => {
    expect(critical(JSON.parse(repo.healWith({ cwd: "src" }, "trend", ".", "--json").stdout))).toEqual([1, 1, 1, 1, 1]);
    expect(critical(repo.json("trend", "lib/tax.ts"))).toEqual([0, 1, 1, 1, 0]);
    expect(repo.heal("trend", "nowhere")).toMatchObject({ status: 2, stderr: expect.stringContaining("nowhere") });
  });

  it("does not hand a file's past to a new one that took its name", () => {
    const swap = new Past();
    swap.on(0, { "a.ts": tangle("first", 12) });
    swap.move(1, "a.ts", "b.ts");
    swap.on(2, { "a.ts": simple("second") });
    expect(swap.repo.json("trend", "--points", "2").hotspots).toMatchObject([
      { file: "b.ts", complexity: [25, 25] },
      { file: "a.ts", complexity: [null, 1] },
    ]);
  });

  it("scores every point with today's settings, and leaves uncommitted code out", () => {
    const copy = repo.clone();
    const config =
      "[metrics.ccn]\nfloor_ok = 26\nfloor_critical = 27\n[metrics.cognitive]\nfloor_ok = 90\nfloor_critical = 99\n";
    copy.write({ ".heal/config.toml": config, "src/draft.ts": tangle("draft", 30) });
    expect(critical(copy.json("trend"))).toEqual([0, 1, 1, 2, 1]);
  });

  it("takes --since and --points", () => {
    expect(critical(repo.json("trend", "--since", "v1", "--points", "2"))).toEqual([2, 1]);
    expect(repo.json("trend", "--since", "HEAD").explanation).toMatch(/no commit/i);
    expect(repo.heal("trend", "--points", "1")).toMatchObject({ status: 2, stderr: expect.stringContaining("2") });
  });
});

describe("--since", () => {
  const since = (text: string) => {
    const repository = openRepository(repo.root);
    return indexSince(repository, mainLine(repository), text);
  };

  it("is a date, a span back from HEAD's date, or a commit", () => {
    const texts = ["2024-04-10", "2024-04-09", "2024-08", "50d", "8w", "6m", "3 months ago", "1y", "v1", "HEAD~1"];
    expect(texts.map(since)).toEqual([1, 0, 2, 3, 2, 1, 2, -1, 1, 3]);
  });

  it("is refused otherwise", () => {
    for (const text of ["soon", "", "--all", "6x", "01/02/2024"])
      expect(() => since(text)).toThrow(/not a date .* span/);
    expect(() => since("2024-02-30")).toThrow(/no such date/);
    expect(() => since("2030-01-01")).toThrow(/after the last commit, of 2024-10-27/);
  });
});

describe("points", () => {
  const stops = (times: number[]) => times.map((time, at) => ({ commit: String(at), time }));

  it("are spread in time, not in commits", () => {
    expect(spread(stops([0, 1, 2, 3, 4, 50, 100]), 3).map(({ time }) => time)).toEqual([0, 50, 100]);
  });

  it("are as many different commits as were asked for, from the first to the last", () => {
    const check = fc.property(fc.array(fc.nat(20), { minLength: 2 }), fc.integer({ min: 2, max: 12 }), (times, n) => {
      const chosen = spread(stops(times.sort((a, b) => a - b)), n).map(({ commit }) => Number(commit));
      expect(chosen).toEqual([...new Set(chosen)].sort((a, b) => a - b));
      expect([chosen.length, chosen[0], chosen.at(-1)]).toEqual([Math.min(n, times.length), 0, times.length - 1]);
    });
    fc.assert(check, { seed: 7 });
  });
});

it("a sparkline shows unknown values as dots, and does not blow up a small change", () => {
  expect([sparkline([0, 1, 7]), sparkline([null, 0, 0]), sparkline([200, 201])]).toEqual(["▁▂█", "·▁▁", "▁▁"]);
});
