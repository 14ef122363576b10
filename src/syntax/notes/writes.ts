import type { Outline } from "../../model/notes.js";
import type { CallSite } from "./file.js";
import { isFixedString } from "./reading.js";

const STORE = String.raw`(^|\.)_?((db|database|tx|prisma|\w*[rR]epo(sitory)?)\.(\w+\.)?|(session|objects|store)\.)`;

/** Calls that save or delete something that outlasts the program. */
const LASTING = [
  new RegExp(String.raw`${STORE}(a?(save|insert|update|delete|destroy|remove|create)([A-Z_]\w*)?)$`, "i"),
  /^(?!\?|ctx\.|context\.|canvas\.|img\.)\w[\w.]*\.(a?save|Save)$/,
];

const CHANGES_FILE =
  /^(fs(\/promises|\.promises|-extra)?|os|shutil|(std|tokio)\.fs)\.(unlink|rm|rmdir|rmtree|remove(All|_file|_dir_all)?|write(File)?)(Sync)?$/i;
const DELETES_RECORD = /^\w+\.a?delete$/;
const STATEMENT = /^\W*(insert\s+into|update\s+\S+\s+set|delete\s+from)\s/i;

/** Keeping a copy of what was read, or clearing up after the read, is part of reading. */
const INCIDENTAL = /cache|builder|index|te?mp|memo|buf|lock|socket|stream|image|last_?(used|seen)/i;

/** A file whose name the function makes up is its own scratch. */
function changesGivenFile({ path, args: [name], unit }: CallSite): boolean {
  return (
    CHANGES_FILE.test(path) && name !== undefined && (isFixedString(name) || unit.facts.parameters.includes(name.text))
  );
}

function changesRecord({ path, args }: CallSite): boolean {
  return (
    LASTING.some((pattern) => pattern.test(path)) ||
    (args.length === 0 && DELETES_RECORD.test(path)) ||
    (/exec|query|run|action/i.test(path) && STATEMENT.test(args[0]?.text.slice(0, 200) ?? ""))
  );
}

const isWrite = (call: CallSite): boolean =>
  (changesRecord(call) || changesGivenFile(call)) && !INCIDENTAL.test(call.node.text);

export function firstWrite(calls: readonly CallSite[]): Outline["write"] {
  const call = calls.find(isWrite);
  return call ? { line: call.line, subject: call.written } : null;
}
