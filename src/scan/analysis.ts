// A file's analysis as bytes: the form in which it leaves a worker and lies in the cache.
import { bufferOf, bytesOf, intsOf, jsonOf, NO_BYTES, NO_NUMBERS, type Entry } from "../cache/entry.js";
import { decode, type Unread } from "../inputs/text.js";
import type { Analysis } from "../languages/analyse.js";
import { once } from "../model/collections.js";
import type { Digest, FileFacts, Import, Tokens } from "../model/facts.js";
import type { CodeFile } from "../model/project.js";

export interface Job {
  path: string;
  bytes: Uint8Array;
  deadline: number;
}

export interface Packed {
  head: string;
  numbers: Int32Array;
  body: Uint8Array;
  transient: boolean;
}

export type Measured = Pick<CodeFile, "digest" | "prints" | "imports" | "facts" | "tokens">;

const encode = (value: unknown): Uint8Array => Buffer.from(JSON.stringify(value));

export function packValue(value: unknown, transient = false): Packed {
  return { head: JSON.stringify(value), numbers: NO_NUMBERS, body: NO_BYTES, transient };
}

export const packUnread = ({ skipped, transient }: Unread): Packed => packValue({ skipped, transient }, transient);

/** The body is two lengths, the tokens' hashes, lines and kinds, the imports, and the other facts. */
function pack({ digest, facts, tokens, prints }: Analysis): Packed {
  const { imports, ...rest } = facts;
  const parts = [bytesOf(tokens.hashes), bytesOf(tokens.lines), tokens.kinds, encode(imports), encode(rest)];
  const lengths = bytesOf(Int32Array.of(tokens.hashes.length, parts[3]!.length));
  return { head: JSON.stringify(digest), numbers: prints, body: Buffer.concat([lengths, ...parts]), transient: false };
}

export async function runJob({ path, bytes, deadline }: Job): Promise<Packed> {
  const content = decode(bufferOf(bytes));
  if ("skipped" in content) return packUnread(content);
  const { analyse } = await import("../languages/analyse.js");
  const analysis = await analyse(path, content.text, deadline);
  return "skipped" in analysis ? packUnread(analysis) : pack(analysis);
}

function partOf(body: Uint8Array, part: number): Uint8Array {
  const [tokens = 0, importBytes = 0] = intsOf(body.subarray(0, 8));
  const starts = [8, 8 + 4 * tokens, 8 + 8 * tokens, 8 + 9 * tokens, 8 + 9 * tokens + importBytes];
  return body.subarray(starts[part], starts[part + 1]);
}

function tokensOf(body: Uint8Array): Tokens {
  return { hashes: intsOf(partOf(body, 0)), lines: intsOf(partOf(body, 1)), kinds: partOf(body, 2) };
}

function factsOf(body: Uint8Array): FileFacts {
  return { ...jsonOf<FileFacts>(partOf(body, 4)), imports: jsonOf<Import[]>(partOf(body, 3)) };
}

export function unpack({ head, numbers, body }: Entry): Measured | Unread {
  const digest = JSON.parse(head) as Digest | Unread;
  if ("skipped" in digest) return digest;
  return {
    digest,
    prints: numbers,
    imports: () => jsonOf<Import[]>(partOf(body(), 3)),
    facts: once(() => factsOf(body())),
    tokens: once(() => tokensOf(body())),
  };
}
