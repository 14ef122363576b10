import { groupBy } from "../../model/collections.js";
import { isFixSubject } from "../../model/fixes.js";
import { isPartialClone, type Repository } from "./repository.js";
import { briefGit, outputText, splitNul, streamGit, tryGit } from "./run.js";
import { blobOf, type Listing } from "./tree.js";

/** What a commit did to one file. "moved" is a rename that left the content as it was. */
export interface FileChange {
  kind: "added" | "edited" | "deleted" | "moved" | "renamed";
  path: string;
  /** The name before; the same as `path` unless it was moved or renamed. */
  from: string;
}

export interface GraphNode {
  sha: string;
  time: number;
  parents: string[];
}

export interface LogEntry extends GraphNode {
  /** In `a...b`, whether only `a` has it. */
  left: boolean;
  fix: boolean;
  /** The ids in its `Heal-Fixes` trailers. */
  fixes: string[];
  /** None for a merge. */
  changes: FileChange[];
  /** What turns its parent's tree into its own. */
  patch: Listing;
  /** Only the renames that left a file unchanged could be seen. */
  blind?: true;
}

// Each flag here cancels a setting that a user may have.
const NEUTRAL = ["--root", "--no-relative", "--no-notes", "--no-ext-diff", "--no-textconv", "--no-decorate"];
const FORMAT = ["-z", "--raw", "--no-abbrev", "-O/dev/null", "--encoding=UTF-8", "--format=%m %H %ct %P%x00%B"];

async function* splitStream(output: AsyncIterable<Buffer> | Buffer[], separator: string): AsyncGenerator<string[]> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of output) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = bytes.lastIndexOf(separator);
    rest = bytes.subarray(end + 1);
    if (end >= 0) yield outputText(bytes.subarray(0, end)).split(separator);
  }
}

function entryOf(header: string, message: string): LogEntry {
  const [side, sha = "", time, ...parents] = header.trim().split(" ");
  const trailers = [...message.matchAll(/^Heal-Fixes:(.*)$/gim)];
  return {
    sha,
    time: Number(time),
    parents,
    left: side === "<",
    fix: isFixSubject(message.split("\n", 1)[0]!),
    fixes: trailers.flatMap(([, ids]) => ids!.match(/(?<![a-z_])[a-z_]+-[0-9a-f]+/g) ?? []),
    changes: [],
    patch: new Map(),
  };
}

const KINDS: Record<string, FileChange["kind"]> = { A: "added", D: "deleted", R: "renamed" };

const SUBMODULE = "160000";

/** `raw` is ":<old mode> <new mode> <old id> <new id> <status>". A new mode or submodule commit changes no content. */
function addChange({ changes, patch }: LogEntry, raw: string, from: string, path: string): void {
  const [was = "", mode = "", before, after = "", status = ""] = raw.split(" ");
  if (!patch.has(from)) patch.set(from, null);
  if (status !== "D") patch.set(path, blobOf(mode, after));
  if (mode === SUBMODULE || was.endsWith(SUBMODULE)) return;
  if (before !== after) changes.push({ kind: KINDS[status.charAt(0)] ?? "edited", path, from });
  else if (from !== path) changes.push({ kind: "moved", path, from });
}

/** Takes the NUL-separated fields of the log one by one. */
class LogReader {
  readonly entries: LogEntry[] = [];
  private fields: string[] = [];

  feed(field: string): void {
    this.fields.push(field);
    const [first = "", second = ""] = this.fields;
    const isChange = /^\n?:/.test(first);
    if (this.fields.length < (isChange && / R\d*$/.test(first) ? 3 : 2)) return;
    this.fields = [];
    if (isChange) addChange(this.entries.at(-1)!, first, second, field);
    else this.entries.push(entryOf(first, second));
  }
}

