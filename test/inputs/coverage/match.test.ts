import { expect, it } from "vitest";
import { byDeclaredPath, matchReport } from "../../../src/inputs/coverage/match.js";
import { SuffixIndex } from "../../../src/inputs/coverage/suffixes.js";
import { packageFolders } from "../../../src/languages/workspaces.js";

const PATHS =
  `src/a.ts src/b.ts index.js p/src/index.ts p/src/only.ts q/src/index.ts svc/go.mod svc/api/get.go svc/get.go
  py/src/shop/cart.py core/src/main/java/com/x/A.java web/src/main/java/com/x/A.java app/src/main/kotlin/B.kt`.split(
    /\s+/,
  );

/** Each path's file, or why it has none. */
function map(report: string, written: string[], more: object = {}, module = "", tree = PATHS) {
  const entries = written.map((path) => ({ path, module, hit: "", missed: "", starts: [], tally: null }));
  const matches = matchReport(
    report,
    { format: "lcov", sources: [], problem: null, entries, ...more },
    {
      roots: ["/home/me/repo"],
      files: new SuffixIndex(tree, packageFolders(tree, [])),
      modules: [["example.com/svc/v2", "svc"]],
      declared: byDeclaredPath([{ path: "app/src/main/kotlin/B.kt", namespace: "com.x" }]),
    },
  );
  return matches.map((match) => (match.kind === "matched" ? match.file : match.kind));
}

it.each([
  ["coverage/lcov.info", "./src/a.ts", "src/a.ts"],
  ["coverage/lcov.info", "/home/me/repo/src/a.ts", "src/a.ts"],
  ["coverage/lcov.info", "file:///home/me/repo/src/a.ts", "src/a.ts"],
  ["coverage/lcov.info", "/home/runner/work/r/r/p/src/index.ts", "p/src/index.ts"],
  ["coverage/lcov.info", "D:\\w\\src\\a.ts", "src/a.ts"],
  ["coverage/lcov.info", "d:\\W\\SRC\\A.ts", "src/a.ts"],
  ["coverage/lcov.info", "src\\a.ts", "src/a.ts"],
  ["coverage/lcov.info", "src/only.ts", "p/src/only.ts"],
  ["p/coverage/lcov.info", "src/index.ts", "p/src/index.ts"],
  ["q/coverage/lcov.info", "src/index.ts", "q/src/index.ts"],
  ["q/coverage/lcov.info", "/app/src/index.ts", "q/src/index.ts"],
  ["q/coverage/lcov.info", "../p/src/index.ts", "p/src/index.ts"],
  ["coverage/q/lcov.info", "src/index.ts", "q/src/index.ts"],
  ["lcov.info", ".tox/py/lib/site-packages/shop/cart.py", "py/src/shop/cart.py"],
  ["coverage/lcov.info", "src/index.ts", "ambiguous"],
  ["coverage/lcov.info", "/home/me/repo/old/src/a.ts", "missing"],
  ["coverage/lcov.info", "/ci/other/a.ts", "missing"],
  ["coverage/lcov.info", "dist/index.js", "missing"],
  ["coverage/lcov.info", "/ci/node_modules/x/src/a.ts", "dependency"],
])("in %s, %s is %s", (report, written, file) => {
  expect(map(report, [written])).toEqual([file]);
});

it("lets the other paths of a report show where its root is", () => {
  expect(map("lcov.info", ["/app/src/only.ts", "/app/src/index.ts"])).toEqual(["p/src/only.ts", "p/src/index.ts"]);
  expect(map("lcov.info", ["/ci/src/b.ts", "/ci/old/src/a.ts"])).toEqual(["src/b.ts", "missing"]);
  expect(map("lcov.info", ["src/b.ts", "old/src/a.ts"])).toEqual(["src/b.ts", "missing"]);
});

it.each([
  ["coverage/p/lcov.info", "index only", "packages/p/src/index.js packages/p/src/only.js"],
  ["coverage/lcov.info", "index only gone", "packages/p/src/index.js packages/p/src/only.js missing"],
  ["coverage/lcov.info", "index", "src/index.js"],
  ["coverage/p/lcov.info", "index", "ambiguous"],
  ["coverage/lcov.info", "index both", "ambiguous ambiguous"],
  ["coverage/lcov.info", "index root only", "ambiguous ambiguous ambiguous"],
  ["coverage/lcov.info", "root main only", "src/root.js src/main.js missing"],
  ["packages/q/lcov.info", "index only", "packages/q/src/index.js missing"],
  ["coverage/lcov.info", "only other both", "packages/p/src/only.js packages/q/src/other.js ambiguous"],
])("gives %s, which lists %s, one base", (report, names, files) => {
  const inSource = (folder: string, names: string) => names.split(" ").map((name) => `${folder}src/${name}.js`);
  const tree = [
    ...inSource("", "index root main"),
    ...inSource("packages/p/", "index only both"),
    ...inSource("packages/q/", "index other both"),
  ];
  expect(map(report, inSource("", names), {}, "", tree)).toEqual(files.split(" "));
});

it("maps Go's import paths by go.mod", () => {
  const written = ["example.com/svc/v2/get.go", "example.com/svc/v2/api/get.go", "example.com/svc/v2/old/get.go"];
  expect(map("svc/c.out", written, { format: "Go cover profile" })).toEqual([
    "svc/get.go",
    "svc/api/get.go",
    "missing",
  ]);
});

it("joins Cobertura's sources to its file names", () => {
  expect(map("coverage.xml", ["index.ts"], { sources: ["/ci/q/src"] })).toEqual(["q/src/index.ts"]);
  expect(map("coverage.xml", ["cart.py"], { sources: ["C:\\ci\\py\\src\\shop"] })).toEqual(["py/src/shop/cart.py"]);
  expect(map("coverage.xml", ["index.ts"], { sources: ["p/src", "q/src"] })).toEqual(["ambiguous"]);
});

it("maps JaCoCo's packages by the report's module, its group or the declared package", () => {
  const jacoco = { format: "JaCoCo" };
  expect(map("web/target/site/jacoco/jacoco.xml", ["com/x/A.java"], jacoco)).toEqual([
    "web/src/main/java/com/x/A.java",
  ]);
  expect(map("jacoco.xml", ["com/x/A.java"], jacoco, "core")).toEqual(["core/src/main/java/com/x/A.java"]);
  expect(map("jacoco.xml", ["com/x/A.java", "com/x/B.kt"], jacoco)).toEqual(["ambiguous", "app/src/main/kotlin/B.kt"]);
});
