import { nameOf, folderOf } from "../../../model/paths.js";
import { perProject, type CodeFile } from "../../../model/project.js";
import { ecosystemOf } from "../../../syntax/resolve/index.js";
import { EDGE_SIZE, edgeTable, KINDS, type EdgeTable } from "./edges.js";

/** What an import can name, a file or else a whole package, and how many of those it is tied to. */
export interface Fan {
  /** The file that stands for it. */
  file: CodeFile;
  files: CodeFile[];
  isPackage: boolean;
  /** Ca: those that import it. */
  afferent: number;
  /** Ce: those whose code it uses. Types, re-exports and child modules are not counted. */
  efferent: number;
}

const CHILD = KINDS.indexOf("module");
const USES_CODE = KINDS.map((kind) => kind === "value" || kind === "lazy");

function leadOf(files: CodeFile[]): CodeFile {
  const folder = nameOf(folderOf(files[0]!.path));
  return files.find(({ path }) => nameOf(path).startsWith(`${folder}.`)) ?? files[0]!;
}

/** The edges of a package's files as one row, with the strongest to each target. */
function mergedRow(rows: number[][]): number[] {
  const kinds = new Map<number, number>();
  for (const row of rows)
    for (let at = 0; at < row.length; at += EDGE_SIZE)
      kinds.set(row[at]!, Math.min(row[at + 1]!, kinds.get(row[at]!) ?? CHILD));
  return [...kinds].flatMap(([target, kind]) => [target, kind, 0]);
}

function tally(fan: Fan, row: number[], fans: (Fan | undefined)[]): void {
  for (let at = 0; at < row.length; at += EDGE_SIZE) {
    // A wildcard import of a package does not say which of its files are used.
    const target = fans[row[at]!];
    if (!target || row[at + 1] === CHILD) continue;
    target.afferent++;
    if (USES_CODE[row[at + 1]!]) fan.efferent++;
  }
}

/** By node; undefined for one that is no unit of import in its language. */
function unitsOf(code: CodeFile[], { nodes }: EdgeTable): (Fan | undefined)[] {
  const isInPackage = ({ language }: CodeFile): boolean => ecosystemOf(language)?.importsWholePackages === true;
  const packages = [...nodes.members.values()].map((members): Fan | undefined => {
    const files = members.map((member) => code[member]!);
    return isInPackage(files[0]!)
      ? { file: leadOf(files), files, isPackage: true, afferent: 0, efferent: 0 }
      : undefined;
  });
  const files = code.map((file): Fan | undefined =>
    isInPackage(file) ? undefined : { file, files: [file], isPackage: false, afferent: 0, efferent: 0 },
  );
  return files.concat(packages);
}

export const fansOf = perProject(async (project): Promise<Fan[]> => {
  const table = await edgeTable(project);
  const { rows, nodes } = table;
  const fans = unitsOf(project.code, table);
  fans.forEach((fan, node) => {
    if (fan) tally(fan, rows[node] ?? mergedRow(nodes.members.get(node)!.map((file) => rows[file]!)), fans);
  });
  return fans.filter((fan) => fan !== undefined);
});
