import { expect, it } from "vitest";
import type { Finding } from "../../src/model/finding.js";
import type { Strategy } from "../../src/model/repair.js";
import { changeOf, resolvedRow } from "../../src/render/changes.js";
import { commitSubject } from "../../src/render/repair-texts.js";

const at = (file: string, symbol: string | null = null) => ({ file, line: 3, end_line: 9, symbol });
const finding = (metric: string, own: Partial<Finding> = {}) =>
  ({
    metric,
    family: "code",
    severity: "high",
    summary: "a summary",
    values: {},
    scores: {},
    location: at("a.ts", "total"),
    related: [at("b.ts")],
    ...own,
  }) as Finding;

it("names another place only for copied code, whose summary has none", () => {
  const code = finding("duplication", { values: { tokens: 90, copies: 2 } });
  expect(changeOf(code)).toBe("duplication: new, a summary, also at b.ts:3");
  expect(changeOf(finding("doc_duplication", { values: { words: 90, copies: 2 } }))).toBe(
    "doc duplication: new, a summary",
  );
});

it("says which metric was fixed, unless it is a function's own score", () => {
  expect(resolvedRow(finding("complexity", { scores: { ccn: 20, cognitive: 30 } })).detail).toBe("");
  const large = finding("god_object", { values: { ccn: 300 }, scores: { times_over: 2 } });
  expect(resolvedRow(large).detail).toBe("god object");
});

it.each([
  ["complexity", "Reduce complexity in total"],
  ["duplication", "Reduce duplication in total"],
  ["god_object", "Restructure total (god object)"],
])("words the commit that repairs %s", (metric, subject) => {
  expect(commitSubject({ strategy: { kind: "agent" } as Strategy, finding: finding(metric) })).toBe(subject);
});
