import type { SyntaxNode } from "../../syntax/node.js";
import { operandsOf, type Chain } from "../../syntax/tests/chain.js";
import { isLambda } from "../../syntax/tests/declarations.js";
import { titleOf, type Declared, type TestFrameworks } from "../../syntax/tests/frameworks.js";

const MODIFIERS = String.raw`(\.(only|skip|todo|each|for|concurrent|sequential|serial|parallel|shuffle|fails|failing|fixme|skipIf|runIf|if|ignore)(\(\))?)*`;

const spec = (names: string): RegExp => new RegExp(String.raw`^(${names})(\(\))?${MODIFIERS}(?<=\))$`);

/** `(isMac ? it : it.skip)("adds", …)`. */
function chosenAtRunTime(_: SyntaxNode, chain: Chain | null): Declared | null {
  if (chain?.signature !== "?()" || !/^\([^]{1,200}\?[^]{1,60}\b(it|test|describe)\b/.test(chain.base!.text))
    return null;
  const [, title, ...rest] = operandsOf(chain);
  const kind = /\bdescribe\b/.test(chain.base!.text) ? "group" : "test";
  return { kind, name: titleOf(title), separator: " > ", body: rest.findLast(isLambda), skip: "conditional" };
}

/** Jest, Vitest, Mocha, Jasmine, node:test, AVA, tap, Bun, Deno, Playwright, Cypress, Chai and Testing Library. */
export const frameworks: TestFrameworks = {
  specs: {
    test: spec(String.raw`[xf]?it|x?test|x?specify|Deno\.test|QUnit\.test|t\.test`),
    group: spec(String.raw`[xf]?describe|x?context|suite|test\.describe`),
    focus: /^f(it|describe)\b|\.only\b/,
    skips: [
      ["todo", /\.todo\b/],
      ["always", /^x|\.(skip|fixme|ignore)\b/],
      ["conditional", /\.(skipIf|runIf|if)\b/],
      ["failing", /\.(fails|failing)\b/],
    ],
  },
  declare: chosenAtRunTime,
  check: new RegExp(
    [
      String.raw`^expect(\.(soft|poll|element))?\(\)\.`,
      String.raw`^((t|chai|sinon)\.)?assert(\.\w+)*\(\)`,
      String.raw`^(\w+\.)?(assert|expect)[A-Z]\w*\(\)`,
      String.raw`^(chai\.expect\(\)\.|(deep)?([sS]trict)?[eE]qual\(\)|ok\(\))`,
      String.raw`^t\.(is|not|ok|notOk|true|false|truthy|falsy|like|same|match|regex|snapshot|\w*[eE]quals?|throws\w*|rejects)\(\)`,
      String.raw`.\.should\b|.\.expect\(\)`,
    ].join("|"),
  ),
  // These look at what the test did, or at types: `expect("text").toHaveBeenWarned()`.
  stateCheck:
    /^expect\(\)\.(not\.)?toHaveBeen(Warned|Tipped)|^(expectTypeOf|assertType|expectType)\(\)|^(screen\.)?(get|find)(All)?By\w+\(\)$/,
  failure: /^((assert|expect|t|done)\.)?(fail|unreachable)\(\)$/,
  // `type Check = Expect<Equal<A, B>>` fails when the tests are type-checked.
  operands: (node) =>
    node.type === "generic_type" && /^(Expect|Assert)\w*$/.test(node.parts[0]!.text) ? [node] : null,
  skipCalls: [["always", /^((this|t|ctx|context|test)\.(skip|fixme)|pending)\(\)$/]],
  collects: (path) => /\.(test|spec)\.[cm]?[jt]sx?$/.test(path),
};
