import type { Outline } from "../../model/notes.js";
import type { CallSite } from "./file.js";

const STORE = String.raw`(^|\.)_?((db|database|tx|prisma|\w*[rR]epo(sitory)?)\.(\w+\.)?|(session|objects|store)\.)`;

/** Calls that save or delete something that outlasts the program. */
const LASTING = [
  new RegExp(String.raw`${STORE}(a?(save|insert|update|delete|destroy|remove|create)([A-Z_]\w*)?)$`, "i"),
  /^(?!\?|ctx\.|context\.|canvas\.)\w[\w.]*\.(a?save|Save|destroy)$/,
  /^(fs(\/promises|\.promises|-extra)?|os|shutil|(std|tokio)\.fs)\.(unlink|rm|rmdir|rmtree|remove(All|_file|_dir_all)?|write(File)?)(Sync)?$/i,
];

const DELETES_RECORD = /^\w+\.a?delete$/;
const STATEMENT = /^\W*(insert\s+into|update\s+\S+\s+set|delete\s+from)\s/i;

/** Keeping a copy of what was read, or clearing up after the read, is part of reading. */
const INCIDENTAL = /cache|te?mp|memo|buf|lock|socket|stream|image|last_?(used|seen)/i;

function isWrite({ path, args, node }: CallSite): boolean {
  const writes =
    LASTING.some((pattern) => pattern.test(path)) ||
    (args.length === 0 && DELETES_RECORD.test(path)) ||
    (/exec|query|run|action/i.test(path) && STATEMENT.test(args[0]?.text.slice(0, 200) ?? ""));
  return writes && !INCIDENTAL.test(node.text);
}

export function firstWrite(calls: readonly CallSite[]): Outline["write"] {
  const call = calls.find(isWrite);
  return call ? { line: call.line, subject: call.written } : null;
}
