import { headOf, type Entry } from "../cache/entry.js";
import { readBlobs, type Blob } from "../inputs/git/blobs.js";
import type { Listing } from "../inputs/git/tree.js";
import { decode, type Unread } from "../inputs/text.js";
import type { Uncommitted } from "../inputs/uncommitted.js";
import { isManifest } from "../languages/imports.js";
import { languageOf } from "../languages/index.js";
import { groupBy, oncePer } from "../model/collections.js";
import { extensionOf, nameOf } from "../model/paths.js";
import type { Derivation, TreeEntry } from "../model/project.js";
import { count } from "../model/words.js";
import { packUnread, packValue, unpack, type Measured, type Packed } from "./analysis.js";
import { checkTime, type Session } from "./session.js";

type Start = (path: string, bytes: Buffer, left: number) => Promise<{ result: Promise<Packed> }>;

/** How one kind of result is keyed, made and read. */
interface Recipe<T> {
  kind: string;
  keyOf(file: TreeEntry): string;
  prepare?(paths: string[]): void;
  start: Start;
  open(entry: Entry): T | Unread;
}

/** The content of one tree's files, and what is worked out from it through the cache. */
export class Contents {
  /** The reason for each file that could not be used. */
  readonly skipped = new Map<string, string>();
  /** Whether one of those reasons may not hold next time. */
  unsettled = false;

  constructor(
    private readonly session: Session,
    private readonly uncommitted: ReadonlyMap<string, Uncommitted>,
  ) {}

  async read(files: readonly TreeEntry[]): Promise<Map<string, string>> {
    const byBlob = groupBy(files, ({ blob }) => blob);
    const contents = new Map<string, { text: string } | Unread>();
    for await (const [blob, bytes] of this.stream([...byBlob.keys()])) {
      contents.set(blob, decode(bytes));
    }
    const found = this.sortOut(files, ({ blob }) => contents.get(blob)!);
    return new Map([...found].map(([path, { text }]) => [path, text]));
  }

  async derive<T>(files: readonly TreeEntry[], { kind, derive }: Derivation<T>): Promise<Map<string, T>> {
    const start: Start = async (path, bytes) => {
      const content = decode(bytes);
      const packed =
        "skipped" in content ? packUnread(content) : packValue({ value: await derive(content.text, path) });
      return { result: Promise.resolve(packed) };
    };
    // What a manifest means depends on its name, and not only on its extension.
    const keyOf = ({ blob, path }: TreeEntry): string => blob + encodeURIComponent(nameOf(path));
    const found = await this.through<{ value: T }>(files, { kind, keyOf, start, open: headOf });
    return new Map([...found].map(([path, { value }]) => [path, value]));
  }

  /** Tests are often most of a repository, so they lie in a table that the hook does not open. */
  measure(files: readonly TreeEntry[], kind: "code" | "other-code"): Promise<Map<string, Measured>> {
    const { pool, deadline } = this.session;
    return this.through<Measured>(files, {
      kind,
      keyOf: ({ blob, path }) => blob + extensionOf(path),
      prepare: (paths) => pool.expect(paths),
      start: (path, bytes, left) => pool.submit({ path, bytes, deadline }, left),
      open: unpack,
    });
  }

  private sortOut<T extends object>(
    files: readonly TreeEntry[],
    resultOf: (file: TreeEntry, at: number) => T | Unread,
  ): Map<string, T> {
    const found = new Map<string, T>();
    files.forEach((file, at) => {
      const result = resultOf(file, at);
      if ("skipped" in result) this.skip(file, result);
      else found.set(file.path, result);
    });
    return found;
  }

  private skip({ path }: TreeEntry, { skipped, transient }: Unread): void {
    this.skipped.set(path, skipped);
    this.unsettled ||= transient === true;
  }

