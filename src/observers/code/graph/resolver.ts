import { stampOf } from "../../../inputs/stamp.js";
import { groupBy } from "../../../model/collections.js";
import { perProject, type CodeFile, type Project, type ProjectFile } from "../../../model/project.js";
import {
  createResolver,
  ecosystemOf,
  isManifest,
  manifestReader,
  moduleOf,
  type Manifest,
  type Module,
  type Resolver,
} from "../../../languages/imports.js";

const manifestsAmong = (files: ProjectFile[]): ProjectFile[] =>
  files.filter(({ path, language }) => language === null && isManifest(path));

async function readManifests(project: Project, files: ProjectFile[]): Promise<Map<string, Manifest>> {
  const manifests = new Map<string, Manifest>();
  for (const [reader, alike] of groupBy(files, ({ path }) => manifestReader(path)!)) {
    const read = await project.derive(alike, reader);
    for (const { path } of alike.filter((file) => read.has(file.path))) manifests.set(path, read.get(path)!);
  }
  return manifests;
}

async function resolverAmong(project: Project, files: ProjectFile[]): Promise<Resolver> {
  const manifests = await readManifests(project, manifestsAmong(files));
  const modules = new Map<string, Module>();
  for (const { path, language } of files)
    if (language !== null) modules.set(path, moduleOf(path, language, project.codeFile(path)?.digest));
  return createResolver({ manifests, modules });
}

/** Without tests: their fixtures imitate real packages, and a new test should not resolve everything again. */
const reachable = perProject(({ files }) => files.filter(({ role }) => role !== "test"));

export const productionResolver = perProject((project) => resolverAmong(project, reachable(project)));

export const wholeTreeResolver = perProject((project) => resolverAmong(project, project.files));

function describe({ path, language, digest }: CodeFile): string {
  if (!ecosystemOf(language)?.byDeclaration) return path;
  const { namespace, types } = moduleOf(path, language, digest);
  return [path, namespace, ...types].join("\0");
}

/** What the manifests say, and not their text: a release that only raises versions resolves nothing again. */
export const manifestsKey = perProject(async (project): Promise<string> => {
  const files = manifestsAmong(reachable(project));
  const contents = stampOf(files.map(({ path, blob }) => `${path}\0${blob}`).join("\n"));
  const { key, unread } = await project
    .memo<{ key: string; unread: string[] }>("manifests")
    .getAsync(contents, async () => {
      const read = await readManifests(project, files);
      return {
        key: stampOf(JSON.stringify([...read])),
        unread: files.map(({ path }) => path).filter((path) => !read.has(path)),
      };
    });
  // Reading a manifest is what lists it as skipped, so one that cannot be read is tried even when all else is recalled.
  await readManifests(
    project,
    unread.map((path) => project.file(path)!),
  );
  return key;
});

/** Names everything that `productionResolver` reads, and which of those files are production code. */
export async function resolutionKey(project: Project): Promise<string> {
  const others = reachable(project).filter(({ path, language }) => language && !project.codeFile(path));
  const modules = [project.code.map(describe), others.map(({ path }) => path)].map((lines) =>
    stampOf(lines.join("\n")),
  );
  return [...modules, await manifestsKey(project)].join();
}
