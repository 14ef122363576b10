import { ecosystemOf, packageOf } from "../../../languages/imports.js";
import { append, groupBy, obtain, sum } from "../../../model/collections.js";
import type { Call, FunctionFacts } from "../../../model/facts.js";
import { perProject, type CodeFile, type Project } from "../../../model/project.js";
import { CallResolver, type FunctionRef } from "./callees.js";
import type { ResolutionRate } from "./edges.js";
import { importGraph, type ImportGraph } from "./imports.js";
import { productionResolver } from "./resolver.js";
import { roleOf, type FunctionRole } from "./roles.js";
import { Symbols } from "./symbols.js";

export type { FunctionRef, FunctionRole };

/** The calls from one function to another. */
export interface CallEdge {
  caller: FunctionRef;
  callee: FunctionRef;
  /** In the caller's file, one for each call. */
  lines: number[];
}

/** A call that leads nowhere that heal can tell. */
export interface LooseCall extends Call {
  caller: FunctionRef;
}

/** The resolved calls that one file makes. */
interface FileCalls {
  byCaller: Map<string, CallEdge[]>;
  byCallee: Map<string, CallEdge[]>;
  unresolved: LooseCall[];
}

const idOf = (file: string, key: string): string => `${file}\0${key}`;

/**
 * The confidently resolved calls between production functions, each named by its file and key. A question reads only
 * the files that can bear on it, but that is still too many for the hook.
 */
export class CallGraph {
  private readonly calls = new Map<string, FileCalls>();
  private readonly audiences = new Map<string, string[]>();

  constructor(
    private readonly project: Project,
    private readonly imports: ImportGraph,
    private readonly symbols: Symbols,
  ) {}

  /** A function does not count as its own caller. */
  callersOf(file: string, key: string): CallEdge[] {
    return this.audienceOf(file)
      .flatMap((path) => this.callsIn(path).byCallee.get(idOf(file, key)) ?? [])
      .filter(({ caller, callee }) => caller.unit !== callee.unit);
  }

  /** With the calls of its anonymous callbacks. */
  calleesOf(file: string, key: string): CallEdge[] {
    return this.callsIn(file).byCaller.get(key) ?? [];
  }

  roleOf(file: string, unit: FunctionFacts): FunctionRole {
    const callees = new Set(this.calleesOf(file, unit.key).map(({ callee }) => callee.unit));
    return roleOf(unit, callees.size, () => this.callersOf(file, unit.key).length > 0);
  }

  /** The files whose calls can resolve to a file's functions. */
  audienceOf(file: string): string[] {
    const code = this.project.codeFile(file);
    if (!code) return [];
    const ecosystem = ecosystemOf(code.language);
    if (ecosystem?.reachesBy)
      return obtain(this.audiences, `/${ecosystem.name}`, () => this.symbols.filesInEcosystem(code.language));
    return obtain(this.audiences, file, () => this.transitiveImporters(file));
  }

  /** Over the calls in some files whose name is that of a function in those files. By default it reads every file. */
  rate(paths = this.project.code.map(({ path }) => path)): ResolutionRate {
    const known = new Set(paths.flatMap((path) => this.symbols.namesOf(path)!.facts.functions.map(({ name }) => name)));
    const files = paths.map((path) => this.callsIn(path));
    const resolved = sum(
      files.flatMap(({ byCallee }) => [...byCallee.values()].flat().map(({ lines }) => lines.length)),
    );
    const missed = sum(files.map(({ unresolved }) => unresolved.filter(({ name }) => known.has(name)).length));
    return { resolved, total: resolved + missed };
  }

  unresolvedCalls(paths: readonly string[], name: string): LooseCall[] {
    return paths.flatMap((path) => this.callsIn(path).unresolved.filter((call) => call.name === name));
  }

  private transitiveImporters(file: string): string[] {
    const reached = new Set([file]);
    const packages = new Set<string>();
    for (const path of reached) {
      const names = this.symbols.namesOf(path)!;
      if (path === file || names.passesNamesOn)
        for (const next of this.neighbours(names.file, packages)) reached.add(next);
    }
    return [...reached].sort();
  }

  /** A file's importers, and the files of its package unless that is among those seen. */
  private neighbours(file: CodeFile, seen: Set<string>): string[] {
    const id = packageOf(file) ?? file.path;
    const mates = seen.has(id) ? [] : this.imports.filesOf(id);
    seen.add(id);
    return [...this.imports.importersOf(file.path).map(({ from }) => from), ...mates];
  }

  private callsIn(file: string): FileCalls {
    return obtain(this.calls, file, () => {
      const calls: FileCalls = { byCaller: new Map(), byCallee: new Map(), unresolved: [] };
      const names = this.symbols.namesOf(file);
      if (!names) return calls;
      const resolver = new CallResolver(names, this.symbols);
      for (const unit of names.facts.functions.filter(({ test }) => !test))
        addCalls(calls, resolver, file, names.enclosing(unit));
      return calls;
    });
  }
}

function addCalls(calls: FileCalls, resolver: CallResolver, file: string, scopes: FunctionFacts[]): void {
  const unit = scopes[0]!;
  const named = scopes.findIndex(({ kind }) => kind !== "callback");
  const authors = named < 0 ? scopes : scopes.slice(0, named + 1);
  const resolved = unit.calls.map((call) => ({ ...call, callee: resolver.calleeOf(unit, call) }));
  for (const { callee, ...call } of resolved) if (!callee) calls.unresolved.push({ ...call, caller: { file, unit } });
  const found = resolved.filter(({ callee }) => callee);
  for (const [id, sites] of groupBy(found, ({ callee }) => idOf(callee!.file, callee!.unit.key))) {
    const edge = { caller: { file, unit }, callee: sites[0]!.callee!, lines: sites.map(({ line }) => line) };
    append(calls.byCallee, id, edge);
    for (const { key } of authors) append(calls.byCaller, key, edge);
  }
}

export const callGraph = perProject(async (project) => {
  const imports = await importGraph(project);
  return new CallGraph(project, imports, new Symbols(project, imports, await productionResolver(project)));
});
