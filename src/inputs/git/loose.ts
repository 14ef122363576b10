import { readFileSync } from "node:fs";
import { join } from "node:path";
import { MAX_FILE_BYTES } from "../text.js";
import type { Repository } from "./repository.js";

/** A new commit's blobs are each one deflated file, which is quicker to read than git is to start. null for any other. */
export function looseBlob({ commonDir }: Repository, id: string): Buffer | null {
  try {
    const deflated = readFileSync(join(commonDir, "objects", id.slice(0, 2), id.slice(2)));
    const object = process.getBuiltinModule("node:zlib").inflateSync(deflated, { maxOutputLength: MAX_FILE_BYTES });
    const body = object.subarray(object.indexOf(0) + 1);
    return object.toString("latin1", 0, object.length - body.length) === `blob ${body.length}\0` ? body : null;
  } catch {
    return null;
  }
}
