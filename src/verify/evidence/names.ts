import type { Link, Resolution } from "../../languages/imports.js";
import { languageOf } from "../../languages/index.js";
import { obtain, someOf } from "../../model/collections.js";
import type { Import } from "../../model/facts.js";
import { folderOf } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import { declares, isCode, type Code } from "../../model/versions.js";
import { wordsIn } from "../../model/words.js";
import { wholeTreeResolver } from "../../observers/code/graph/resolver.js";
import { readSources } from "./sources.js";

const brings = ({ names }: Import, name: string): boolean => names.some(([, local]) => local === name);

export const binds = (file: Code, name: string): boolean =>
  declares(file, name) || file.outline.facts.imports.some((imported) => brings(imported, name));

function passesOn({ outline: { facts } }: Code, name: string): boolean {
  return facts.exports.includes(name) || facts.imports.some((each) => each.kind === "reexport" && brings(each, name));
}

/** Answers where names come from, in any file of one tree. */
export class Names {
  private readonly files = new Map<string, Promise<Code | undefined>>();

  constructor(private readonly project: Project) {}

  /** The source files, of any role, that hold one of these words. */
  async mentioning(names: readonly string[]): Promise<Code[]> {
    if (names.length === 0) return [];
    const wanted = new Set(names);
    const files = this.project.files.filter(({ language, role }) => language !== null && role !== "vendored");
    const holds = (text: string): boolean =>
      names.some((name) => text.includes(name)) && wordsIn(text).some((word) => wanted.has(word));
    return (await readSources(this.project, files, holds)).filter(isCode);
  }

  /** The importer may be a file of the other tree. */
  async resolve({ path }: Code, imported: Import): Promise<Resolution> {
    return (await wholeTreeResolver(this.project))({ path, language: languageOf(path) ?? "" }, imported);
  }

  async linksOf(file: Code, imported: Import): Promise<Link[]> {
    return (await this.resolve(file, imported)) ?? [];
  }

  /** Whether importing the name from a file would find it. With `exported`, merely having it is not enough. */
  async offers(path: string, name: string, exported: boolean, seen = new Set<string>()): Promise<boolean> {
    const file = seen.has(path) ? undefined : await this.read(path);
    seen.add(path);
    if (!file) return false;
    if (exported ? passesOn(file, name) : binds(file, name)) return true;
    return someOf(await this.wildcardsOf(file), (target) => this.offers(target, name, exported, seen));
  }

  /** Whether a file can use the name bare: its own, one of its package, or one that a wildcard brings in. */
  async inScope(file: Code, name: string): Promise<boolean> {
    if (binds(file, name)) return true;
    const around = [...this.packageOf(file), ...(await this.wildcardsOf(file))];
    return someOf(around, (path) => this.offers(path, name, false));
  }

  /** The files whose names a file sees without an import. */
  packageOf({ path, outline }: Code): string[] {
    if (outline.facts.namespace === null) return [];
    const mates = this.project.files.filter((file) => file.language !== null && folderOf(file.path) === folderOf(path));
    return mates.map((file) => file.path);
  }

  private async wildcardsOf(file: Code): Promise<string[]> {
    const wildcards = file.outline.facts.imports.filter((imported) => brings(imported, "*"));
    const links = await Promise.all(wildcards.map((imported) => this.linksOf(file, imported)));
    return links.flat().map(({ target }) => target);
  }

  read(path: string): Promise<Code | undefined> {
    return obtain(this.files, path, async () => {
      const file = this.project.file(path);
      return (await readSources(this.project, file ? [file] : [])).find(isCode);
    });
  }
}
