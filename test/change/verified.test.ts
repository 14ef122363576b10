import fc from "fast-check";
import { expect, it } from "vitest";
import { check } from "../../src/change/check.js";
import { openRepository } from "../../src/inputs/git/repository.js";
import { withSession } from "../../src/scan/session.js";
import { verifyFix } from "../../src/verify/index.js";
import { SWALLOWING, tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";

const BLOCKS = 30;
const GATES = ["", "", "strict = true", 'notes = ["error_swallowed"]', 'fail_on = "medium"'];

/** The blocks of a tangle, three lines each. */
const blocksOf = (name: string, blocks: number) => tangle(name, blocks).match(/^ {2}if .*\n.*\n {2}}\n/gm)!;

const fn = (name: string, parameters: string, body: string[]) =>
  `export function ${name}(${parameters}) {\n${body.join("")}  return total;\n}\n`;

const attempt = fc.record({
  gate: fc.nat(GATES.length - 1),
  parts: fc.array(
    fc.record({
      blocks: fc.integer({ min: 3, max: 15 }),
      ownFile: fc.boolean(),
      renamed: fc.boolean(),
      /** Blocks of new logic that go in with the old. */
      smuggled: fc.constantFrom(0, 0, 0, 2, 12),
    }),
    { minLength: 1, maxLength: 2 },
  ),
  neighbourGrows: fc.constantFrom(0, 0, 0, 0, 1, 8),
  swallows: fc.boolean(),
});
type Attempt = typeof attempt extends fc.Arbitrary<infer T> ? T : never;

function filesOf({ parts, neighbourGrows, swallows }: Omit<Attempt, "gate">) {
  const left = blocksOf("price", BLOCKS);
  const files: Record<string, string> = { "src/other.ts": tangle("other", 14 + neighbourGrows) };
  const [imports, calls, helpers]: [string[], string[], string[]] = [[], [], []];
  parts.forEach(({ blocks, ownFile, renamed, smuggled }, at) => {
    const name = ["applyDiscounts", "addShipping"][at]!;
    const body = [...left.splice(0, blocks), ...(smuggled > 0 ? blocksOf(`extra${at}x`, smuggled) : [])];
    const plain = fn(name, "input: Order, total: number", body);
    const helper = renamed ? plain.replaceAll("input", "order").replaceAll("total", "sum") : plain;
    calls.push(`  total = ${name}(input, total);\n`);
    if (!ownFile) return helpers.push(helper);
    files[`src/${name}.ts`] = helper;
    imports.push(`import { ${name} } from "./${name}.js";\n`);
  });
  const price = fn("price", "input: Order", ["  let total = 0;\n", ...calls, ...left]);
  return { ...files, "src/price.ts": [...imports, price, ...helpers, swallows ? SWALLOWING : ""].join("") };
}

it("check passes whatever verify passes, and verify passes splits whose parts are still High", async () => {
  const start = filesOf({ parts: [], neighbourGrows: 0, swallows: false });
  const repos = new Map(
    [...new Set(GATES)].map((gate) => [
      gate,
      Repo.create({ ...start, ".heal/config.toml": `preset = "default"\n[check]\n${gate}\n` }),
    ]),
  );
  const { id } = repos
    .get("")!
    .findings("complexity")
    .find(({ location }) => location.symbol === "price");
  const seen = { passed: 0, passedWithHighPart: 0, refusedForTheGateAlone: 0 };
  const property = fc.asyncProperty(attempt, async ({ gate, ...edits }) => {
    const repo = repos.get(GATES[gate]!)!;
    repo.git("clean", "-fdq");
    await withSession(openRepository(repo.write(filesOf(edits)).root), {}, async (session) => {
      const { verdict, reasons } = await verifyFix(session, id);
      const { check: result } = await check(session, { base: "HEAD" });
      if (verdict === "pass") expect(result.failures).toEqual([]);
      seen.passed += Number(verdict === "pass");
      seen.passedWithHighPart += Number(verdict === "pass" && result.tolerated.some((one) => !("before" in one)));
      seen.refusedForTheGateAlone += Number(reasons.some(({ message }) => message.startsWith("heal check would fail")));
    });
  });
  await fc.assert(property, { seed: 14, numRuns: Number(process.env.HEAL_RUNS ?? 40) });
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThanOrEqual(3);
});
