import { symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { findReportHint, reportsIn } from "../../../src/inputs/coverage/find.js";
import { ReportGlob } from "../../../src/inputs/coverage/glob.js";
import { Repo, tempFolder } from "../../support/repo.js";

const folderWith = (paths: string[]) =>
  new Repo(tempFolder()).write(Object.fromEntries(paths.map((path) => [path, ""])));

it("finds reports where the usual tools write them, and nowhere else", () => {
  const usual = `lcov.info coverage.lcov coverage.xml cover.out coverage/lcov.info coverage/unit/lcov.info
    coverage/cobertura-coverage.xml target/site/jacoco/jacoco.xml target/llvm-cov/lcov.info build/reports/kover/report.xml
    build/reports/jacoco/test/jacocoTestReport.xml TestResults/1f2e/coverage.cobertura.xml
    target/scala-2.13/coverage-report/cobertura.xml`.split(/\s+/);
  const others = [
    "node_modules/x/coverage/lcov.info",
    "coverage/clover.xml",
    "src/coverage.ts",
    "target/debug/deps/lcov.info",
    "a.out",
  ];
  expect(reportsIn(folderWith([...usual, ...others]).root, "").sort()).toEqual(usual.sort());
});

it("hints at a workspace's report, but not at one behind a link out of the checkout", () => {
  const outside = folderWith(["lcov.info"]);
  const repo = folderWith(["p/coverage/lcov.info"]);
  symlinkSync(outside.root, repo.path("coverage"));
  symlinkSync(outside.path("lcov.info"), repo.path("lcov.info"));
  expect(findReportHint(repo.root, [])).toBeNull();
  expect(findReportHint(repo.root, ["p"])).toBe("p/coverage/lcov.info");
});

it("expands patterns", () => {
  const { root } = folderWith(["p/out/a.dat", "q/out/b.dat", "node_modules/out/c.dat", "gen/x/y/d.dat"]);
  const glob = new ReportGlob(root, ["", "p", "q"]);
  expect(glob.expand("*/out/*.dat").sort()).toEqual(["p/out/a.dat", "q/out/b.dat"]);
  expect(glob.expand("./**/out/?.dat").sort()).toEqual(["p/out/a.dat", "q/out/b.dat"]);
  expect(glob.expand("{p,gen}/**/*.dat").sort()).toEqual(["gen/x/y/d.dat", "p/out/a.dat"]);
});
