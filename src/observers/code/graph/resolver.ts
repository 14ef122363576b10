import { groupBy } from "../../../model/collections.js";
import { hashText } from "../../../model/hash.js";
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
} from "../../../syntax/resolve/index.js";

async function resolverAmong(project: Project, files: ProjectFile[]): Promise<Resolver> {
  const manifests = new Map<string, Manifest>();
  const toRead = files.filter(({ path, language }) => language === null && isManifest(path));
  for (const [reader, alike] of groupBy(toRead, ({ path }) => manifestReader(path)!)) {
    const read = await project.derive(alike, reader);
    for (const { path } of alike) manifests.set(path, read.get(path) ?? {});
  }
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

/** Names everything that `productionResolver` reads, and which of those files are production code. */
export function resolutionKey(project: Project): string {
  const others = reachable(project).filter(({ path, language }) =>
    language ? !project.codeFile(path) : isManifest(path),
  );
  const contents = others.map(({ path, language, blob }) => (language ? path : `${path}\0${blob}`));
  return hashText(`${project.code.map(describe).join("\n")}\0\0${contents.join("\n")}`);
}
