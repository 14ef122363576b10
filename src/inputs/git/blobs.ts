import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decode, MAX_FILE_BYTES, TOO_LARGE, type Unread } from "../text.js";
import { isPartialClone, type Repository } from "./repository.js";
import { briefGit, gitAsync, streamGit } from "./run.js";

export type Blob = [id: string, bytes: Buffer | Unread];

export const MISSING: Unread = { skipped: "not in this clone (a partial clone lacks its content)", transient: true };

/** Cuts the output of `cat-file --batch` into blobs, and never holds one that is too large. */
class BatchReader {
  private header = "";
  private body: { id: string; left: number; parts: Buffer[] | null } | null = null;

  *feed(chunk: Buffer): Generator<Blob> {
    for (let rest = chunk; rest.length > 0;) rest = yield* this.body ? this.readBody(rest) : this.readHeader(rest);
  }

  private *readHeader(chunk: Buffer): Generator<Blob, Buffer> {
    const end = chunk.indexOf("\n");
    this.header += chunk.toString("latin1", 0, end < 0 ? chunk.length : end);
    if (end < 0) return chunk.subarray(chunk.length);
    const [id = "", , size] = this.header.split(" ");
    this.header = "";
    if (size === undefined) yield [id, MISSING];
    else this.body = { id, left: Number(size) + 1, parts: Number(size) > MAX_FILE_BYTES ? null : [] };
    return chunk.subarray(end + 1);
  }

  private *readBody(chunk: Buffer): Generator<Blob, Buffer> {
    const body = this.body!;
    const part = chunk.subarray(0, body.left);
    body.parts?.push(part);
    body.left -= part.length;
    if (body.left === 0) {
      this.body = null;
      yield [body.id, body.parts ? Buffer.concat(body.parts).subarray(0, -1) : TOO_LARGE];
    }
    return chunk.subarray(part.length);
  }
}

export async function* parseBatch(output: AsyncIterable<Buffer> | Buffer[]): AsyncGenerator<Blob> {
  const reader = new BatchReader();
  for await (const chunk of output) yield* reader.feed(chunk);
}

const FEW = 40;

function readBatch(repository: Repository, ids: readonly string[]): AsyncGenerator<Blob> {
  const start = ids.length <= FEW ? briefGit : streamGit;
  return parseBatch(start(repository, ["cat-file", "--batch", "--buffer"], [...ids, ""].join("\n")));
}

/** Git gives up at the first promised object that it may not fetch, so it is asked only for those it has. */
async function* readPresent(repository: Repository, ids: readonly string[]): AsyncGenerator<Blob> {
  const query = ["cat-file", "--batch-all-objects", "--unordered", "--batch-check=%(objectname)"];
  const present = new Set((await gitAsync(repository, query)).split("\n"));
  for (const id of ids) if (!present.has(id)) yield [id, MISSING];
  const wanted = ids.filter((id) => present.has(id));
  yield* readBatch(repository, wanted);
}

async function* readPromised(repository: Repository, ids: readonly string[]): AsyncGenerator<Blob> {
  const left = new Set(ids);
  try {
    for await (const blob of readBatch(repository, ids)) {
      left.delete(blob[0]);
      yield blob;
    }
  } catch {
    yield* readPresent(repository, [...left]);
  }
}

function allLoose(repository: Repository, ids: readonly string[]): Blob[] | null {
  const blobs: Blob[] = [];
  for (const id of ids) {
    const bytes = looseBlob(repository, id);
    if (!bytes) return null;
    blobs.push([id, bytes]);
  }
  return blobs;
}

/** Starts git at once if it is needed, and yields each blob as it comes. */
export function readBlobs(repository: Repository, ids: readonly string[]): AsyncIterable<Blob> | Blob[] {
  const loose = ids.length <= FEW ? allLoose(repository, ids) : null;
  return loose ?? (isPartialClone(repository) ? readPromised(repository, ids) : readBatch(repository, ids));
}

/** A new commit's blobs are each one deflated file, which is quicker to read than git is to start. null for any other. */
function looseBlob({ commonDir }: Repository, id: string): Buffer | null {
  try {
    const deflated = readFileSync(join(commonDir, "objects", id.slice(0, 2), id.slice(2)));
    const object = process.getBuiltinModule("node:zlib").inflateSync(deflated, { maxOutputLength: MAX_FILE_BYTES });
    const body = object.subarray(object.indexOf(0) + 1);
    return object.toString("latin1", 0, object.length - body.length) === `blob ${body.length}\0` ? body : null;
  } catch {
    return null;
  }
}

/** By id, those of the blobs that can be read as text. */
export async function readBlobTexts(repository: Repository, ids: readonly string[]): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for await (const [id, bytes] of readBlobs(repository, [...new Set(ids)])) {
    const content = decode(bytes);
    if ("text" in content) texts.set(id, content.text);
  }
  return texts;
}
