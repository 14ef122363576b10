// Whether anything but a doc still holds a name.
import { filesWith } from "../../../inputs/git/doc-history.js";
import { byText, groupBy } from "../../../model/collections.js";
import { hashRange, hashText } from "../../../model/hash.js";
import { perProject, type Project, type ProjectFile } from "../../../model/project.js";
import { markupOf } from "../../../syntax/docs/read.js";
import { repositoryOf } from "../../committed.js";
import { stampOf } from "../pages.js";

const FILES_PER_SHARD = 128;
// Media, and text that only records what used to be.
const NOT_SEARCHED =
  /^\.heal\/|(?:^|\/)(?:node_modules\/|(?:change-?log|changes|history|news)(?:\.txt)?$)|\.(?:png|jpe?g|gif|webp|avif|ico|svg|pdf|zip|gz|jar|woff2?|ttf|otf|mp[34]|wasm|map|patch|diff|log)$/i;

const isSearched = (path: string): boolean => !markupOf(path) && !NOT_SEARCHED.test(path);

const searchedFiles = perProject((project) => project.files.filter(({ path }) => isSearched(path)));

/** A file stays in its shard from commit to commit, so a commit makes only the shards that it touched be read again. */
function shardsOf(files: readonly ProjectFile[]): ProjectFile[][] {
  const shards = 2 ** Math.ceil(Math.log2(1 + files.length / FILES_PER_SHARD));
  return [...groupBy(files, ({ path }) => (hashRange(path, 0, path.length) >>> 8) % shards)]
    .sort(([a], [b]) => a - b)
    .map(([, shard]) => shard);
}

async function namesIn(project: Project, shard: ProjectFile[], names: readonly string[]): Promise<string[]> {
  const literals = names.map((name) => name.replace(/\W/g, "\\$&"));
  const pattern = new RegExp(String.raw`(?<!\w)(?:${literals.join("|")})(?!\w)`, "g");
  const texts = await project.read(shard, { quiet: true });
  return [...new Set([...texts.values()].flatMap((text) => [...new Set(text.match(pattern))]))];
}

/** The names that none of some files holds as a word. */
export async function absentFrom(
  project: Project,
  files: readonly ProjectFile[],
  wanted: Iterable<string>,
): Promise<Set<string>> {
  const names = [...new Set(wanted)].sort(byText);
  const absent = new Set(names);
  const question = hashText(names.join());
  for (const shard of names.length > 0 ? shardsOf(files) : []) {
    const found = await project
      .memo<string[]>("doc-presence")
      .getAsync(question + stampOf(shard), () => namesIn(project, shard, names));
    for (const name of found) absent.delete(name);
    if (absent.size === 0) break;
  }
  return absent;
}

/** The files that the config keeps from heal are still part of the repository. */
function isInExcludedFile(project: Project, name: string): boolean {
  if (project.config.git.exclude_paths.length === 0 || !project.head) return false;
  const search = (): string[] => filesWith(repositoryOf(project), project.head!, name);
  const holders = project.memo<string[]>("doc-excluded").get(project.head + name, search);
  return holders.some((path) => isSearched(path) && !project.file(path) && project.paths.includes(path));
}

/** The names that only docs still hold. */
export async function absentFromRepository(project: Project, names: Iterable<string>): Promise<Set<string>> {
  const absent = await absentFrom(project, searchedFiles(project), names);
  return new Set([...absent].filter((name) => !isInExcludedFile(project, name)));
}
