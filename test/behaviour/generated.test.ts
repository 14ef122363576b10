import { expect, it } from "vitest";
import { pairOf, runsDiffer } from "./generated/pairs.js";
import { compareTexts } from "./texts.js";

it("never says same of generated functions whose runs differ, and mostly does of tidied ones", async () => {
  const results = [];
  for (let seed = 0; seed < 300; seed++) {
    const { before, after, hasSlip } = pairOf(seed, "js");
    const { verdict } = await compareTexts({ "a.js": before }, { "a.js": after });
    results.push({ seed, verdict, hasSlip, differs: runsDiffer(before, after) });
  }
  const differing = results.filter(({ differs }) => differs);
  const tidied = results.filter(({ differs, hasSlip }) => !differs && !hasSlip);
  expect(differing.filter(({ verdict }) => verdict === "same")).toEqual([]);
  expect(differing.length).toBeGreaterThan(50);
  expect(differing.filter(({ verdict }) => verdict === "changed").length).toBeGreaterThan(differing.length * 0.8);
  expect(tidied.filter(({ verdict }) => verdict === "same").length).toBeGreaterThan(tidied.length * 0.9);
}, 300_000);
