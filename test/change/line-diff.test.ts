import fc from "fast-check";
import { expect, it } from "vitest";
import { editsBetween } from "../../src/model/line-diff.js";

const textOf = (lines: string[]) => lines.map((line) => `${line}\n`).join("");

it("gives edits, in order, that turn one text into the other", () => {
  const lines = fc.array(fc.constantFrom(..."abcdefghij}}}".split(""), ""), { maxLength: 30, size: "max" });
  const property = fc.property(lines, lines, (before, after) => {
    const patched = [...before];
    for (const { oldLine, newLine, removed, added } of editsBetween(textOf(before), textOf(after))) {
      expect(before.slice(oldLine - 1, oldLine - 1 + removed.length)).toEqual(removed);
      expect(patched.splice(newLine - 1, removed.length, ...added)).toEqual(removed);
    }
    expect(patched).toEqual(after);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it("keeps distant edits apart, and ignores line endings", () => {
  expect(editsBetween("a\nb\nc\nd\ne\n", "a\r\nB\r\nc\r\nd\r\nx\r\ne")).toEqual([
    { oldLine: 2, newLine: 2, removed: ["b"], added: ["B"] },
    { oldLine: 5, newLine: 5, removed: [], added: ["x"] },
  ]);
});
