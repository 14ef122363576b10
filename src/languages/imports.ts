import { obtain } from "../model/collections.js";
import type { Digest, Import } from "../model/facts.js";
import type { CodeFile } from "../model/project.js";
import { go } from "./go/imports.js";
import { packageId, type Ecosystem, type Layout, type Module, type Resolution, type Resolve } from "./shared/layout.js";
import { manifestReader } from "./shared/manifests.js";
import { dotnet, jvm, php } from "./shared/namespaces.js";
import { node } from "./javascript/imports.js";
import { python } from "./python/imports.js";
import { rust } from "./rust/imports.js";
import { native, ruby } from "./c/imports.js";

export { isPackage, type Layout, type Link, type Module, type Resolution } from "./shared/layout.js";
export { manifestReader, type Manifest } from "./shared/manifests.js";

const BY_LANGUAGE = new Map(
  [node, python, go, rust, jvm, dotnet, php, native, ruby].flatMap((ecosystem) =>
    ecosystem.languages.map((language) => [language, ecosystem] as const),
  ),
);

/** How a language's files reach each other; undefined where heal does not resolve its imports. */
export const ecosystemOf = (language: string): Ecosystem | undefined => BY_LANGUAGE.get(language);

export const resolvesImports = (language: string): boolean => BY_LANGUAGE.has(language);

/** Elsewhere the compiler forbids cycles, or links the files together and treats cycles as normal. */
export const reportsCycles = (language: string): boolean => ecosystemOf(language)?.cyclesHarm === true;

/** Whether a file's content changes what imports resolve to. */
export const isManifest = (path: string): boolean => manifestReader(path) !== undefined;

/** Whether a file stands for its folder, and so is where a package gathers what it offers. */
export const isIndex = (path: string): boolean =>
  /(^|\/)(index|__init__|mod|lib|prelude|public[-_]api)\.\w+$/.test(path);

const NO_TYPES: string[] = [];

/** Holds no more of the digest than resolution reads, so that most edits leave it as it was. */
export function moduleOf(path: string, language: string, digest?: Digest): Module {
  if (!digest || !ecosystemOf(language)?.byDeclaration) return { path, language, namespace: null, types: NO_TYPES };
  return { path, language, namespace: digest.namespace, types: digest.classes.map(({ name }) => name) };
}

/** The id of the package that a file is in; undefined in a language without packages of files. */
export function packageOf({ path, language, digest }: CodeFile): string | undefined {
  const ecosystem = ecosystemOf(language);
  return ecosystem?.packageOf && packageId(ecosystem.name, ecosystem.packageOf(moduleOf(path, language, digest)));
}

export type Resolver = (from: { path: string; language: string }, imported: Import) => Resolution;

/** Each ecosystem indexes the tree when it is first asked. */
export function createResolver(layout: Layout): Resolver {
  const resolvers = new Map<Ecosystem, Resolve>();
  return ({ path, language }, imported) => {
    const ecosystem = ecosystemOf(language);
    return ecosystem ? obtain(resolvers, ecosystem, () => ecosystem.resolver(layout))(path, imported) : null;
  };
}
