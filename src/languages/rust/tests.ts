import type { SyntaxNode } from "../../syntax/node.js";
import type { Chain } from "../../syntax/tests/chain.js";
import type { Declared, Dialect } from "../../syntax/tests/frameworks.js";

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

export const rust: Dialect = {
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
  inline: true,
};
