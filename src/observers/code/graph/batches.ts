import { stampOf } from "../../../inputs/stamp.js";
import { perProject, type CodeFile, type Project } from "../../../model/project.js";
import { resolutionKey } from "./resolver.js";

/** Files whose edges are remembered together: an entry for each file would cost more to look up than it saves. */
export interface Batch {
  files: CodeFile[];
  /** Names their imports and all that those are resolved against. An edit below the imports leaves it as it is. */
  key: string;
}

const USUAL_FILES = 8;
const MOST_FILES = 24;

/** The paths say where a batch ends, so that a new file does not shift every batch after it. */
function cut(code: readonly CodeFile[]): CodeFile[][] {
  const groups: CodeFile[][] = [];
  let start = 0;
  code.forEach(({ path }, at) => {
    const ends = path.length % USUAL_FILES === 0 || at - start === MOST_FILES || at === code.length - 1;
    if (ends) groups.push(code.slice(start, (start = at + 1)));
  });
  return groups;
}

/** What a parse depends on: the content, and the extension that chooses the grammar. */
const parsedAs = ({ blob, path }: CodeFile): string => blob.slice(0, 12) + path.slice(-3);

export const batchesOf = perProject(async (project): Promise<Batch[]> => {
  const layout = await resolutionKey(project);
  const memo = project.memo<string>("import-lists");
  return cut(project.code).map((files, at) => {
    const imports = memo.get(files.map(parsedAs).join(""), () =>
      stampOf(JSON.stringify(files.map((file) => file.imports()))),
    );
    return { files, key: `${layout}:${at}:${imports}` };
  });
});

const graphKey = perProject(async (project) => stampOf((await batchesOf(project)).map(({ key }) => key).join()));

/** Remembers something that depends on the import graph alone, which most commits leave as it is. */
export async function whileImportsLast<T>(project: Project, name: string, compute: () => Promise<T>): Promise<T> {
  return project.memo<T>(name).getAsync(await graphKey(project), compute);
}
