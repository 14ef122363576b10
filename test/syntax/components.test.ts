import fc from "fast-check";
import { expect, test } from "vitest";
import { vue } from "../../src/languages/javascript/components.js";
import { factsOf } from "./reading.js";

const placesIn = async (extension: string, text: string) =>
  (await factsOf(extension, text)).functions.map(({ name, line }) => `${name}:${line}`);

test("both script blocks are read, on their true lines", async () => {
  const text = `<template>\n<p/>\n</template>\n<script>\nfunction a() {}\n</script>\n<style>\np { }\n</style>
<script setup lang='ts' generic="T extends List<U>">\nfunction b(x: T) {}\n</script>`;
  expect(await placesIn("vue", text)).toEqual(["a:5", "b:11"]);
});

test.each([
  ["vue", "<!-- <script>function no() {}</script> -->"],
  ["vue", "<template><template v-if='a > b'></template><script>function no() {}</script></template>"],
  ["svelte", "<svelte:head><script>function no() {}</script></svelte:head>"],
  ["svelte", '<script type="application/ld+json">{"a": 1, "b": 2}</script>'],
  ["vue", '<script lang="coffee">no = -> 1</script>'],
  ["vue", '<script src="./a.js" />'],
  ["vue", '<template src="./a.html" />'],
  ["svelte", "<script-list>function no() {}</script-list>"],
])("in .%s, %s is not the component's code", async (extension, markup) => {
  expect(await placesIn(extension, `${markup}\n<script>function yes() {}</script>`)).toEqual(["yes:2"]);
});

test("a component exports itself, and what its template uses is a real import", async () => {
  const facts = await factsOf(
    "vue",
    '<script setup lang="ts">import B from "./B.vue"</script><template><B/></template>',
  );
  expect(facts).toMatchObject({ exports: ["default"], imports: [{ specifier: "./B.vue", kind: "value" }] });
});

test("a comment in the markup can suppress", async () => {
  const { suppressions } = await factsOf("vue", "<!-- heal-ignore-file[complexity] -- legacy -->\n<script></script>");
  expect(suppressions).toMatchObject([{ scope: "file", metrics: ["complexity"], reason: "legacy", line: 1 }]);
});

test("any markup keeps every character of a script where it was", () => {
  const scrap = fc.constantFrom(
    ...'<script>|</script>|<script lang="ts"|>|/>|"|\'|<!--|-->|<template>|</template>|<style>|</style>|\n|f()|🔥| '.split(
      "|",
    ),
  );
  fc.assert(
    fc.property(fc.array(scrap, { maxLength: 30 }), (scraps) => {
      const text = scraps.join("");
      const { source } = vue.extract!(text, "javascript");
      expect(source).toHaveLength(text.length);
      const moved = source.split("").filter((char, at) => char !== text[at] && (char !== " " || text[at] === "\n"));
      expect(moved).toEqual([]);
    }),
    { seed: 11, numRuns: 500 },
  );
});
