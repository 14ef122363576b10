// npx tsx test/bench/graph.ts <clone>…
// Prints the resolution rates, and where there is a tsconfig.json checks the calls against TypeScript's compiler.
import ts from "typescript";
import { join, relative, resolve } from "node:path";
import { openRepository } from "../../src/inputs/git/repository.js";
import type { CodeFile, Project } from "../../src/model/project.js";
import { WORKTREE } from "../../src/model/scan.js";
import { callGraph, type CallGraph } from "../../src/observers/code/graph/calls.js";
import { importGraph, rateText } from "../../src/observers/code/graph/imports.js";
import { wideFans } from "../../src/observers/code/hub/fans.js";
import { loadProject } from "../../src/scan/project.js";
import { withSession } from "../../src/scan/session.js";

const lineAt = (node: ts.Node, position: number) =>
  node.getSourceFile().getLineAndCharacterOfPosition(position).line + 1;

/** Each call's line, and what the compiler says it calls. */
function compilerCalls(checker: ts.TypeChecker, source: ts.SourceFile) {
  const calls: { line: number; targets: any[] }[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      const name = (node.expression as any).name ?? node.expression;
      const symbol = checker.getSymbolAtLocation(name);
      const meant = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      calls.push({ line: lineAt(name, name.getStart()), targets: meant?.declarations ?? [] });
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return calls;
}

function ownCalls(graph: CallGraph, file: CodeFile) {
  const edges = new Set(file.facts().functions.flatMap(({ key }) => graph.calleesOf(file.path, key)));
  return [...edges].flatMap(({ callee, lines }) => lines.map((line) => ({ line, callee })));
}

function checkCalls(project: Project, graph: CallGraph) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const config = ts.getParsedCommandLineOfConfigFile(join(project.root, "tsconfig.json"), {}, host)!;
  const files = project.code.filter(({ language }) => language === "typescript");
  const program = ts.createProgram(
    files.map(({ path }) => join(project.root, path)),
    { ...config.options, types: [] },
  );
  const pathOf = (node: ts.Node) => relative(project.root, node.getSourceFile().fileName);
  const runs = (node: any) =>
    project.codeFile(pathOf(node)) &&
    (node.body ?? node.initializer?.body ?? node.members?.some(ts.isConstructorDeclaration));
  const tally = { resolved: 0, confirmed: 0, byCompiler: 0 };
  for (const file of files) {
    const theirs = compilerCalls(program.getTypeChecker(), program.getSourceFile(join(project.root, file.path))!);
    tally.byCompiler += theirs.filter(({ targets }) => targets.some(runs)).length;
    for (const { line, callee } of ownCalls(graph, file)) {
      const holds = (node: ts.Node) =>
        pathOf(node) === callee.file &&
        lineAt(node, node.getStart()) <= callee.unit.line &&
        callee.unit.line <= lineAt(node, node.end);
      tally.resolved++;
      tally.confirmed += Number(theirs.some((call) => call.line === line && call.targets.some(holds)));
    }
  }
  return tally;
}

for (const clone of process.argv.slice(2)) {
  await withSession(openRepository(resolve(clone)), {}, async (session) => {
    const project = await loadProject(session, WORKTREE);
    const calls = await callGraph(project);
    const ties = (await wideFans(project)).map(({ afferent, efferent }) => Math.min(afferent, efferent));
    console.log(`${clone} at ${project.head?.slice(0, 10)}`);
    console.log(`  ${rateText((await importGraph(project)).rate, "imports")}, ${rateText(calls.rate(), "calls")}`);
    console.log(`  hub scores: ${ties.sort((a, b) => a - b).join(" ")}`);
    if (project.file("tsconfig.json")) console.log("  TypeScript calls:", checkCalls(project, calls));
  });
}
