import { symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { readTestResults } from "../../src/inputs/junit.js";
import { Repo, tempFolder, type Files } from "../support/repo.js";

const folderWith = (files: Files) => new Repo(tempFolder()).write(files);

function read(content: string | Buffer) {
  const folder = folderWith({ "r.xml": content });
  return [...readTestResults(folder.root, [folder.path("r.xml")]).values()][0];
}

const ONE_PASS = '<testsuite><testcase name="größe"/></testsuite>';

it("counts test cases, whatever the totals say", () => {
  const report = `<?xml version="1.0"?>
    <testsuites tests="99"><testsuite name="outer"><testsuite name="inner">
      <testcase name="passes"><system-out><![CDATA[<failure/>]]></system-out></testcase>
      <testcase name="passes again"><flakyFailure/></testcase>
      <testcase classname="Cart" name="fails twice"><failure/><error/></testcase>
      <testcase name="skips, then breaks"><skipped/><error/></testcase>
      <testcase name="skips"><skipped/></testcase>
      <testcase name="is disabled" status="notrun"/>
    </testsuite></testsuite><testsuite name="cannot load"><error/></testsuite></testsuites>`;
  expect(read(report)).toEqual({
    passed: 2,
    failed: ["Cart fails twice", "skips, then breaks", "cannot load"],
    skipped: 2,
  });
});

it.each([
  ["a byte-order mark", `\uFEFF${ONE_PASS}`],
  ["UTF-16", Buffer.from(`\uFEFF<?xml version="1.0" encoding="UTF-16"?>${ONE_PASS}`, "utf16le")],
  ["Latin-1", Buffer.from(ONE_PASS, "latin1")],
  ["a leading empty line", `\n<?xml version="1.0"?>${ONE_PASS}`],
  ["colour codes", ONE_PASS.replace("größe", "\x1b[31m&#27;[0m&#x1B;")],
])("reads a report with %s", (_, content) => {
  expect(read(content)).toEqual({ passed: 1, failed: [], skipped: 0 });
});

it("names the file and the cause when it cannot read one", () => {
  expect(() => read('<testsuite><testcase name="a"/>')).toThrow(/r\.xml cannot be read .*unclosed tag/);
  expect(() => read("<coverage/>")).toThrow(/r\.xml holds no JUnit XML report/);
  expect(() => readTestResults(tempFolder(), [`${tempFolder()}/gone.xml`])).toThrow(/gone\.xml does not exist/);
});

it("finds reports in the usual places, but not other XML, nor through a link that leaves the checkout", () => {
  const folder = folderWith({ "junit.xml": ONE_PASS, "report.xml": "<lint/>", "build/test-results/a/b.xml": ONE_PASS });
  symlinkSync(folderWith({ "c.xml": ONE_PASS }).root, folder.path("test-results"));
  expect([...readTestResults(folder.root).keys()]).toEqual([
    folder.path("junit.xml"),
    folder.path("build/test-results/a/b.xml"),
  ]);
});
