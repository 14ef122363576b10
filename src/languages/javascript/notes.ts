import type { Outline } from "../../model/notes.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { CallSite, IndexedFile } from "../../syntax/notes/file.js";
import { isAsync, statementsOf } from "../../syntax/notes/reading.js";
import { sighting, type Handler, type NoteRules, type Search, type Spotter } from "../../syntax/notes/rules.js";
import { keyedSearch } from "../../syntax/notes/searches.js";
import { isAssigned } from "../../syntax/notes/variables.js";
import type { Unit } from "../../syntax/unit.js";

function handlerOf(node: SyntaxNode): Handler {
  const body = node.get("body")!;
  const parameter = node.get("parameter");
  return {
    node,
    statements: statementsOf(body),
    error: parameter?.type === "identifier" ? parameter.text : undefined,
    // One that takes the error apart has looked at it.
    catches: parameter && parameter.type !== "identifier" ? "some" : "any error",
    guarded: node.parent!.get("body"),
    raises: body.collect((inner) => inner.type === "throw_statement" || inner.type === "catch_clause")[0]?.parts[0],
  };
}

function searchOf(file: IndexedFile, call: CallSite): Search[] {
  const { node, name, object, args } = call;
  if (/^(find|findIndex|findLast|some)$/.test(name)) return keyedSearch(call, object);
  // Strings have these two as well, so the variable must be seen to hold an array.
  if (!object || !args[0] || !/^(includes|indexOf)$/.test(name)) return [];
  return isAssigned(file, object, /^\[\]$|\.(map|filter)\(/) ? [{ node, haystack: object, needle: args[0] }] : [];
}

const asyncForEach: Spotter = (file) =>
  file.calls
    .filter(({ name, args: [callback] }) => name === "forEach" && callback && isAsync(callback))
    .filter(({ args: [callback] }) => /\bawait\b/.test(callback!.text))
    .map((call) => sighting("dropped_promise", call, "forEach drops the promises of its async callback"));

/** A script's top-level names are globals, which any page or other script can use. */
const isModule = (file: IndexedFile): boolean =>
  file.ofType("import_statement", "export_statement").length > 0 || /\brequire\(|\bexports\b/.test(file.root.source);

function methodVisibility({ node, facts }: Unit): Outline["visibility"] {
  const isPrivate = facts.name.startsWith("#") || node.find("accessibility_modifier")?.is("private") === true;
  if (facts.kind === "constructor") return null;
  return isPrivate ? "file" : null;
}

function visibility(unit: Unit, file: IndexedFile): Outline["visibility"] {
  const { node, facts } = unit;
  if (facts.owner !== null) return methodVisibility(unit);
  const statement = node.parent!.type === "variable_declarator" ? node.parent!.parent! : node;
  if (!statement.type.endsWith("_declaration") || statement.parent!.find("default")) return null;
  if (facts.exported) return "public";
  return facts.parent !== null || isModule(file) ? "file" : "repository";
}

const FS = String.raw`^(fs|fs-extra|graceful-fs)`;

export const rules: NoteRules = {
  calls: {
    blocking: /^(crypto|zlib|bcrypt(js)?)\.(pbkdf2|scrypt|gzip|gunzip|hash|compare)Sync$/,
    blockingLocally: new RegExp(
      String.raw`${FS}\.(readFile|writeFile|appendFile|copyFile|readdir|cp|rm)Sync$|^child_process\.(exec|execFile|spawn)Sync$`,
    ),
    opens: new RegExp(String.raw`${FS}(\.openSync|[./]promises\.open)$`),
    borrows: new RegExp(String.raw`${FS}\.(read|write|fstat|fsync|ftruncate)Sync$`),
    evaluates: /^((window|globalThis)\.)?(eval|Function)$/,
    promises: new RegExp(String.raw`^fetch$|${FS}[./]promises\.\w+$`),
  },
  effects: {
    files: new RegExp(String.raw`${FS}[./]|^(Deno|Bun)\.(read|write|file|open|remove)|^(local|session)Storage\.`),
    network:
      /^(fetch|axios|got|ky|WebSocket|XMLHttpRequest)($|\.)|^(https?|net|dns|tls)\.(get|request|connect|create|lookup)/,
    console: /^console\.|^process\.std(out|err)\./,
    processes: /^(child_process|execa)\b|^process\.(exit|kill|chdir)$|^Worker$/,
    environment: /^process\.cwd$|^(os|document|window|navigator)\./,
    clock: /^(Date\.now|performance\.now|set(Timeout|Interval))$/,
    randomness: /^Math\.random$|^crypto\.(random|getRandom)/,
  },
  declarations: { variable_declarator: "name", for_in_statement: "left", catch_clause: "parameter" },
  assignments: {
    assignment_expression: "left",
    augmented_assignment_expression: "left",
    update_expression: "argument",
  },
  handlers: (file) =>
    file
      .ofType("catch_clause")
      .filter((clause) => clause.get("body"))
      .map(handlerOf),
  searches: (file) => file.calls.flatMap((call) => searchOf(file, call)),
  iterates: ({ name }) => /^(forEach|map|flatMap|filter)$/.test(name),
  visibility,
  spotters: [asyncForEach],
};
