import { expect, it } from "vitest";
import { simple, tangle } from "../../support/programs.js";
import { project, record } from "./support.js";

it("carries coverage through status, metrics, explain, diff and check", () => {
  const cart = tangle("total", 3);
  const repo = project({ "src/cart.ts": cart }).write({ "coverage/lcov.info": record("/ci/src/cart.ts", cart, 0) });
  expect(repo.findings("coverage_pct")).toMatchObject([{ family: "test", severity: "critical" }]);
  expect(repo.json("metrics").files).toMatchObject([{ file: "src/cart.ts", coverage: 0 }]);
  expect(repo.heal("explain", "src/cart.ts", "--coverage").stdout).toContain("/ci/ stands for the");
  expect(repo.json("diff", "HEAD")).toMatchObject({ new: [], worse: [], improved: [], resolved: [] });
  expect(repo.heal("check", "--base", "HEAD").status).toBe(0);
});

it("verifies a realigned test only if it checks something new", () => {
  const test = (value: number) => `it("adds ${value}", () => { expect(add()).toBe(${value}); });\n`;
  const repo = project({ "src/cart.ts": simple("add", 0), "test/cart.test.ts": test(0) });
  repo.commit({ "src/cart.ts": simple("add", 1), "test/cart.test.ts": test(1) });
  for (const at of [2, 3, 4]) repo.commit({ "src/cart.ts": simple("add", at) });
  const [{ id }] = repo.findings("test_drift");
  expect(repo.write({ "test/cart.test.ts": `// read\n${test(1)}` }).json("verify", id).verdict).toBe("fail");
  expect(repo.write({ "test/cart.test.ts": test(1) + test(4) }).json("verify", id).verdict).toBe("pass");
});