  private async through<T extends object>(files: readonly TreeEntry[], recipe: Recipe<T>): Promise<Map<string, T>> {
    if (files.length === 0) return new Map();
    const table = this.session.cache.table<T | Unread>(recipe.kind, "content");
    const keys = files.map(recipe.keyOf);
    const missing = new Map<string, TreeEntry>();
    keys.forEach((key, at) => table.has(key) || missing.set(key, files[at]!));
    if (missing.size > 0) recipe.prepare?.([...missing.values()].map(({ path }) => path));
    // These are decoded while the grammars compile.
    const found = keys.map((key) => table.find(key, recipe.open));
    await this.make([...missing.values()], recipe, (key, { head, numbers, body, transient }) => {
      const entry = { head, numbers, body: () => body };
      table.put(key, recipe.open(entry), transient ? null : entry);
    });
    return this.sortOut(files, (_, at) => found[at] ?? table.find(keys[at]!)!);
  }

  private async make<T>(
    files: TreeEntry[],
    recipe: Recipe<T>,
    keep: (key: string, made: Packed) => void,
  ): Promise<void> {
    if (files.length === 0) return;
    const byBlob = groupBy(files, ({ blob }) => blob);
    const blobs = this.stream([...byBlob.keys()]);
    const running: Promise<void>[] = [];
    const begin = async (file: TreeEntry, bytes: Blob[1]): Promise<void> => {
      const left = files.length - running.length;
      checkTime(this.session, `${count(left, "file")} left`);
      const { result } =
        "skipped" in bytes
          ? { result: Promise.resolve(packUnread(bytes)) }
          : await recipe.start(file.path, bytes, left);
      running.push(result.then((packed) => keep(recipe.keyOf(file), packed)));
      this.session.progress(running.length, files.length);
    };
    for await (const [blob, bytes] of blobs) for (const file of byBlob.get(blob)!) await begin(file, bytes);
    await Promise.all(running);
    checkTime(this.session, "nearly done");
  }

  private stream(blobs: readonly string[]): AsyncGenerator<Blob> {
    const { uncommitted } = this;
    const inGit = blobs.filter((blob) => !uncommitted.has(blob));
    const committed = inGit.length > 0 ? blobsOf(this.session, inGit) : [];
    return (async function* () {
      yield* committed;
      for (const blob of blobs) if (uncommitted.has(blob)) yield [blob, uncommitted.get(blob)!.read()];
    })();
  }
}

/** More than this is no everyday commit, and is left to be streamed. */
const FEW = 20;

/** null for a blob that has not been read yet. */
const ahead = oncePer<Session, Map<string, Blob[1] | null>>(() => new Map());

/**
 * Has both versions of the changed sources and manifests read along with the next few blobs that are asked for. They
 * are needed at several stages, and starting git costs more than reading them all.
 */
export function expectChanges(session: Session, changes: Listing, earlier: readonly TreeEntry[]): void {
  if (changes.size > FEW) return;
  for (const [path, blob] of [...changes, ...earlier.map(({ path, blob }) => [path, blob] as const)])
    if (blob && (isManifest(path) || languageOf(path))) ahead(session).set(blob, null);
}

async function* alongWithExpected(session: Session, ids: readonly string[]): AsyncGenerator<Blob> {
  const held = ahead(session);
  const unread = [...new Set([...ids, ...held.keys()])].filter((id) => !held.get(id));
  const asked = new Set(ids);
  yield* ids.filter((id) => held.get(id)).map((id): Blob => [id, held.get(id)!]);
  for await (const [id, bytes] of unread.length > 0 ? readBlobs(session.repository, unread) : []) {
    if (held.has(id)) held.set(id, bytes);
    if (asked.has(id)) yield [id, bytes];
  }
}

function blobsOf(session: Session, ids: readonly string[]): AsyncIterable<Blob> | Blob[] {
  const held = ahead(session);
  const isEveryday = held.size > 0 && held.size + ids.length <= 4 * FEW;
  return isEveryday ? alongWithExpected(session, ids) : readBlobs(session.repository, ids);
}
