// Reading the small structured files that people edit by hand, with errors that name the file and the place.
import { parse as parseToml, TomlError } from "smol-toml";
import * as v from "valibot";
import { HealError, messageOf } from "../model/error.js";
import { nearest } from "../model/words.js";

export const FORMAT_VERSION = 1;

function refuseConflicts(file: string, text: string): void {
  const line = text.split("\n").findIndex((row) => /^(<{7}|>{7})( |$)/.test(row)) + 1;
  if (line > 0) throw new HealError(`${file}:${line}: holds merge-conflict markers; finish the merge, then try again`);
}

function syntaxFault(file: string, text: string, error: unknown): HealError {
  const cause = messageOf(error).split("\n")[0]!;
  if (error instanceof TomlError) return new HealError(`${file}:${error.line}: ${cause}`);
  const position = /at position (\d+)/.exec(cause)?.[1];
  const line = position ? `:${text.slice(0, Number(position)).split("\n").length}` : "";
  return new HealError(`${file}${line}: not valid ${file.endsWith(".json") ? "JSON" : "YAML"}: ${cause}`);
}

export function parseDocument(file: string, text: string, parse?: (text: string) => unknown): unknown {
  refuseConflicts(file, text);
  try {
    return (parse ?? (file.endsWith(".toml") ? parseToml : JSON.parse))(text);
  } catch (error) {
    throw syntaxFault(file, text, error);
  }
}

interface Branch {
  entries?: Record<string, Branch>;
  wrapped?: Branch;
  item?: Branch;
  rest?: Branch;
  value?: Branch;
}

function keysAt(schema: Branch | undefined, path: readonly unknown[]): string[] {
  if (!schema) return [];
  if (schema.wrapped) return keysAt(schema.wrapped, path);
  if (path.length === 0) return Object.keys(schema.entries ?? {});
  return keysAt(schema.entries?.[String(path[0])] ?? schema.item ?? schema.rest ?? schema.value, path.slice(1));
}

const sectionOf = (path: readonly unknown[]): string => {
  const names = path.filter((step) => typeof step === "string");
  return names.length > 0 ? ` in [${names.join(".")}]` : "";
};

export function unknownKey(key: string, section: string, valid: readonly string[]): string {
  return `unknown key "${key}"${section}; did you mean "${nearest(key, valid)}"?`;
}

const KINDS: Record<string, string> = {
  Object: "a table",
  Array: "a list",
  string: "text in quotes",
  number: "a number",
  boolean: "true or false",
};

function describe(schema: Branch, issue: v.BaseIssue<unknown>): string {
  const path = (issue.path ?? []).map(({ key }) => key);
  const at = path.findLastIndex((step) => typeof step === "string");
  const [key, section] = [String(path[at]), sectionOf(path.slice(0, at))];
  // The schema library takes a list for a table with numbered keys.
  if (Array.isArray(issue.path?.at(-1)?.input) && issue.path?.at(-1)?.origin === "key") {
    return `"${String(path.at(-2) ?? "the file")}" must be a table, not a list`;
  }
  if (issue.expected === "never") return unknownKey(key, section, keysAt(schema, path.slice(0, -1)));
  if (issue.path?.at(-1)?.origin === "key") return `"${key}" is missing${section}`;
  const wanted =
    issue.kind === "validation"
      ? issue.message
      : (KINDS[issue.expected!] ?? issue.expected!.replace(/^\(/, "one of ("));
  return `${at < 0 ? "the file" : `"${key}"${section}`} must be ${wanted}, not ${issue.received}`;
}

/** Checks a document's format version and shape. */
export function validate<S extends v.GenericSchema>(file: string, schema: S, data: unknown): v.InferOutput<S> {
  const { version } = Object(data) as { version?: unknown };
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw new HealError(`${file}: its format version is ${version}, newer than this heal knows; upgrade heal`);
  }
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  throw new HealError(`${file}: ${describe(schema as Branch, result.issues[0])}`);
}
