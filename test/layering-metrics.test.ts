import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";

import { expect, it } from "vitest";
import { allObservers } from "../src/observers/families.js";
import { PROJECT } from "./support/repo.js";

const SOURCE = join(PROJECT, "src");
const files = readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => ({ path: name.replaceAll(sep, "/"), text: readFileSync(join(SOURCE, name), "utf8") }));

/** These print the word as the heading for a file's summed ccn. */
const HEADINGS = ["render/metrics.ts: complexity", "render/status.ts: complexity"];

it("keeps a metric's name, and all that is in its folder, to the metric", async () => {
  const strays: string[] = [];
  for (const { metric } of await allObservers()) {
    const own = files.find(({ text }) => text.includes(`metric: "${metric}"`))!.path;
    const home = own.replace(/(?<=\/)index\.ts$/, "");
    for (const { path, text } of files.filter((file) => !file.path.startsWith(home))) {
      // As a string that is no member of a type, or as a key.
      if (
        new RegExp(`(?<!\\| )["'\`]${metric}["'\`]`).test(text) ||
        (metric.includes("_") && text.includes(`${metric}:`))
      )
        strays.push(`${path}: ${metric}`);
      const targets = [...text.matchAll(/"(\.\.?\/[^"]+)"/g)].map(([, one]) => posix.join(posix.dirname(path), one!));
      const isFamilyIndex = /^observers\/\w+\/index\.ts$/.test(path);
      if (home.endsWith("/") && !isFamilyIndex && targets.some((one) => one.startsWith(home)))
        strays.push(`${path} imports ${home}`);
    }
  }
  expect(strays.filter((stray) => !HEADINGS.includes(stray))).toEqual([]);
  expect(files.filter(({ text }) => /\bmetric [!=]== "\w/.test(text)).map(({ path }) => path)).toEqual([]);
});
