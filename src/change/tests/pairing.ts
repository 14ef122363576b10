import { phrasesOf } from "../../model/bags.js";
import type { Change } from "../../model/change.js";
import { groupBy } from "../../model/collections.js";
import { Pairing } from "../../model/pairing.js";
import { isCode, textsOf, type Code, type FileVersion, type Sides, type TestVersion } from "../../model/versions.js";

/** A test runner finds tests by their path, so those in a file that was renamed out of its sight do not count. */
const holdsTests = ({ role, outline }: Code): boolean =>
  role === "test" || (role === "production" && outline.facts.functions.some(({ test }) => test));

function testsIn(file: Code): TestVersion[] {
  const lines = groupBy(file.outline.lexemes, ({ line }) => line);
  return file.outline.tests.map((test) => ({
    ...test,
    file,
    lexemes: Array.from({ length: test.endLine - test.line + 1 }, (_, at) => lines.get(test.line + at) ?? []).flat(),
  }));
}

/** Which test of the changed files became which. */
export function pairTests({ newPath }: Change, sources: Sides<FileVersion[]>): Pairing<TestVersion> {
  const testsOf = (side: FileVersion[]): TestVersion[] => side.filter(isCode).filter(holdsTests).flatMap(testsIn);
  const name = (test: TestVersion): string => `${newPath(test.file.path)}\0${test.name}`;
  return new Pairing(testsOf(sources.before), testsOf(sources.after))
    .by((test) => `${name(test)}\0${test.checks.join()}`)
    .by((test) => (test.checks.length > 0 ? `${test.name}\0${test.checks.join()}` : null))
    .by(name)
    .by((test) => test.checks.join() || null)
    .by((test) => test.name)
    .byLikeness(({ lexemes }) => phrasesOf(textsOf(lexemes), 3));
}
