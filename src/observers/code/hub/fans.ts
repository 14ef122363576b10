import type { Import } from "../../../model/facts.js";
import { folderOf, nameOf } from "../../../model/paths.js";
import { perProject, type CodeFile, type Project } from "../../../model/project.js";
import { ecosystemOf } from "../../../languages/imports.js";
import { whileImportsLast } from "../graph/batches.js";
import { EDGE_SIZE, edgeTable, KINDS } from "../graph/edges.js";

/** What an import can name, a file or else a whole package, and how many of those it is tied to. */
export interface Fan {
  /** The path of the file that stands for it. */
  path: string;
  /** The paths of a package's files; null for a file. */
  members: string[] | null;
  /** Ca: those that import it. */
  afferent: number;
  /** Ce: those whose code it uses. Types, re-exports and child modules are not counted. */
  efferent: number;
}

/** Most files have a tie or two, which would pull every percentile down to the floor. */
export const MIN_TIES = 5;

const CHILD = KINDS.indexOf("module");

export const usesCode = (kind: Import["kind"]): boolean => kind === "value" || kind === "lazy";

/** A package's main file is named for it, or holds its documentation. A version's folder is not its name. */
function packageFan(members: string[]): Fan {
  const named = (stem: string): string | undefined => members.find((path) => nameOf(path).startsWith(`${stem}.`));
  const path = named(nameOf(folderOf(members[0]!).replace(/\/v\d+$/, ""))) ?? named("doc") ?? members[0]!;
  return { path, members, afferent: 0, efferent: 0 };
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
    if (usesCode(KINDS[row[at + 1]!]!)) fan.efferent++;
  }
}

const isInPackage = ({ language }: CodeFile): boolean => ecosystemOf(language)?.importsWholePackages === true;

/** By node; undefined for one that is no unit of import in its language. */
function unitsOf(code: CodeFile[], packages: number[][]): (Fan | undefined)[] {
  const files = code.map((file): Fan | undefined =>
    isInPackage(file) ? undefined : { path: file.path, members: null, afferent: 0, efferent: 0 },
  );
  return files.concat(
    packages.map((members) =>
      isInPackage(code[members[0]!]!) ? packageFan(members.map((member) => code[member]!.path)) : undefined,
    ),
  );
}

/** By the path that stands for each. */
export const fansOf = perProject(async (project): Promise<Map<string, Fan>> => {
  const { rows, nodes } = await edgeTable(project);
  const fans = unitsOf(project.code, [...nodes.members.values()]);
  fans.forEach((fan, node) => {
    if (fan) tally(fan, rows[node] ?? mergedRow(nodes.members.get(node)!.map((file) => rows[file]!)), fans);
  });
  return new Map(fans.filter((fan) => fan !== undefined).map((fan) => [fan.path, fan]));
});

/** Those with `MIN_TIES` each way. */
export function wideFans(project: Project): Promise<Fan[]> {
  return whileImportsLast(project, "wide-fans", async () =>
    [...(await fansOf(project)).values()].filter(({ afferent, efferent }) => Math.min(afferent, efferent) >= MIN_TIES),
  );
}
