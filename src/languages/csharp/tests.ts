import type { TestFrameworks } from "../../syntax/tests/frameworks.js";

/** xUnit, NUnit, MSTest, FluentAssertions, Shouldly, Moq and NSubstitute. */
export const frameworks: TestFrameworks = {
  functions: {
    mark: /^(\w+\.)*(\w*Fact|\w*Theory|Test|TestCase(Source)?|(Data)?TestMethod)(Attribute)?(\(|$)/,
    checkMark: /^ExpectedException\(|ExpectedResult=/,
    skips: [
      ["conditional", /^\w+\(.*Skip(When|Unless)=|^(Platform|Explicit|Conditional\w+)\b/],
      ["always", /^Ignore\b|^\w*(Fact|Theory)\(.*Skip=/],
    ],
  },
  check: /^(\w+\.)*\w*Assert\w*\.(?!Ignore|Inconclusive|Pass|Skip)|.\.Should\w*\(\)|^Should\.|^Assert\w+\(\)/,
  stateCheck: /\.(Verify\w*|Received|DidNotReceive)\(\)|^Verify\(\)/,
  failure: /^Assert\.Fail\(\)$/,
  skipCalls: [
    ["always", /^Assert\.(Ignore|Inconclusive|Skip)\(\)$/],
    ["conditional", /^(Skip\.If(Not)?|Assume\.That|Assert\.Skip(When|Unless))\(\)$/],
  ],
};
