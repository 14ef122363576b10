import { groupBy } from "../../model/collections.js";
import type { Outline } from "../../model/notes.js";
import { folderOf } from "../../model/paths.js";
import type { Project, ProjectFile } from "../../model/project.js";
import type { FileWithFacts } from "./detector.js";

/** A function that may be dead. */
export interface Suspect {
  file: FileWithFacts;
  unit: Outline;
}

const WORD = /[\p{L}\p{N}_$]+/gu;
const COMMENT = /^\s*(\/\/|\/?\*|#)/;
const NOT_TEXT = /\.(png|jpe?g|gif|ico|webp|svg|woff2?|ttf|eot|otf|mp[34]|pdf|zip|gz|wasm|map|lock|po|mo|snap)$/i;
/** A name that is put together at run time can be any name in the file. */
const REFLECTS =
  /\bgetattr\(\s*(self|cls|sys\.modules)|\b(globals|locals|vars)\(\)|\bdir\(self|\bthis( as \w+\))?\[|\beval\(/;
const BATCH_FILES = 200;

const wordOf = ({ unit }: Suspect): string => unit.name.replace("#", "");

/** The lines of each word. */
function linesByWord(lines: readonly string[], wanted: ReadonlySet<string>): Map<string, number[]> {
  const found = new Map([...wanted].map((word) => [word, [] as number[]]));
  lines.forEach((text, at) => text.match(WORD)?.forEach((word) => found.get(word)?.push(at + 1)));
  return found;
}

/** Its own body and the comment above it are no signs of life. */
function unnamedInFile(suspects: readonly Suspect[], text: string): Suspect[] {
  const lines = text.split("\n");
  const found = linesByWord(lines, new Set(suspects.map(wordOf)));
  return suspects.filter((suspect) => {
    let first = suspect.unit.line;
    while (COMMENT.test(lines[first - 2] ?? "")) first--;
    return found.get(wordOf(suspect))!.every((line) => line >= first && line <= suspect.unit.endLine);
  });
}

function canSee(reader: string, { file, unit }: Suspect): boolean {
  if (reader === file.path || unit.visibility === "file") return false;
  return unit.visibility !== "folder" || folderOf(reader) === folderOf(file.path);
}

function unnamedIn(suspects: readonly Suspect[], reader: string, text: string): Suspect[] {
  const words = new Set(suspects.length > 20 ? text.match(WORD) : []);
  const names = (word: string): boolean =>
    suspects.length > 20 ? words.has(word) : text.includes(word) && text.match(WORD)!.includes(word);
  return suspects.filter((suspect) => !(names(wordOf(suspect)) && canSee(reader, suspect)));
}

/** Code first, since it clears most suspects, and the search ends when none is left. */
export function readersOf({ files }: Project): ProjectFile[] {
  const texts = files.filter(({ path, role }) => role !== "vendored" && !NOT_TEXT.test(path));
  return texts.toSorted((a, b) => Number(a.language === null) - Number(b.language === null));
}

/** The suspects whose name stands nowhere that could use it: not in code, a string, a template, a setting or a doc. */
export async function unmentioned(project: Project, all: readonly Suspect[]): Promise<Suspect[]> {
  const byFile = groupBy(all, ({ file }) => file);
  const own = await project.read([...byFile.keys()]);
  let left = [...byFile].flatMap(([{ path }, suspects]) => {
    const text = own.get(path);
    return text === undefined || REFLECTS.test(text) ? [] : unnamedInFile(suspects, text);
  });
  const readers = readersOf(project);
  for (let at = 0; at < readers.length; at += BATCH_FILES) {
    const batch = readers
      .slice(at, at + BATCH_FILES)
      .filter(({ path }) => left.some((suspect) => canSee(path, suspect)));
    for (const [path, text] of await project.read(batch, { quiet: true })) left = unnamedIn(left, path, text);
  }
  return left;
}
