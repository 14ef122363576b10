import { describe, expect, it } from "vitest";
import { simple } from "../../support/programs.js";
import { listOf, project, scan, sides } from "./support.js";

const test = (value: number) => `it("adds", () => { expect(add()).toBe(${value}); });\n`;

describe("test_drift", () => {
  function together(testPath = "test/cart.test.ts") {
    const repo = project({ "src/cart.ts": simple("add", 0), [testPath]: test(0) });
    for (const at of [1, 2]) repo.commit({ "src/cart.ts": simple("add", at), [testPath]: test(at) });
    return repo;
  }

  it("starts at the third commit without the test, and ends when the test is edited", async () => {
    const repo = together();
    for (const at of [3, 4]) repo.commit({ "src/cart.ts": simple("add", at) });
    expect(await listOf(repo, "test_drift")).toEqual([]);
    repo.commit({ "src/cart.ts": simple("add", 5) });
    expect(await listOf(repo, "test_drift")).toEqual([
      "test_drift src/cart.ts: 3 commits since cart.test.ts last changed, after 3 together",
    ]);
    repo.write({ "test/cart.test.ts": test(5) });
    expect(await listOf(repo, "test_drift")).toEqual([]);
  });

  it.each([false, true])("follows a move of both files (committed: %s)", async (committed) => {
    const repo = together("src/cart.test.ts");
    for (const at of [3, 4, 5]) repo.commit({ "src/cart.ts": simple("add", at) });
    const base = repo.git("rev-parse", "HEAD");
    repo.git("mv", "src", "lib");
    if (committed) repo.git("commit", "-m", "move");
    expect(await listOf(repo, "test_drift")).toEqual([expect.stringContaining("lib/cart.ts: 3 commits")]);
    const { before, after } = await sides(repo, base);
    expect([before.length, after]).toEqual([1, before]);
    repo.write({ "lib/cart.test.ts": test(5) });
    expect(await listOf(repo, "test_drift")).toEqual([]);
  });

  it("counts commits under each name, though another file has taken the old one", async () => {
    const repo = together();
    for (const at of [3, 4]) repo.commit({ "src/cart.ts": simple("add", at) });
    repo.git("mv", "src", "lib");
    repo.git("mv", "test", "spec");
    repo.git("commit", "-m", "move");
    repo.commit({ "lib/cart.ts": simple("add", 5) });
    repo.commit({ "src/cart.ts": "export const other = 1;\n" });
    repo.git("mv", "spec/cart.test.ts", "lib/cart.test.ts");
    expect(await listOf(repo, "test_drift")).toEqual([expect.stringContaining("lib/cart.ts: 3 commits")]);
  });

  it("finds a test of another name by the commits they share", async () => {
    const repo = together("test/checkout.test.ts");
    for (const at of [3, 4, 5]) repo.commit({ "src/cart.ts": simple("add", at) });
    expect(await listOf(repo, "test_drift")).toEqual([expect.stringContaining("since checkout.test.ts")]);
  });

  it("does not count comments, prose, refactors, or changes that came with another test", async () => {
    const repo = together();
    for (const at of [3, 4, 5]) repo.commit({ "src/cart.ts": `// ${at}\n${simple("add", 2)}` });
    for (const at of [3, 4, 5]) repo.commit({ "src/cart.ts": simple("add", at) }, "refactor: simplify");
    for (const at of [3, 4, 5, 6]) repo.commit({ "src/cart.ts": simple("add", `"a few words ${at}"`) });
    for (const at of [6, 7, 8]) repo.commit({ "src/cart.ts": simple("add", at), "test/e2e.test.ts": test(at) });
    expect(await listOf(repo, "test_drift")).toEqual([]);
  });

  it("says nothing of a test that never moved with its source", async () => {
    const repo = project({ "src/cart.ts": simple("add", 0), "src/cart.test.ts": test(0) });
    for (const at of [1, 2, 3, 4, 5]) repo.commit({ "src/cart.ts": simple("add", at) });
    expect(await listOf(repo, "test_drift")).toEqual([]);
  });
});

it("grades skip_ratio at over 1%, 5% and 10%, without conditional skips and fixtures", async () => {
  const oneIn = (tests: number) => `it.skip("off", () => {});\n${test(1).repeat(tests - 1)}`;
  const repo = project({
    ...Object.fromEntries([100, 20, 10, 9].map((tests) => [`test/${tests}.test.ts`, oneIn(tests)])),
    "test/mac.test.ts": `it.skipIf(isMac)("posix", () => {});\n`,
    "test/fixtures/sample.test.ts": oneIn(1),
    "src/lib.rs": "#[cfg(test)]\nmod tests {\n  #[test]\n  #[ignore]\n  fn off() {}\n}\n",
  });
  const found = (await scan(repo)).report.findings.map(({ location, severity }) => `${location.file} ${severity}`);
  expect(found.sort()).toEqual([
    "src/lib.rs critical",
    "test/10.test.ts high",
    "test/20.test.ts medium",
    "test/9.test.ts critical",
  ]);
});
