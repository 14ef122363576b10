// The lines that commits took out of the files that docs describe.
import type { Hunk, Versions } from "../../model/docs.js";
import { readBlobTexts } from "./blobs.js";
import type { Repository } from "./repository.js";
import { gitAsync, splitNul, streamGit, tryGit, type GitPlace } from "./run.js";

/** What one commit did to one file. */
export interface Patch {
  commit: string;
  path: string;
  /** The path is new in this commit, though the file may have come from another. */
  created: boolean;
  hunks: Hunk[];
  /** The file before and after. An id of zeros stands for no file. */
  blobs: string[];
  /** Git took the bytes for other lines than they are, as it does in UTF-16 or where lines end in CR alone. */
  garbled: boolean;
}

// Each cancels a setting that would change the patch.
const PLAIN = ["--no-ext-diff", "--no-textconv", "--no-relative", "--no-notes", "--no-prefix", "--root", "--text"];
const EXACT = ["-U0", "--inter-hunk-context=0", "--diff-algorithm=myers", "--no-renames", "--ignore-submodules"];
const WALK = ["--stdin", "--topo-order", "--full-history", "--no-merges"];
const LOG = ["log", ...WALK, "--format=commit %H", "--full-index", ...PLAIN, ...EXACT];
const HEADER = "diff --git ";
/** No declaration is longer, and a minified file is one line. */
const MAX_LINE = 2000;

async function* linesOf(output: AsyncIterable<Buffer>): AsyncGenerator<string[]> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const chunk of output) {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split("\n");
    rest = lines.pop()!.slice(0, 10 * MAX_LINE);
    yield lines;
  }
}

/** Without renames the header holds one path twice. */
function pathIn(header: string): string {
  const path = header.slice(HEADER.length, (header.length + HEADER.length - 1) / 2);
  return path.startsWith('"') ? path.slice(1, -1).replace(/\\(["\\])/g, "$1") : path;
}

class PatchReader {
  private commit = "";
  private patch: Patch | undefined;

  constructor(private readonly take: (patch: Patch) => void) {}

  read(line: string): void {
    if (line.startsWith("commit ")) this.commit = line.slice("commit ".length);
    else if (line.startsWith(HEADER))
      this.begin({ commit: this.commit, path: pathIn(line), created: false, hunks: [], blobs: [], garbled: false });
    else if (line.startsWith("new file ")) this.patch!.created = true;
    else if (line.startsWith("index ")) this.patch!.blobs = line.split(" ")[1]!.split("..");
    else if (line.startsWith("@@")) this.patch!.hunks.push({ removed: [], added: [] });
    else if (/\0|\r[^\r]/.test(line)) this.patch!.garbled = true;
    else if (line.length <= MAX_LINE) this.change(line);
  }

  begin(next: Patch | undefined): void {
    if (this.patch) this.take(this.patch);
    this.patch = next;
  }

  private change(line: string): void {
    const hunk = this.patch?.hunks.at(-1);
    if (line.startsWith("-")) hunk?.removed.push(line.slice(1).trimEnd());
    if (line.startsWith("+")) hunk?.added.push(line.slice(1).trimEnd());
  }
}

/** Hands over each patch to some files or folders within a range of commits, the newest first. */
export async function readPatches(
  place: GitPlace,
  range: string,
  paths: readonly string[],
  take: (patch: Patch) => void,
): Promise<void> {
  const reader = new PatchReader(take);
  for await (const lines of linesOf(streamGit(place, LOG, [range, "--", ...paths, ""].join("\n")))) {
    for (const line of lines) reader.read(line);
  }
  reader.begin(undefined);
}

/** The text before and after each patch; null where either cannot be read. */
export async function versionsOf(
  repository: Repository,
  patches: readonly Pick<Patch, "blobs">[],
): Promise<(Versions | null)[]> {
  const isAbsent = (id: string): boolean => /^0+$/.test(id);
  const ids = patches.flatMap(({ blobs }) => blobs).filter((id) => !isAbsent(id));
  const texts = await readBlobTexts(repository, ids);
  return patches.map(({ blobs }) => {
    const [before, after] = blobs.map((id) => (isAbsent(id) ? "" : texts.get(id)));
    return before === undefined || after === undefined ? null : { before, after };
  });
}

/** The files that some commits moved. */
export async function movesIn(place: GitPlace, commits: readonly string[]): Promise<{ from: string; to: string }[]> {
  if (commits.length === 0) return [];
  const renames = ["-M", "-l2000", "--diff-filter=R", "--name-status"];
  const query = ["diff-tree", "--stdin", "--no-commit-id", "-r", "-z", ...renames];
  const fields = splitNul(await gitAsync(place, query, [...commits, ""].join("\n")));
  return Array.from({ length: fields.length / 3 }, (_, at) => ({ from: fields[3 * at + 1]!, to: fields[3 * at + 2]! }));
}

/** The files of a commit that hold a word. */
export function filesWith(place: GitPlace, commit: string, word: string): string[] {
  const search = (flags: string, pattern: string): string[] =>
    splitNul(tryGit(place, ["grep", flags, "--no-recurse-submodules", "--full-name", "-e", pattern, commit]).stdout);
  // In UTF-16 of either byte order a zero stands between the letters. A git built without PCRE finds none of those.
  const wide = [...word].map((letter) => letter.replace(/\W/, "\\$&")).join(String.raw`\x00`);
  const names = [...search("-lzIFw", word), ...search("-lzaP", String.raw`(?<!\w\x00)${wide}(?!\x00\w)`)];
  return names.map((name) => name.slice(commit.length + 1));
}
