import { utimesSync } from "node:fs";
import { expect, it } from "vitest";
import { simple, tangle } from "../../support/programs.js";
import { project, record, scan, sides, writeAfter } from "./support.js";

const REPORT = "coverage/lcov.info";
const TESTED = tangle("tested", 6);
const UNTESTED = tangle("untested", 5);
const CART = TESTED + UNTESTED;

/** All 15 lines of `tested` ran, and none of the 13 of `untested`. */
const covered = () => project({ "src/cart.ts": CART }).write({ [REPORT]: record("src/cart.ts", CART, 15) });

const FINDINGS = ["coverage_pct  medium 46.43", "untested_function untested high 40.2"];

it("sees no change in a report alone", async () => {
  expect(await sides(covered())).toEqual({ before: FINDINGS, after: FINDINGS, notices: [] });
});

const EDITS: [string, Record<string, string>][] = [
  ["shifted lines", { "src/cart.ts": "// a note\n".repeat(21) + CART }],
  ["functions in another order", { "src/cart.ts": UNTESTED + TESTED }],
  ["a function that grew", { "src/cart.ts": TESTED + tangle("untested", 9) }],
  ["a new function above", { "src/cart.ts": tangle("fresh", 7) + CART }],
  ["a new file", { "src/cart.ts": `${CART}\n`, "src/new.ts": tangle("fresh", 7) }],
  ["a function moved to another file", { "src/cart.ts": TESTED, "src/moved.ts": UNTESTED }],
];

it.each(EDITS)("invents nothing from a stale report after %s, committed or not", async (_, files) => {
  const repo = covered();
  const same = {
    before: FINDINGS,
    after: FINDINGS,
    notices: expect.arrayContaining([expect.stringContaining(`${REPORT} is stale: src/cart.ts`)]),
  };
  writeAfter(repo, REPORT, files);
  expect(await sides(repo)).toEqual(same);
  repo.commit();
  expect(await sides(repo, "HEAD^")).toEqual(same);
  expect((await scan(repo)).report).toEqual((await scan(repo, true)).report);
});

it("moves the uncovered lines with their function", async () => {
  const repo = covered();
  writeAfter(repo, REPORT, { "src/cart.ts": `// one\n// two\n${CART}` });
  const finding = (await scan(repo)).report.findings.find(({ metric }) => metric === "untested_function");
  expect(finding).toMatchObject({ location: { line: 25 }, values: { uncovered_lines: "25-42" } });
});

it("follows a renamed file, under the old report and under a new one", async () => {
  const repo = covered();
  repo.git("mv", "src", "lib");
  expect(await sides(repo)).toMatchObject({ before: FINDINGS, after: FINDINGS });
  repo.write({ [REPORT]: record("lib/cart.ts", CART, 15) });
  expect(await sides(repo)).toMatchObject({ before: FINDINGS, after: FINDINGS });
});

it("shows new untested code once a report has measured it", async () => {
  const grown = CART + tangle("fresh", 7);
  const repo = covered().write({ "src/cart.ts": grown, [REPORT]: record("src/cart.ts", grown, 15) });
  const { before, after } = await sides(repo);
  expect(after.filter((line) => !before.includes(line))).toEqual(["untested_function fresh critical 55.8"]);
  expect(before.filter((line) => !after.includes(line))).toEqual([]);
});

it("keeps a file that no test loads at 0% when it is edited, and no worse", async () => {
  const repo = project({ "src/cart.ts": TESTED, "src/idle.ts": UNTESTED }).write({
    [REPORT]: record("src/cart.ts", TESTED),
  });
  writeAfter(repo, REPORT, { "src/idle.ts": tangle("fresh", 7) + tangle("untested", 9) });
  const same = ["coverage_pct  critical 100", "untested_function untested high 40.2"];
  expect(await sides(repo)).toMatchObject({ before: same, after: same });
});

it("does not blame a new caller", async () => {
  const repo = covered();
  writeAfter(repo, REPORT, { "src/use.ts": `import { untested } from "./cart";\n${simple("use", "untested(1)")}` });
  const { before, after } = await sides(repo);
  expect(after).toEqual(before);
  expect(after).not.toEqual(FINDINGS);
});

it("takes an old report for fresh in a clone, where only git has written the files", async () => {
  const origin = covered();
  origin.clock += 7200;
  const repo = origin.clone().write({ [REPORT]: origin.read(REPORT) });
  utimesSync(repo.path(REPORT), origin.clock - 3600, origin.clock - 3600);
  expect(await sides(repo)).toEqual({ before: FINDINGS, after: FINDINGS, notices: [] });
});

it("knows no function's coverage when the measured version is lost", async () => {
  const repo = covered().write({ [REPORT]: record("src/cart.ts", "x\n".repeat(99), 0) });
  writeAfter(repo, REPORT, { "src/cart.ts": `${CART}\n` });
  expect((await sides(repo)).after).toEqual(["coverage_pct  critical 100"]);
});