export async function* parseLog(output: AsyncIterable<Buffer> | Buffer[]): AsyncGenerator<LogEntry> {
  const reader = new LogReader();
  for await (const fields of splitStream(output, "\0")) {
    for (const field of fields) reader.feed(field);
    yield* reader.entries.splice(0, reader.entries.length - 1);
  }
  yield* reader.entries;
}

function log(
  repository: Repository,
  selection: readonly string[],
  input?: string,
  renames = "-M",
): AsyncGenerator<LogEntry> {
  const flags = [...NEUTRAL, ...FORMAT, renames, "-l2000", "--ignore-submodules=none"];
  const start = input === undefined ? briefGit : streamGit;
  return parseLog(start(repository, ["log", ...flags, ...selection, "--"], input));
}

const logOf = (repository: Repository, shas: Iterable<string>, renames?: string): AsyncGenerator<LogEntry> =>
  log(repository, ["--no-walk=unsorted", "--stdin"], [...shas, ""].join("\n"), renames);

/** Telling a rename with edits needs the content of old files, which a partial clone may lack. */
async function* logOfOne(repository: Repository, sha: string): AsyncGenerator<LogEntry> {
  try {
    yield* logOf(repository, [sha]);
  } catch {
    for await (const entry of logOf(repository, [sha], "-M100%")) yield { ...entry, blind: true };
  }
}

async function* untilFailure(entries: AsyncIterable<LogEntry>, left: Set<string>): AsyncGenerator<LogEntry> {
  try {
    for await (const entry of entries) if (left.delete(entry.sha)) yield entry;
  } catch {
    // The caller goes on from the commits that are left, and meets the error again if it lasts.
  }
}

export async function* logOfCommits(repository: Repository, shas: readonly string[]): AsyncGenerator<LogEntry> {
  const left = new Set(shas);
  while (left.size > 0) {
    yield* untilFailure(logOf(repository, left), left);
    // A commit is passed on when the next one starts, so git stopped at one of these two.
    for (const sha of [...left].slice(0, 2)) {
      left.delete(sha);
      yield* logOfOne(repository, sha);
    }
  }
}

/** Up to `most` of the commits that only one of the two has, descendants first. */
export function logBetween(
  repository: Repository,
  left: string,
  right: string,
  most: number,
): AsyncGenerator<LogEntry> {
  return log(repository, ["--topo-order", `--max-count=${most}`, `${left}...${right}`]);
}

function nodeOf(line: string): GraphNode {
  const [time, sha = "", ...parents] = line.trim().split(" ");
  return { sha, time: Number(time), parents };
}

/** Every ancestor of a commit, and itself. Git's own limit by date stops at the first wrong clock. */
export async function* walkGraph(repository: Repository, commit: string): AsyncGenerator<GraphNode[]> {
  const output = streamGit(repository, ["rev-list", "--timestamp", "--parents", commit, "--"]);
  for await (const lines of splitStream(output, "\n")) yield lines.map(nodeOf);
}

export interface Authorship {
  /** The date of its first commit, in seconds. */
  created: number;
  /** Over its whole life, joined by `.mailmap`; those with the most commits first. */
  authors: { name: string; commits: number }[];
}

/** null for a file that no commit holds. */
export function authorshipOf(repository: Repository, path: string): Authorship | null {
  if (!repository.head) return null;
  const renames = isPartialClone(repository) ? "-M100%" : "-M";
  const query = ["log", "-z", "--follow", renames, "--no-merges", "--no-notes", "--no-textconv", "--encoding=UTF-8"];
  const { stdout } = tryGit(repository, [...query, "--format=%ct%n%aN", repository.head, "--", path]);
  const rows = splitNul(stdout).map((row) => row.split("\n"));
  if (rows.length === 0) return null;
  const authors = [...groupBy(rows, ([, name = ""]) => name)].map(([name, own]) => ({ name, commits: own.length }));
  return { created: Number(rows.at(-1)![0]), authors: authors.sort((a, b) => b.commits - a.commits) };
}
