import { folderOf, isWithin } from "../../../../model/paths.js";
import type { Derivation, Project, ProjectFile } from "../../../../model/project.js";
import { docusaurus } from "./docusaurus.js";
import { mdbook } from "./mdbook.js";
import { mkdocs } from "./mkdocs.js";
import { others } from "./others.js";
import { below, joined, type Site, type SiteGenerator } from "./site.js";
import { sphinx } from "./sphinx.js";
import { starlight } from "./starlight.js";
import { vitepress } from "./vitepress.js";

const GENERATORS = [vitepress, docusaurus, starlight, mkdocs, mdbook, sphinx, others];
const ANY_MARKER = new RegExp(`(?:^|/)(?:${GENERATORS.map(({ marker }) => marker.source).join("|")})`);
const IMPORT =
  /(?:\bfrom|\brequire\(|\bimport\(|sidebarPath:|\bresolve\(|^INHERIT:)\s*["']?(\.[^\s"']*|[\w-]+\.ya?ml)/gm;
const ENDINGS = ["", ".ts", ".mts", ".js", ".mjs", ".json", "/index.ts", "/index.js"];
/** Menus are imported by the config or by a file near it. Farther imports are the project's own code. */
const IMPORT_DEPTH = 3;

/** The text itself, so that a commit that leaves it alone does not have to ask git for it. */
export const SETTINGS_TEXT: Derivation<string> = { kind: "doc-settings", derive: (text) => text };

export interface SiteSource {
  generator: SiteGenerator;
  root: string;
  texts: Map<string, string>;
}

function importsOf(project: Project, path: string, text: string): ProjectFile[] {
  return [...text.matchAll(IMPORT)].flatMap(([, specifier]) => {
    const target = joined(folderOf(path), specifier!);
    const tried = [target, target.replace(/\.m?js$/, "")].flatMap((stem) => ENDINGS.map((ending) => stem + ending));
    const file = tried.map((candidate) => project.file(candidate)).find(Boolean);
    return file && /\.(?:[cm]?[jt]s|json|ya?ml)$/.test(file.path) && !file.path.endsWith("package.json") ? [file] : [];
  });
}

async function withImports(project: Project, start: ProjectFile[]): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  let files = start;
  for (let depth = 0; depth <= IMPORT_DEPTH && files.length > 0; depth++) {
    const read = await project.derive(files, SETTINGS_TEXT);
    const found = files.map(({ path }) => [path, read.get(path) ?? ""] as const);
    for (const [path, text] of found) texts.set(path, text);
    files = found.flatMap(([path, text]) => importsOf(project, path, text)).filter(({ path }) => !texts.has(path));
  }
  return texts;
}

async function sourceOf(project: Project, marker: ProjectFile): Promise<SiteSource> {
  const generator = GENERATORS.find((one) => one.marker.test(marker.path))!;
  const root = joined(marker.path.replace(generator.marker, ""));
  if (generator === others) return { generator, root, texts: new Map() };
  const { companions } = generator;
  const belongs = ({ path }: ProjectFile): boolean => isWithin(path, root) && companions!.test(below(root, path));
  return {
    generator,
    root,
    texts: await withImports(project, [marker, ...(companions ? project.files.filter(belongs) : [])]),
  };
}

/** Everything that the tree's sites are described from. */
export async function siteSources(project: Project): Promise<SiteSource[]> {
  const sources: SiteSource[] = [];
  for (const file of project.files) {
    if (file.role !== "vendored" && file.role !== "test" && ANY_MARKER.test(file.path))
      sources.push(await sourceOf(project, file));
  }
  return sources;
}

export function sitesOf(sources: readonly SiteSource[]): Site[] {
  return sources.flatMap(({ generator, root, texts }) => {
    const text = [...texts.values()].join("\n").replace(/^\s*\/\/.*/gm, "");
    return generator.describe({ root, text }) ?? [];
  });
}
