import { packageOf } from "../../../languages/imports.js";
import { append, once } from "../../../model/collections.js";
import type { Import } from "../../../model/facts.js";
import type { FileEdit, Section } from "../../../model/observer.js";
import { perProject, type CodeFile, type Project } from "../../../model/project.js";
import { grouped, percent } from "../../../model/words.js";
import { EDGE_SIZE, edgeTable, isRuntime, KINDS, rowsOf, type EdgeTable, type ResolutionRate } from "./edges.js";
import { wholeTreeResolver } from "./resolver.js";

/** One file's dependence on a production file. */
export interface ImportEdge {
  from: string;
  to: string;
  /** In `from`. */
  line: number;
  kind: Import["kind"];
  /** Whether loading `from` loads `to`. Type-only and lazy imports do not. */
  runtime: boolean;
  /** The import names a whole package, of which `to` is one file. It may use nothing of that file. */
  viaPackage: boolean;
}

/** The confidently resolved imports between production files. */
export class ImportGraph {
  /** Each node's importers, as the importer's number and the edge's place in its row. */
  private readonly incoming = once(() => {
    const incoming = new Map<number, [file: number, at: number][]>();
    this.table.rows.forEach((row, file) => {
      for (let at = 0; at < row.length; at += EDGE_SIZE) append(incoming, row[at]!, [file, at]);
    });
    return incoming;
  });

  constructor(
    private readonly project: Project,
    private readonly table: EdgeTable,
  ) {}

  get rate(): ResolutionRate {
    return { resolved: this.table.resolved, total: this.table.total };
  }

  importsOf(path: string): ImportEdge[] {
    return this.edgesIn(path, this.table.rows[this.numberOf(path)] ?? []);
  }

  importersOf(path: string): ImportEdge[] {
    const file = this.numberOf(path);
    const edges = [file, this.table.nodes.packages[file] ?? -1].flatMap((node) => this.incoming().get(node) ?? []);
    return edges.map(([from, at]) => this.edge(this.pathOf(from), file, this.table.rows[from]!, at));
  }

  /** The production files that a file of any role sees without importing them: the others of its package. */
  packageMates(file: CodeFile): string[] {
    return this.filesOf(packageOf(file) ?? file.path).filter((mate) => mate !== file.path);
  }

  /** The production files that a path or a package's id stands for. */
  filesOf(target: string): string[] {
    const node = this.table.nodes.numbers.get(target);
    return node === undefined ? [] : this.filesAt(node).map((file) => this.pathOf(file));
  }

  /** Whether either file imports the other, or both are in one package and need not. */
  areLinked(a: string, b: string): boolean {
    const { rows, nodes } = this.table;
    const [first, second] = [this.numberOf(a), this.numberOf(b)];
    const imports = (from: number, to: number): boolean =>
      (rows[from] ?? []).some((node, at) => at % EDGE_SIZE === 0 && (node === to || node === nodes.packages[to]));
    const together = nodes.packages[first] !== undefined && nodes.packages[first] === nodes.packages[second];
    return together || imports(first, second) || imports(second, first);
  }

  /** The production files that a file of any role, such as a test, imports. */
  async resolve(file: CodeFile): Promise<ImportEdge[]> {
    const { rows } = rowsOf([file], await wholeTreeResolver(this.project), this.table.nodes);
    return this.edgesIn(file.path, rows[0]!);
  }

  private numberOf(path: string): number {
    return this.table.nodes.numbers.get(path) ?? -1;
  }

  private pathOf(file: number): string {
    return this.project.code[file]!.path;
  }

  private filesAt(node: number): number[] {
    return this.table.nodes.members.get(node) ?? [node];
  }

  private edgesIn(from: string, row: number[]): ImportEdge[] {
    return row.flatMap((node, at) =>
      at % EDGE_SIZE === 0 ? this.filesAt(node).map((file) => this.edge(from, file, row, at)) : [],
    );
  }

  private edge(from: string, to: number, row: number[], at: number): ImportEdge {
    const kind = KINDS[row[at + 1]!]!;
    const runtime = isRuntime(row[at + 1]!);
    return { from, to: this.pathOf(to), line: row[at + 2]!, kind, runtime, viaPackage: row[at] !== to };
  }
}

export const importGraph = perProject(async (project) => new ImportGraph(project, await edgeTable(project)));

export function rateText({ resolved, total }: ResolutionRate, subject: string): string {
  if (total === 0) return `no ${subject}`;
  return `${grouped(resolved)} of ${grouped(total)} ${subject} (${percent(Math.floor((100 * resolved) / total) / 100)})`;
}

export function importRateSection(rate: ResolutionRate): Section {
  return { title: "Resolved", rows: [{ text: rateText(rate, "imports within the repository") }] };
}

const linksOf = (file: CodeFile): string =>
  JSON.stringify([file.digest.namespace, file.imports().map(({ specifier, kind, names }) => [specifier, kind, names])]);

/** Whether an edit can have changed the edges from its file, or the package that others import it with. */
export const relinks = ({ before, after }: FileEdit): boolean => linksOf(before) !== linksOf(after);
