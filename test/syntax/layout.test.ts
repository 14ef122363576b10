import fc from "fast-check";
import { format } from "prettier";
import { expect, test } from "vitest";
import { analysed, PROGRAMS, times } from "./reading.js";

async function measured(extension: string, text: string) {
  const { facts } = await analysed(extension, text);
  const scores = facts.functions.map(({ key, ccn, cognitive, nesting, statements, discount, body }) => {
    return { key, ccn, cognitive, nesting, statements, discount, body };
  });
  return { scores, errorLines: facts.errorLines };
}

const BY_HASH = ["py", "rb"];
/** Where a line break ends a statement, it is only free inside brackets or after an operator. */
const BREAKS_MATTER = ["py", "rb", "go", "kt", "scala", "ts", "js", "vue", "svelte"];

function relaid(extension: string, text: string, choices: number[]) {
  let at = 0;
  const choose = (...options: string[]) => options[choices[at++ % choices.length]! % options.length]!;
  const note = BY_HASH.includes(extension) ? "# if a && b {" : "// if (a && b) { else";
  const inline = BY_HASH.includes(extension) ? " " : " /* while (x) ? */ ";
  const gap = BREAKS_MATTER.includes(extension) ? "  " : "\n";
  const indent = choose(" ", "  ", "\t");
  const relay = (line: string) => {
    const [, margin, code] = /^( *)(.*)/.exec(line)!;
    const lead = indent.repeat(margin!.length);
    const spaced = code!.replace(/(?<=&&|\|\||,) | /g, (_, index: number) =>
      /[&|,]/.test(code![index - 1]!) ? choose(" ", `\n${lead}${indent}`, inline) : choose(" ", " ", gap, inline),
    );
    return choose("", "", "\n", `${lead}${note}\n`) + lead + spaced + choose("", "", "  ", ` ${note}`);
  };
  return text.replace(/^(?! *<|\{[#/]).+$/gm, relay);
}

test.each(PROGRAMS)("comments and spacing change no score, discount or id in .%s", async (extension, text) => {
  const expected = await measured(extension, text);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(11), { minLength: 30, maxLength: 60 }), async (choices) => {
      expect(await measured(extension, relaid(extension, text, choices))).toEqual(expected);
    }),
    { seed: 3, numRuns: 10, endOnFailure: true },
  );
});

const condition = fc.constantFrom("a", "a && b.c", "a || (b && c)", "g('x', [1, 2]) > 3", "(a ? b : c)", "a ?? b");
const { statement } = fc.letrec<{ statement: string; block: string }>((tie) => ({
  block: fc.array(tie("statement"), { minLength: 1, maxLength: 4 }).map((all) => `{ ${all.join("\n")} }`),
  statement: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      "return send(a, 'b');",
      "this.a = { b: 1, c: `d` };",
      "throw new Error('no');",
      "each(x => x || a);",
    ),
    fc.tuple(condition, tie("block")).map(([test, block]) => `if (${test}) ${block}`),
    fc.tuple(condition, tie("block"), tie("statement")).map(([test, yes, no]) => `if (${test}) ${yes} else ${no}`),
    fc.tuple(condition, tie("block")).map(([test, block]) => `while (${test}) ${block}`),
    fc.tuple(fc.integer({ min: 3, max: 9 }), tie("statement")).map(([arms, work]) => {
      return `switch (k) { ${times(arms, (at) => `case ${at}: ${at === 0 ? work : "return 1;"}`)} }`;
    }),
  ),
}));

const style = fc.record({
  printWidth: fc.constantFrom(20, 60, 200),
  semi: fc.boolean(),
  singleQuote: fc.boolean(),
  useTabs: fc.boolean(),
  trailingComma: fc.constantFrom("all" as const, "none" as const),
  arrowParens: fc.constantFrom("always" as const, "avoid" as const),
});

test("no setting of a formatter changes a score, discount or id", async () => {
  const program = fc
    .array(statement, { minLength: 1, maxLength: 6 })
    .map((all) => `function f() { ${all.join("\n")} }`);
  const shapes = new Set<string | undefined>();
  await fc.assert(
    fc.asyncProperty(program, style, async (text, options) => {
      const expected = await measured("ts", text);
      shapes.add(expected.scores[0]!.discount?.shape);
      expect(await measured("ts", await format(text, { ...options, parser: "typescript" }))).toEqual(expected);
    }),
    { seed: 5, numRuns: 40, endOnFailure: true },
  );
  expect(shapes.size).toBeGreaterThan(2);
});
