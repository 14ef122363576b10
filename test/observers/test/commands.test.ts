import { expect, it } from "vitest";
import { tangle } from "../../support/programs.js";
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
