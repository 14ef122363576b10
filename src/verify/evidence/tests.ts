import { testFacts } from "../../languages/tests.js";
import type { Project } from "../../model/project.js";
import type { TestCase } from "../../model/tests.js";
import { isCode, lexemesOn, type Code, type FileVersion, type Lexeme, type Sides } from "../../model/versions.js";
import { Pairing } from "./pairing.js";

/** One version of one test. */
export interface Test extends TestCase {
  file: Code;
  lexemes: Lexeme[];
}

/** A test runner finds tests by their path, so those in a file that was renamed out of its sight do not count. */
const holdsTests = ({ role, outline }: Code): boolean =>
  role === "test" || (role === "production" && outline.facts.functions.some(({ test }) => test));

async function testsIn(project: Project, sources: readonly FileVersion[]): Promise<Test[]> {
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
export async function testLineage(
  projects: Sides<Project>,
  sources: Sides<FileVersion[]>,
  renames: ReadonlyMap<string, string>,
): Promise<Pairing<Test>> {
  const home = ({ file }: Test): string => renames.get(file.path) ?? file.path;
  return new Pairing(await testsIn(projects.before, sources.before), await testsIn(projects.after, sources.after))
    .by((test) => `${home(test)}\0${test.name}\0${test.checks.join()}`)
    .by((test) => (test.checks.length > 0 ? `${test.name}\0${test.checks.join()}` : null))
    .by((test) => `${home(test)}\0${test.name}`)
    .by((test) => test.checks.join() || null)
    .by((test) => test.name)
    .byLikeness(() => true);
}

export const runs = ({ skipped }: Test): boolean => skipped === null || skipped === "conditional";

export const titleOfTest = ({ name, file, line }: Test): string => `"${name}" (${file.path}:${line})`;

const textOf = ({ lexemes }: Test): string => lexemes.map(({ text }) => text).join(" ");

/** The tests that are new, or whose code changed. */
export function touchedTests({ after, previous }: Pairing<Test>): Test[] {
  return after.filter((test) => !previous.has(test) || textOf(previous.get(test)!) !== textOf(test));
}
