import type { TestFrameworks } from "../../syntax/tests/frameworks.js";

/** RSpec, Minitest and test-unit. */
export const frameworks: TestFrameworks = {
  functions: { name: /^test_/, skips: [] },
  specs: {
    test: /^([xf]?(it|specify|example|scenario)|its|test)\(\)$/,
    group: /^(RSpec\.)?([xf]?(describe|context|feature)|shared_examples(_for)?)\(\)$/,
    focus: /^f(?!eature)/,
    skips: [["always", /^(RSpec\.)?x/]],
  },
  check: /^expect\(\)\.|^(assert|refute)\w*\(\)|.\.(should(_not)?|must_\w+|wont_\w+)\(\)/,
  stateCheck: /^(is_expected\.|should(_not)?\(\))|\.verify\(\)$/,
  failure: /^flunk\(\)$/,
  skipCalls: [
    ["always", /^(skip|omit)\(\)$/],
    ["failing", /^pending\(\)$/],
  ],
};
