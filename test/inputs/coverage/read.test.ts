import fc from "fast-check";
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { mergeProbes, tallyOf } from "../../../src/inputs/coverage/probes.js";
import { readReport } from "../../../src/inputs/coverage/read.js";
import { tempFolder } from "../../support/repo.js";

const root = tempFolder();

async function read(content: string | Buffer) {
  writeFileSync(join(root, "report"), content);
  const report = await readReport(root, "report");
  const files = report.entries.map((entry) => {
    const { hit, total } = entry.tally ?? tallyOf(mergeProbes([entry]));
    return `${entry.path} ${hit}/${total}`;
  });
  return { ...report, files };
}

const LCOV = "TN:\nSF:src/größe.ts\nFN:1,run\nDA:1,1\nDA:2,0\nLF:2\nLH:1\nend_of_record\n";
const GO = "mode: set\nx.io/m/a.go:3.14,5.2 3 1\nx.io/m/a.go:5.2,7.3 1 0\n";
const COBERTURA = `<?xml version="1.0" ?>
<!DOCTYPE coverage SYSTEM "coverage-04.dtd">
<coverage><sources><source>/ci/src</source></sources><packages><package><classes>
<class filename="a&amp;b.py"><methods><method><lines><line number="1" hits="1"/></lines></method></methods>
<lines><line number="1" hits="1"/><line number="2" hits="0"/></lines></class>
<class filename="a&amp;b.py"><lines><line number="9" hits="3"/></lines></class>
</classes></package></packages></coverage>`;
const JACOCO = `<?xml version="1.0"?><!DOCTYPE report PUBLIC "-//JACOCO//DTD Report 1.1//EN" "report.dtd"><report name="r"><package name="com/x"><class name="com/x/A" sourcefilename="A.java"><method name="f" line="3"/></class><sourcefile name="A.java"><line nr="3" mi="0" ci="2"/><line nr="4" mi="1" ci="1"/><line nr="5" mi="2" ci="0"/></sourcefile></package></report>`;

describe("lcov", () => {
  it("reads both forms of FN", async () => {
    for (const line of ["FN:3,9,run", "FN:3,run"]) {
      expect((await read(`SF:a.py\n${line}\nFN:-1,odd\nDA:3,1\nend_of_record`)).entries[0]!.starts).toEqual([
        [3, "run"],
      ]);
    }
  });

  it("keeps the lines without TN, and beside VER and unknown tags", async () => {
    const report = await read(
      "SF:a.ts\nVER:7\nXYZ:1\nFNL:0,1,2\nBRDA:1,e0,a, b,-\nDA:1,4,abc\nDA:2,0\nDA:3,-1\nDA:4,1e+21\nend_of_record\n",
    );
    expect(report).toMatchObject({ files: ["a.ts 2/4"], problem: null });
  });

  it("keeps a drive letter, and a path that holds the terminator", async () => {
    const report = await read(
      "SF:D:\\w\\src\\a.ts\r\nDA:1,1\r\nend_of_record\r\nSF:end_of_record/b.ts\r\nDA:1,0\r\nend_of_record\r\n",
    );
    expect(report.files).toEqual(["D:\\w\\src\\a.ts 1/1", "end_of_record/b.ts 0/1"]);
  });

  it("merges repeated sections, and takes no totals on trust", async () => {
    const report = await read("SF:a\nDA:1,1\nDA:2,0\nLF:9\nLH:9\nend_of_record\nSF:a\nDA:1,0\nDA:3,2\nend_of_record\n");
    expect(report.files).toEqual(["a 2/3"]);
  });

  it("takes llvm-cov's totals, which count a line for each function on it", async () => {
    const record = "SF:a.rs\nFN:1,_RNvCs1_1a1f\nDA:1,1\nDA:2,1\nLF:3\nLH:2\nend_of_record\n";
    expect((await read(record)).files).toEqual(["a.rs 2/3"]);
  });

  it("keeps a last record without its terminator, and says so if it may be cut", async () => {
    expect(await read("SF:a\nDA:1,1\nLF:1\nLH:1")).toMatchObject({ files: ["a 1/1"], problem: null });
    expect(await read("SF:a\nDA:1,1\n")).toMatchObject({
      files: ["a 1/1"],
      problem: expect.stringContaining("truncated"),
    });
  });

  it("leaves out a malformed record, and names its line", async () => {
    const report = await read(`SF:b\nDA:1,1\nDA:two,0\nend_of_record\n${LCOV}`);
    expect(report.files).toEqual(["src/größe.ts 1/2"]);
    expect(report.problem).toContain('malformed at line 3 ("DA:two,0"); the record of b is left out');
  });

  it("reads a report of many chunks whole", async () => {
    const lines = Array.from({ length: 100 }, (_, at) => `DA:${at + 1},${at % 4}\r\n`).join("");
    const text = Array.from({ length: 6000 }, (_, at) => `SF:é${at}\r\n${lines}end_of_record\r\n`).join("");
    expect(text.length).toBeGreaterThan(4 * 2 ** 20);
    const { files, problem } = await read(text);
    expect(problem).toBeNull();
    expect(files).toEqual(Array.from({ length: 6000 }, (_, at) => `é${at} 75/100`));
  });
});

