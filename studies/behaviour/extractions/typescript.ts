// Has TypeScript's language service extract seeded runs of statements from real files, and writes the pairs as JSON lines.
// Usage: npx tsx studies/behaviour/extractions/typescript.ts <output> <pairs a repository> <clone>…
import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import ts from "typescript";
import { Random } from "../../../test/behaviour/generated/programs.js";

const [output, count, ...clones] = process.argv.slice(2);
if (clones.length === 0) throw new Error("give the output file, a count and the clones");
const random = new Random(15);
const MAX_BYTES = 60_000;

const decides = (node: ts.Node): boolean =>
  ts.isIfStatement(node) ||
  ts.isSwitchStatement(node) ||
  ts.isIterationStatement(node, false) ||
  !!node.forEachChild(decides);

/** Runs of up to four statements inside functions, each with a branch or a loop. */
function runsIn(file: ts.SourceFile): ts.TextRange[] {
  const runs: ts.TextRange[] = [];
  const visit = (node: ts.Node): void => {
    const statements = ts.isBlock(node) ? node.statements : [];
    for (const [at, first] of statements.entries()) {
      const run = statements.slice(at, at + 1 + random.below(4));
      if (run.some(decides)) runs.push({ pos: first.getStart(file), end: run.at(-1)!.end });
    }
    node.forEachChild(visit);
  };
  visit(file);
  return runs;
}

function extracted(path: string, text: string): string | undefined {
  const service = ts.createLanguageService({
    getScriptFileNames: () => [path],
    getScriptVersion: () => "1",
    getScriptSnapshot: (name) => (name === path ? ts.ScriptSnapshot.fromString(text) : undefined),
    getCurrentDirectory: () => "/",
    getCompilationSettings: () => ({
      noLib: true,
      noResolve: true,
      allowJs: true,
      target: ts.ScriptTarget.ESNext,
      jsx: ts.JsxEmit.Preserve,
    }),
    getDefaultLibFileName: () => "none.d.ts",
    fileExists: (name) => name === path,
    readFile: () => undefined,
  });
  const range = random.of([undefined, ...runsIn(service.getProgram()!.getSourceFile(path)!)]);
  if (!range) return undefined;
  const actions = service
    .getApplicableRefactors(path, range, {}, "invoked", "refactor.extract.function")
    .flatMap((refactor) => refactor.actions)
    .filter(({ name, notApplicableReason }) => name.startsWith("function_scope") && !notApplicableReason);
  // The outermost scopes are where people put helpers.
  const action = random.of([actions.at(-1), actions.at(-1), actions.at(-2) ?? actions.at(-1)]);
  const edits =
    action &&
    service.getEditsForRefactor(path, ts.getDefaultFormatCodeSettings("\n"), range, "Extract Symbol", action.name, {});
  const changes = edits?.edits[0]?.textChanges.toSorted((a, b) => b.span.start - a.span.start);
  return changes?.reduce(
    (all, { span, newText }) => all.slice(0, span.start) + newText + all.slice(span.start + span.length),
    text,
  );
}

writeFileSync(output, "");
for (const clone of clones) {
  const paths = execFileSync("git", ["-C", clone, "ls-files"], { encoding: "utf8", maxBuffer: 2 ** 28 })
    .split("\n")
    .filter(
      (path) =>
        /\.(tsx?|[cm]?js)$/.test(path) &&
        !/test|spec|fixture|playground|\.d\.ts|\.min\./.test(path) &&
        existsSync(join(clone, path)),
    );
  for (let made = 0, tries = 0; made < Number(count) && tries < Number(count) * 50; tries++) {
    const path = random.of(paths);
    const before = readFileSync(join(clone, path), "utf8");
    let after: string | undefined;
    try {
      after = before.length < MAX_BYTES ? extracted(`/${basename(path)}`, before) : undefined;
    } catch {
      // The service gives up on some ranges by throwing.
    }
    if (after === undefined) continue;
    appendFileSync(output, `${JSON.stringify({ repository: basename(clone), path, before, after })}\n`);
    made++;
  }
}
