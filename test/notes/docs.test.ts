import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { NOTE_KINDS } from "../../src/model/notes.js";
import { DETECTORS } from "../../src/observers/notes/catalogue.js";

const page = readFileSync(new URL("../../docs/notes.md", import.meta.url), "utf8");

test("every name has a detector, and the docs state its rule", () => {
  expect(DETECTORS.map(({ name }) => name)).toEqual(Object.values(NOTE_KINDS).flat());
  for (const { what } of DETECTORS) expect(page).toContain(what);
});

test("a detector runs by default only if its sample was 90% right", () => {
  for (const { name, byName = false } of DETECTORS) {
    const [, runs, right, read] = new RegExp(`\`${name}\` +\\| by (\\w+) +\\| (\\d+) of (\\d+)`).exec(page)!;
    expect([name, runs === "name", Number(right) / Number(read) < 0.9]).toEqual([name, byName, byName]);
  }
});
