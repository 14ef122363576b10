import type { Project, ProjectFile } from "../../model/project.js";
import type { Role } from "../../model/settings.js";
import type { Lexeme } from "../../syntax/lexemes.js";
import { outlineOf, type Outline } from "../../languages/outline.js";

/** One version of one file. */
export interface Source {
  path: string;
  text: string;
  /** "unlisted" is on the disk, but ignored by git or excluded by the config. */
  role: Role | "unlisted";
  /** Whether the Code family measures it. */
  measured: boolean;
  /** null if it cannot be read or parsed. */
  outline: Outline | null;
}

export interface Code extends Source {
  outline: Outline;
}

export interface Sides<T> {
  before: T;
  after: T;
}

export const isCode = (source: Source): source is Code => source.outline !== null;

export const lexemesOn = ({ outline }: Code, first: number, last: number): Lexeme[] =>
  outline.lexemes.filter(({ line }) => line >= first && line <= last);

export const textsOf = (lexemes: readonly Lexeme[]): string[] => lexemes.map(({ text }) => text);

export const productionOf = (sources: readonly Source[]): Code[] =>
  sources.filter(isCode).filter((source) => source.measured);

export const bothSides = <T, U>({ before, after }: Sides<T>, make: (side: T) => U): Sides<U> => ({
  before: make(before),
  after: make(after),
});

/** With `wanted`, only files whose text passes it are parsed and returned. */
export async function readSources(
  project: Project,
  files: readonly ProjectFile[],
  wanted: (text: string) => boolean = () => true,
): Promise<Source[]> {
  const texts = await project.read(files);
  const sources: Source[] = [];
  for (const { path, role } of files) {
    const text = texts.get(path) ?? "";
    if (!wanted(text)) continue;
    const measured = project.codeFile(path) !== undefined;
    sources.push({ path, text, role, measured, outline: texts.has(path) ? await outlineOf(path, text) : null });
  }
  return sources;
}

function differs(file: ProjectFile, own: Project, other: Project): boolean {
  const twin = other.file(file.path);
  return twin?.blob !== file.blob || !own.codeFile(file.path) !== !other.codeFile(file.path);
}

/** Each side's version of the files whose content or standing differs, and of the files in `always`. */
export async function changedSources({ before, after }: Sides<Project>, always: string[]): Promise<Sides<Source[]>> {
  const read = (own: Project, other: Project): Promise<Source[]> =>
    readSources(
      own,
      own.files.filter((file) => always.includes(file.path) || differs(file, own, other)),
    );
  return { before: await read(before, after), after: await read(after, before) };
}

export const sourceAt = <T extends Source>(sources: readonly T[], path: string): T | undefined =>
  sources.find((source) => source.path === path);
