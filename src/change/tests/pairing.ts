import { testFacts } from "../../languages/tests.js";
import { phrasesOf } from "../../model/bags.js";
import type { Change } from "../../model/change.js";
import { Pairing } from "../../model/pairing.js";
import type { Project } from "../../model/project.js";
import {
  isCode,
  lexemesOn,
  textsOf,
  type Code,
  type FileVersion,
  type Sides,
  type TestVersion,
} from "../../model/versions.js";

/** A test runner finds tests by their path, so those in a file that was renamed out of its sight do not count. */
const holdsTests = ({ role, outline }: Code): boolean =>
  role === "test" || (role === "production" && outline.facts.functions.some(({ test }) => test));

async function testsIn(project: Project, sources: readonly FileVersion[]): Promise<TestVersion[]> {
  const files = sources.filter(isCode).filter(holdsTests);
  const facts = await project.derive(
    files.map(({ path }) => project.file(path)!),
    testFacts,
  );
  return files.flatMap((file) =>
    (facts.get(file.path)?.tests ?? []).map((test) => ({
      ...test,
      file,
      lexemes: lexemesOn(file, test.line, test.endLine),
    })),
  );
}

/** Which test of the changed files became which. */
export async function pairTests(
  { before, after, newPath }: Change,
  sources: Sides<FileVersion[]>,
): Promise<Pairing<TestVersion>> {
  const name = (test: TestVersion): string => `${newPath(test.file.path)}\0${test.name}`;
  return new Pairing(await testsIn(before.project, sources.before), await testsIn(after.project, sources.after))
    .by((test) => `${name(test)}\0${test.checks.join()}`)
    .by((test) => (test.checks.length > 0 ? `${test.name}\0${test.checks.join()}` : null))
    .by(name)
    .by((test) => test.checks.join() || null)
    .by((test) => test.name)
    .byLikeness(({ lexemes }) => phrasesOf(textsOf(lexemes), 3));
}
