import { outlineOf } from "../../languages/outline.js";
import { mayHoldTests } from "../../languages/tests.js";
import type { Project, ProjectFile } from "../../model/project.js";
import type { FileVersion, Sides } from "../../model/versions.js";

/** With `wanted`, only files whose text passes it are parsed and returned. */
export async function readSources(
  project: Project,
  files: readonly ProjectFile[],
  wanted: (text: string) => boolean = () => true,
): Promise<FileVersion[]> {
  const texts = await project.read(files);
  const sources: FileVersion[] = [];
  for (const { path, role } of files) {
    const text = texts.get(path) ?? "";
    if (!wanted(text)) continue;
    const measured = project.codeFile(path) !== undefined;
    const withTests = role === "test" || mayHoldTests(path);
    sources.push({
      path,
      text,
      role,
      measured,
      outline: texts.has(path) ? await outlineOf(path, text, { withTests }) : null,
    });
  }
  return sources;
}

function differs(file: ProjectFile, own: Project, other: Project): boolean {
  const twin = other.file(file.path);
  return twin?.blob !== file.blob || !own.codeFile(file.path) !== !other.codeFile(file.path);
}

/** Each side's version of the files whose content or standing differs, and of the files in `always`. */
export async function changedSources(
  { before, after }: Sides<Project>,
  always: string[],
): Promise<Sides<FileVersion[]>> {
  const read = (own: Project, other: Project): Promise<FileVersion[]> =>
    readSources(
      own,
      own.files.filter((file) => always.includes(file.path) || differs(file, own, other)),
    );
  return { before: await read(before, after), after: await read(after, before) };
}
