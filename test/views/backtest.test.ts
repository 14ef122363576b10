import { describe, expect, it } from "vitest";
import { tangle } from "../support/programs.js";
import { Past, TEN_FILES } from "./past.js";

const ONE = ["backtest", "--cutoffs", "1"];

/** With HEAD on day 380, the cut-off is day 200. By then hot.ts scores 3 × 21 and rival.ts 2 × 25. */
function untilCutoff() {
  const past = new Past();
  const start = past.on(0, { ...TEN_FILES, "src/h.ts": null, "src/rival.ts": tangle("rival", 12) });
  const edits = [past.touch(50, ["src/hot.ts", "src/rival.ts"]), past.touch(190, ["src/hot.ts"])];
  return { past, start, edits };
}

const HOT = { file: "src/hot.ts", score: 63, commits: 3, complexity: 21 };

describe("nothing after a cut-off leaks in", () => {
  type Setup = ReturnType<typeof untilCutoff>;
  const futures: Record<string, (setup: Setup) => void> = {
    "nothing happens": () => undefined,
    "another file becomes busy and complex": ({ past }) => {
      for (const day of [201, 202, 203]) past.on(day, { "src/rival.ts": tangle("rival", day), "src/new.ts": "f();" });
    },
    "the top file is renamed, and its name reused": ({ past }) => {
      past.move(210, "src/hot.ts", "src/moved.ts");
      past.move(211, "src/rival.ts", "src/hot.ts");
    },
    "the top file is deleted": ({ past }) => past.on(210, { "src/hot.ts": null }),
    "a branch with older commits is merged": ({ past, edits }) => {
      past.repo.git("checkout", "-q", "-b", "side", edits[0]!);
      for (const day of [100, 150, 195]) past.touch(day, ["src/rival.ts"]);
      past.merge(220, "side");
    },
    "later commits carry earlier dates, or dates beyond HEAD's": ({ past }) => {
      for (const day of [9000, 250, 195, 196]) past.touch(day, ["src/rival.ts"]);
    },
    "the top file's commits are ignored for blame": ({ past, edits }) =>
      past.on(210, { ".git-blame-ignore-revs": `${edits[1]}\n` }),
    "the top file is declared generated": ({ past }) =>
      past.on(210, { ".gitattributes": "src/hot.ts linguist-generated\n" }),
    "the repository is calibrated": ({ past }) => {
      past.on(210, { "src/rival.ts": tangle("rival", 40) });
      expect(past.repo.heal("calibrate").status).toBe(0);
    },
  };

  it.each(Object.entries(futures))("when %s", (_, rewrite) => {
    const setup = untilCutoff();
    rewrite(setup);
    setup.past.on(380, {});
    // The cache then holds the future too.
    setup.past.repo.heal("status");
    const [cutoff] = setup.past.repo.json(...ONE).cutoffs;
    expect(cutoff).toMatchObject({ date: "2024-07-19", commit: setup.edits[1], files: 10, top: [HOT] });
  });
});

it("credits fixes to the files under their names at the cut-off", () => {
  const { past, start } = untilCutoff();
  const sweep = (size: number) =>
    Object.fromEntries(Array.from({ length: size }, (_, at) => [`n/${at}.txt`, `${size}`]));
  past.touch(201, ["src/hot.ts", "src/a.ts"], "fix: half of it is in the top file");
  past.touch(202, ["src/hot.ts"], "add a feature");
  past.touch(203, ["src/hot.ts"], "docs: fix a typo");
  past.repo.write(sweep(30));
  past.touch(204, ["src/hot.ts"], "fix 31 files");
  past.repo.write(sweep(29));
  past.touch(205, ["src/hot.ts"], "fix 30 files");
  past.move(210, "src/hot.ts", "lib/warm.ts");
  past.touch(211, ["lib/warm.ts"], "fix it under its new name");
  past.on(212, { "src/hot.ts": "export const other = 1;\n" });
  past.touch(213, ["src/hot.ts"], "fix a new file that took its name");
  past.on(214, { "lib/warm.ts": null });
  past.repo.git("checkout", "-q", "-b", "side", start);
  past.touch(215, ["src/long.ts"], "fix on a branch");
  past.merge(380, "side");

  const backtest = past.repo.json(...ONE);
  expect(backtest.cutoffs[0]).toMatchObject({ fixes: 4, fixes_elsewhere: 1, top: [{ ...HOT, fixes: 2.5 }] });
  const shares = Object.fromEntries(backtest.rankings.map(({ name, files }: any) => [name, files]));
  expect(shares).toMatchObject({ heal: 0.625, length: 0.25, commits: 0.625, chance: 0.1, best: 0.625 });
  expect(past.repo.heal(...ONE).stdout).toMatch(/Too few fixes to tell\.\nIt takes 30 .* there were 4/);
});

it("counts a fix after one cut-off only, and says so when a baseline wins", () => {
  const { past } = untilCutoff();
  for (let fix = 0; fix < 30; fix++) past.touch(201 + fix, ["src/long.ts"], "fix a value");
  past.touch(381, ["src/a.ts"], "fix after the next cut-off");
  past.on(560, {});
  const backtest = past.repo.json("backtest");
  expect(backtest.cutoffs.map(({ fixes }: any) => fixes)).toEqual([0, 30, 1]);
  expect(backtest.verdict).toBe("baseline_wins");
  const text = past.repo.heal("backtest").stdout.replace(/\s+/g, " ");
  expect(text).toMatch(
    /A baseline wins in the top tenth of files.*In the top tenth of files, heal \(0%\) loses to length alone \(97%\)/,
  );
  expect(text).toContain("Only 3 of 4 cut-offs could be tested");
});

it("ranks as status does on that commit, with the configured window and exclusions", () => {
  const { past, edits } = untilCutoff();
  past.on(380, {});
  past.repo.write({ ".heal/config.toml": '[git]\nsince_days = 150\nexclude_paths = ["src/a.ts"]\n' });
  const [cutoff] = past.repo.json(...ONE).cutoffs;
  past.repo.git("checkout", "-q", edits[1]!);
  const hot = past.repo.json("metrics").files.find(({ file }: any) => file === "src/hot.ts");
  expect(hot.hotspot_score).toBe(42);
  expect(cutoff).toMatchObject({ files: 9, top: [{ file: "src/hot.ts", score: 42 }] });
});
