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

/** `roundtrip_test!(empty, "")` among a file's items: the macro writes the test and its checks. */
function declaredByMacro(node: SyntaxNode, chain: Chain | null): Declared | null {
  if (!chain || !/test\w*!$/.test(chain.signature) || node.closest(({ type }) => type === "block")) return null;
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

/** By an attribute above it. */
function isHidden({ file, lexemes }: WrittenTest): boolean {
  const all = file.outline.lexemes;
  const keyword = lexemes.find(({ text }) => text === "fn");
  const end = keyword ? all.indexOf(keyword) : 0;
  const above = all.slice(Math.max(0, end - 100), end).map(({ text }) => text);
  const attributes = above.slice(above.findLastIndex((text) => /^[{};]$/.test(text)) + 1).join("");
  return /should_panic|cfg\((any\(\)|false)\)/.test(attributes);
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
