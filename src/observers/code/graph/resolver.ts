import { groupBy } from "../../../model/collections.js";
import { hashText } from "../../../model/hash.js";
import { perProject, type Project, type ProjectFile } from "../../../model/project.js";
import {
  createResolver,
  isManifest,
  manifestReader,
  moduleOf,
  type Manifest,
  type Module,
  type Resolver,
} from "../../../syntax/resolve/index.js";

/** The files that imports can lead to, and those that say how. */
interface Surroundings {
  modules: Module[];
  manifests: ProjectFile[];
}

function surroundingsOf(project: Project, files: ProjectFile[]): Surroundings {
  const found: Surroundings = { modules: [], manifests: [] };
  for (const file of files) {
    const { path, language } = file;
    if (language !== null) found.modules.push(moduleOf(path, language, project.codeFile(path)?.digest));
    else if (isManifest(path)) found.manifests.push(file);
  }
  return found;
}

async function resolverFor(project: Project, surroundings: Surroundings): Promise<Resolver> {
  const manifests = new Map<string, Manifest>();
  for (const [reader, files] of groupBy(surroundings.manifests, ({ path }) => manifestReader(path)!)) {
    const read = await project.derive(files, reader);
    for (const { path } of files) manifests.set(path, read.get(path) ?? {});
  }
  return createResolver({ manifests, modules: new Map(surroundings.modules.map((module) => [module.path, module])) });
}

/** Without tests: their fixtures imitate real packages, and a new test should not resolve everything again. */
const production = perProject((project) =>
  surroundingsOf(
    project,
    project.files.filter(({ role }) => role !== "test"),
  ),
);

export const productionResolver = perProject((project) => resolverFor(project, production(project)));

export const wholeTreeResolver = perProject((project) => resolverFor(project, surroundingsOf(project, project.files)));

/** Names everything that `productionResolver` reads, and which of those files are production code. */
export function resolutionKey(project: Project): string {
  const { modules, manifests } = production(project);
  const describe = ({ path, namespace, types }: Module): string =>
    project.codeFile(path) ? `${path}\0${namespace ?? ""}\0${types.join()}` : path;
  return hashText([...modules.map(describe), ...manifests.map(({ path, blob }) => `${path}\0${blob}`)].join("\n"));
}