it("counts a Go profile's statements, once for a block that is listed twice", async () => {
  expect((await read(GO)).files).toEqual(["x.io/m/a.go 3/4"]);
  expect((await read(`${GO}mode: set\nx.io/m/a.go:3.14,5.2 3 0\nx.io/m/a.go:5.2,7.3 1 1\n`)).files).toEqual([
    "x.io/m/a.go 4/4",
  ]);
});

it("reads Cobertura and JaCoCo", async () => {
  expect(await read(COBERTURA)).toMatchObject({ files: ["a&b.py 2/3"], sources: ["/ci/src"], problem: null });
  expect(await read(JACOCO)).toMatchObject({ files: ["com/x/A.java 2/3"], format: "JaCoCo", problem: null });
});

it.each([
  ["", "is empty"],
  ["TN:\n", "lists no source files"],
  ["mode: set\n", "lists no source files"],
  ['{"total":{}}', "is not lcov"],
  ["\0\0\0\0\0\x01\x02", "binary"],
  ["<html></html>", "<html> root"],
  ['<coverage generated="1"><project/></coverage>', "Clover"],
  [GO.slice(0, -4), "malformed at line 3"],
  [JACOCO.slice(0, -40), "truncated"],
  [COBERTURA.replace('hits="0"', 'hits="x"'), "malformed at line 5"],
  ['<!DOCTYPE c [<!ENTITY a "b.py">]><coverage><class filename="&a;"/></coverage>', "undefined entity"],
])("names what is wrong with %j", async (content, cause) => {
  expect((await read(content)).problem).toContain(cause);
});

it("does not follow a link out of the checkout", async () => {
  const outside = join(tempFolder(), "lcov.info");
  writeFileSync(outside, LCOV);
  symlinkSync(outside, join(root, "link"));
  expect(await readReport(root, "link")).toMatchObject({
    entries: [],
    problem: expect.stringContaining("symbolic link"),
  });
});

describe.each([LCOV, GO, COBERTURA, JACOCO].map((text, at) => [at, text] as const))("sample %i", (_, text) => {
  it("reads the same in any encoding", async () => {
    const { files } = await read(text);
    const wide = Buffer.from(`\uFEFF${text}`, "utf16le");
    for (const content of [`\uFEFF${text}`, text.replaceAll("\n", "\r\n"), wide, Buffer.from(text, "latin1")]) {
      expect(await read(content)).toMatchObject({ files, problem: null });
    }
  });

  it("gives sound figures or a problem, however it is damaged", async () => {
    const junk = fc.oneof(
      fc.string({ maxLength: 4 }),
      fc.constantFrom("\n", "99999999999", "-", "SF:", "<", "\0", ",0"),
    );
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(30), junk), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(edits, async (all) => {
      const damaged = all.reduce((so, [at, cut, put]) => so.slice(0, at) + put + so.slice(at + cut), text);
      const { entries, problem } = await read(damaged);
      expect(entries.length > 0 || problem !== null).toBe(true);
      expect(problem ?? "").not.toMatch(/Cannot read|is not a function|undefined\b(?! entity)/);
      for (const probe of mergeProbes(entries)) expect(probe.line >= 1 && probe.weight >= 0).toBe(true);
    });
    await fc.assert(property, { seed: 5, numRuns: 250 });
  });
});

it("reads back any line hits that are written as lcov", async () => {
  const records = fc.array(fc.array(fc.tuple(fc.integer({ min: 1, max: 40 }), fc.nat(2))), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.asyncProperty(records, async (all) => {
    const text = all.map((lines) => `SF:a\n${lines.map((line) => `DA:${line}\n`).join("")}end_of_record\n`).join("");
    const distinct = (lines: number[][]) => new Set(lines.map(([line]) => line)).size;
    expect((await read(text)).files).toEqual([
      `a ${distinct(all.flat().filter(([, hits]) => hits > 0))}/${distinct(all.flat())}`,
    ]);
  });
  await fc.assert(property, { seed: 5, numRuns: 100 });
});
