import { describe, expect, it } from "vitest";
import { godClass, simple, tangle } from "../support/programs.js";
import { Repo, type Files } from "../support/repo.js";

const debtOf = (repo: Repo, ...args: string[]) => repo.json("status", ...args).totals.debt;

it("is each score above half its lower floor, in hundredths of its Critical floor", () => {
  const floors = "floor_ok = 20\nfloor_critical = 50\n";
  const repo = Repo.create({
    ".heal/config.toml": `[metrics.complexity]\n${floors}`,
    "a.ts": tangle("knot", 20),
    "b.ts": simple("b"),
  });
  const [{ id, scores, debt }] = repo.findings();
  expect(debt).toBe(Math.round(2 * (scores.ccn - 10) + 2 * (scores.cognitive - 10)));
  expect([debtOf(repo), debtOf(repo, "b.ts")]).toEqual([debt, 0]);
  repo.heal("accept", id, "--reason", "a table");
  expect(debtOf(repo)).toBe(0);
});

describe("falls while the findings stay", () => {
  const ring = (names: number[]): Files =>
    Object.fromEntries(
      names.map((name, at) => {
        const next = names[(at + 1) % names.length];
        return [`m${name}.ts`, `import { f${next} } from "./m${next}";\nexport const f${name} = () => f${next}();\n`];
      }),
    );
  const range = (from: number) => Array.from({ length: 12 }, (_, at) => from + at);

  it.each<[string, string, Files, Files, number]>([
    [
      "a function is cut into three that are each Critical",
      "complexity",
      { "a.ts": tangle("whole", 60) },
      { "a.ts": tangle("whole", 20) + tangle("second", 20) + tangle("third", 20) },
      3,
    ],
    [
      "a god object loses a fifth",
      "god_object",
      { "a.ts": godClass("Store", 70) },
      { "a.ts": godClass("Store", 56) },
      1,
    ],
    [
      "a god object is cut in two",
      "god_object",
      { "a.ts": godClass("Store", 100) },
      { "a.ts": godClass("Store", 50), "b.ts": godClass("Shop", 50) },
      2,
    ],
    [
      "a cycle is cut in two",
      "import_cycle",
      ring([...range(0), ...range(12)]),
      { ...ring(range(0)), ...ring(range(12)) },
      2,
    ],
  ])("%s", (_, metric, before, after, left) => {
    const repo = Repo.create(before);
    const owed = () => repo.findings(metric).map(({ debt }) => debt);
    const [whole] = owed();
    repo.write(after);
    const parts = owed();
    expect(parts).toHaveLength(left);
    expect(parts.reduce((total, debt) => total + debt)).toBeLessThan(whole);
  });
});

describe("heal diff", () => {
  const start = () => Repo.create({ "a.ts": tangle("knot", 60), "b.ts": tangle("other", 20) });
  const stepOf = (repo: Repo) => {
    const { before, after } = repo.json("diff", "HEAD").progress;
    return after.debt - before.debt;
  };

  it("leads with the debt of a function that shrank and is still a finding, as trend does", () => {
    const repo = start();
    const before = debtOf(repo);
    repo.write({ "a.ts": tangle("knot", 15) });
    const after = debtOf(repo);
    expect(after).toBeLessThan(before / 2);
    expect(repo.json("diff", "HEAD").progress).toMatchObject({ before: { debt: before }, after: { debt: after } });
    for (const format of ["terminal", "markdown"])
      expect(repo.heal("diff", "HEAD", "--format", format).stdout.replaceAll(",", "").split("\n")[0]).toContain(
        `debt ${before} → ${after} (down ${before - after}`,
      );
    repo.commit();
    expect(repo.json("trend").points.map(({ debt }: any) => debt)).toEqual([before, after]);
    expect(repo.heal("trend").stdout.split("\n")[1]).toMatch(/^ {2}debt +█▁/);
  });

  it("sees no progress in a suppression, an acceptance or a syntax error", () => {
    const repo = start();
    repo.write({ "a.ts": `// heal-ignore -- later\n${tangle("knot", 60)}` });
    const { before, after, set_aside } = repo.json("diff", "HEAD").progress;
    expect([before.debt, before.counts, set_aside]).toEqual([after.debt, after.counts, 1]);
    expect(repo.heal("diff", "HEAD").stdout).toMatch(/unchanged[^]*1 finding suppressed, accepted/);
    repo.heal("accept", repo.findings()[0].id, "--reason", "a table");
    expect([debtOf(repo), stepOf(repo)]).toEqual([0, 0]);
    repo.write({ "a.ts": tangle("knot", 60).replace("total = 0;", "total = 0; }") });
    expect(stepOf(repo)).toBeGreaterThanOrEqual(0);
  });

  it("credits only the part that was fixed before the rest was accepted", () => {
    const repo = start();
    repo.write({ "a.ts": tangle("knot", 30) });
    const fixed = stepOf(repo);
    repo.heal("accept", repo.findings().find(({ key }) => key === "knot").id, "--reason", "the rest is a table");
    expect(fixed).toBeLessThan(0);
    expect(stepOf(repo)).toBe(fixed);
  });
});
