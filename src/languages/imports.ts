import { obtain } from "../model/collections.js";
import type { Digest, Import } from "../model/facts.js";
import { nameOf } from "../model/paths.js";
import type { CodeFile, Derivation } from "../model/project.js";
import { ECOSYSTEMS, LANGUAGES } from "./index.js";
import {
  firstOf,
  packageId,
  type Ecosystem,
  type Layout,
  type Module,
  type Resolution,
  type Resolve,
} from "./shared/layout.js";
import type { Manifest } from "./shared/manifests.js";

export { isPackage, type Layout, type Link, type Module, type Resolution } from "./shared/layout.js";
export { type Manifest } from "./shared/manifests.js";

const BY_LANGUAGE = new Map(LANGUAGES.map(({ name, ecosystem }) => [name, ecosystem]));

/** How a language's files reach each other; undefined where heal does not resolve its imports. */
export const ecosystemOf = (language: string): Ecosystem | undefined => BY_LANGUAGE.get(language);

export const resolvesImports = (language: string): boolean => ecosystemOf(language) !== undefined;

/** Elsewhere the compiler forbids cycles, or links the files together and treats cycles as normal. */
export const reportsCycles = (language: string): boolean => ecosystemOf(language)?.cyclesHarm === true;

const WITH_MANIFESTS = ECOSYSTEMS.filter((ecosystem) => ecosystem.manifestReader);

export const manifestReader = (path: string): Derivation<Manifest> | undefined =>
  firstOf(WITH_MANIFESTS, (ecosystem) => ecosystem.manifestReader!(path));

/** Whether a manifest's name is the start of the import path of every package below it. */
export const namesImportRoot = (path: string): boolean =>
  WITH_MANIFESTS.some((ecosystem) => ecosystem.importsWholePackages && ecosystem.manifestReader!(path));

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
    if (!ecosystem) return null;
    const isOwn = (module: Module): boolean => ecosystemOf(module.language) === ecosystem;
    return obtain(resolvers, ecosystem, () => ecosystem.resolver(layout, isOwn))(path, imported);
  };
}

/** The word by which an import names a file: its own name, or its folder's if it stands for the folder. */
export const moduleNameOf = (path: string): string =>
  nameOf(path.replace(/\.\w+$/, "").replace(/\/(index|mod|__init__)$/, ""));
