import type { TestFrameworks } from "../../syntax/tests/frameworks.js";

/** PHPUnit, Pest and Mockery. */
export const frameworks: TestFrameworks = {
  functions: {
    name: /^test/,
    mark: /^[\w\\]*\bTest$|^\/.*@test\b/s,
    skips: [["conditional", /^Requires\w+|^\/.*@requires\b/s]],
  },
  specs: {
    test: /^(it|test)\(\)(\.\w+\(\))*$/,
    group: /^describe\(\)/,
    focus: /\.only\(/,
    skips: [
      ["todo", /\.todo\(/],
      ["always", /\.skip\(/],
      ["conditional", /\.(skip|only)[A-Z]/],
    ],
  },
  check: /^expect\(\)\.|^((this|self|static|Assert)\.)?assert\w*\(\)$/,
  stateCheck:
    /^(this|self|static)\.expect(?!NotToPerform)\w+\(\)|\.(expects|shouldReceive|shouldHaveReceived)\(\)|^(?!this\.a|self\.a|static\.a|Assert\.).+\.assert\w+\(\)/,
  failure: /^(this|self|static)\.fail\(\)$/,
  skipCalls: [
    ["always", /^(this|self|static)\.markTestSkipped\(\)$/],
    ["todo", /^(this|self|static)\.markTestIncomplete\(\)$/],
  ],
};
