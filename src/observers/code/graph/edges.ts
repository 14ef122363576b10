import { append } from "../../../model/collections.js";
import type { Import } from "../../../model/facts.js";
import { perProject, type CodeFile, type Project } from "../../../model/project.js";
import { packageOf, resolvesImports, type Link, type Resolver } from "../../../languages/imports.js";
import { batchesOf } from "./batches.js";
import { productionResolver } from "./resolver.js";

/** Strongest first. Of several imports of one target, the edge is the strongest. */
export const KINDS: readonly Import["kind"][] = ["value", "reexport", "lazy", "type", "module"];

/** Numbers for each edge: the target's node, the kind's place in `KINDS`, and the line. */
export const EDGE_SIZE = 3;

/** Whether an edge of this kind loads its target with the file. */
export const isRuntime = (kind: number): boolean => kind < 2;

export function runtimeTargets(row: readonly number[]): number[] {
  const targets: number[] = [];
  for (let at = 0; at < row.length; at += EDGE_SIZE) if (isRuntime(row[at + 1]!)) targets.push(row[at]!);
  return targets;
}

/** Of the imports or calls that should lead to this repository's code, how many were followed there. */
export interface ResolutionRate {
  resolved: number;
  total: number;
}

/** The import graph as numbers. Its nodes are `project.code` in order, and then the packages. */
export interface EdgeTable extends ResolutionRate {
  nodes: Nodes;
  /** For each file, its edges one after another. */
  rows: number[][];
}

export interface Nodes {
  /** By path or package id. */
  numbers: Map<string, number>;
  /** The files of each package, by its node. */
  members: Map<number, number[]>;
  /** The node of each file's package, if it has one. */
  packages: (number | undefined)[];
}

function nodesOf({ code }: Project): Nodes {
  const numbers = new Map<string, number>();
  const members = new Map<number, number[]>();
  code.forEach(({ path }, at) => numbers.set(path, at));
  const packages = code.map((file, at) => {
    const id = packageOf(file);
    if (id === undefined) return undefined;
    if (!numbers.has(id)) numbers.set(id, numbers.size);
    append(members, numbers.get(id)!, at);
    return numbers.get(id);
  });
  return { numbers, members, packages };
}

type Rows = Omit<EdgeTable, "nodes">;

function addEdge(edges: Map<number, number[]>, node: number, kind: Import["kind"], line: number): void {
  const rank = KINDS.indexOf(kind);
  if (rank < (edges.get(node)?.[1] ?? KINDS.length)) edges.set(node, [node, rank, line]);
}

function addRow(batch: Rows, file: CodeFile, resolve: Resolver, { numbers }: Nodes): void {
  const edges = new Map<number, number[]>();
  const addLink = ({ kind, line }: Import, { target, deferred }: Link): void => {
    const node = numbers.get(target);
    if (node !== undefined && target !== file.path)
      addEdge(edges, node, deferred && kind === "value" ? "lazy" : kind, line);
  };
  for (const imported of resolvesImports(file.language) ? file.imports() : []) {
    const links = resolve(file, imported);
    batch.total += Number(links?.length !== 0);
    batch.resolved += Number(Boolean(links?.length));
    for (const link of links ?? []) addLink(imported, link);
  }
  batch.rows.push([...edges.values()].flat());
}

export function rowsOf(files: readonly CodeFile[], resolve: Resolver, nodes: Nodes): Rows {
  const batch: Rows = { rows: [], resolved: 0, total: 0 };
  for (const file of files) addRow(batch, file, resolve, nodes);
  return batch;
}

export const edgeTable = perProject(async (project): Promise<EdgeTable> => {
  const nodes = nodesOf(project);
  const memo = project.memo<Rows>("import-edges");
  const table: EdgeTable = { nodes, rows: [], resolved: 0, total: 0 };
  for (const { key, files } of await batchesOf(project)) {
    const { rows, resolved, total } = await memo.getAsync(key, async () =>
      rowsOf(files, await productionResolver(project), nodes),
    );
    table.rows.push(...rows);
    table.resolved += resolved;
    table.total += total;
  }
  return table;
});
