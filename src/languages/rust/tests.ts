import type { WrittenTest } from "../../model/linking.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { LanguageTable } from "../../syntax/table.js";
import type { Chain } from "../../syntax/tests/chain.js";
import type { Declared, TestFrameworks } from "../../syntax/tests/frameworks.js";

const CHECKING_MACRO = /assert|^eq|^(check|expect|verify)(_|$)/;

/** A macro's arguments stay a row of tokens, in which a check can still be seen. */
function nestedMacro(node: SyntaxNode): SyntaxNode[] | null {
  const name = node.type === "token_tree" && node.previous?.is("!") ? node.previous.previous : undefined;
  return name && node.parent!.type === "token_tree" && CHECKING_MACRO.test(name.text) ? [node] : null;
}

/** `run().unwrap();` says that it succeeds. Where the value is used, unwrapping is only a step. */
function operands(node: SyntaxNode, chain: Chain | null): SyntaxNode[] | null {
  if (!chain) return nestedMacro(node);
  const isStatement = node.parent!.type === "expression_statement";
  return isStatement && /\.(unwrap|expect)\(\)$/.test(chain.signature) ? [node] : null;
}

/** By its name, or by its definition in the same file. */
function writesTest({ source }: SyntaxNode, { signature }: Chain): boolean {
  if (!/^[\w.]+!$/.test(signature)) return false;
  if (/test\w*!$/.test(signature)) return true;
  const start = source.indexOf(`macro_rules! ${signature.slice(0, -1)} `);
  return (
    start >= 0 &&
    source
      .slice(start, start + 600)
      .split("macro_rules!")[1]!
      .includes("#[test]")
  );
}

/** `roundtrip_test!(empty, "")` among a file's items: the macro writes the test and its checks. */
function declaredByMacro(node: SyntaxNode, chain: Chain | null): Declared | null {
  if (!chain || !writesTest(node, chain) || node.closest(({ type }) => type === "block")) return null;
  const body = node.find("token_tree");
  const name = body?.children[1];
  if (name?.type !== "identifier" || !name.next?.is(",")) return null;
  return { kind: "test", name: name.text, separator: ".", body, skip: null, checks: [node] };
}

/** The test items of a production file, or all of a file whose tests stand at its top level. */
function testCodeOf(root: SyntaxNode, table: LanguageTable): SyntaxNode[] {
  const items = root.collect((node) => node.named && node.type !== "attribute_item" && table.isTest!(node));
  const isTestFile = items.some((item) => item.parent === root && item.type === "function_item");
  const hasTestMacros = items.length === 0 && /^\w*test\w*!\(/m.test(root.source);
  return (isTestFile && !/^#\[cfg\(test\)\]/m.test(root.source)) || hasTestMacros ? [root] : items;
}

const NEVER = String.raw`cfg\([^\]]*(any\(\)|false|FALSE|never|skip|ignore|disable|flak|broken|slow|legacy)`;

/** By an attribute above it, or above its module. */
function isHidden({ file, lexemes }: WrittenTest): boolean {
  const all = file.outline.lexemes;
  const keyword = lexemes.find(({ text }) => text === "fn");
  const end = keyword ? all.indexOf(keyword) : 0;
  const above = all.slice(Math.max(0, end - 100), end).map(({ text }) => text);
  const attributes = above.slice(above.findLastIndex((text) => /^[{};]$/.test(text)) + 1).join("");
  const head = file.text.split("\n", keyword?.line).join("\n");
  return (
    new RegExp(`should_panic|${NEVER}`).test(attributes) ||
    new RegExp(String.raw`${NEVER}.*\]\s*(#.*\s*)?mod \w+ \{`).test(head)
  );
}

export const frameworks: TestFrameworks = {
  functions: {
    mark: /^(\w+::)*(\w+_)?(test|rstest|test_case|quickcheck|proptest)(\(|$)/,
    checkMark: /^(should_panic|quickcheck)|^test_case\(.*=>/,
    skips: [
      ["always", /^ignore\b/],
      ["conditional", /^cfg_attr\(.*,ignore\b/],
    ],
  },
  declare: declaredByMacro,
  check: /(^|\.)(\w*assert\w*|eq\w*|(check|expect|verify)(_\w+)?)!$|^(\w+\.)*assert_\w+\(\)/,
  stateCheck: /\.(unwrap_err|expect_err|assert\w*)\(\)|\(\)\.check_\w+\(\)/,
  failure: /^(panic|unreachable)!$/,
  operands,
  skipCalls: [],
  inline: testCodeOf,
  isHidden,
};
