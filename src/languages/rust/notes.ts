import type { Outline } from "../../model/notes.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { CallSite, IndexedFile } from "../../syntax/notes/file.js";
import { statementsOf, unwrapped, usesOf } from "../../syntax/notes/reading.js";
import { sighting, type Handler, type NoteRules, type Search, type Spotter } from "../../syntax/notes/rules.js";
import { keyedSearch } from "../../syntax/notes/searches.js";
import { isAssigned } from "../../syntax/notes/variables.js";
import type { Unit } from "../../syntax/unit.js";

const FILES = /^(std|tokio)\.fs\./;
const IO = /^(std|tokio)\.(fs|net)\.|^std\.env\.(var|current_dir)$|^reqwest\./;
const READS = /^(serde_\w+|toml)\.from_(str|slice|reader)$|\.(read_to_string|read_to_end|read_line|output)$/;

/** Whether a call fails for reasons outside its function: a file, the network, text that the caller gave. */
function dependsOnInput(file: IndexedFile, value: SyntaxNode | undefined): boolean {
  const call = value && file.callAt(unwrapped(value));
  if (!call) return false;
  if (call.name === "parse") return call.unit.facts.parameters.includes(call.object?.text ?? "");
  return (
    IO.test(call.path) || (READS.test(call.path) && !/^(r#*)?"|^include_|^[A-Z_]+$/.test(call.args[0]?.text ?? ""))
  );
}

/** The usual error of these only says that there is nothing. */
const MAY_BE_ABSENT = /read|open|metadata|\bvar\(|recv|remove/;

/** `Err(e) => …` */
function armHandler(node: SyntaxNode): Handler[] {
  const error = /^Err\((_|[a-z_]\w*|\.\.)\)$/.exec(node.get("pattern")?.text ?? "")?.[1];
  const value = node.get("value");
  if (error === undefined || !value || node.parent!.all("match_arm").length > 2) return [];
  // A Result that is only stored, and not just returned by a call, may stand for "either".
  const subject = node.parent!.parent?.get("value")?.text ?? "";
  if (!subject.includes("(") || MAY_BE_ABSENT.test(subject)) return [];
  const statements = value.type === "block" ? statementsOf(value) : [value].filter((only) => !only.is("()"));
  const succeeds = statements.length === 1 && /^(return )?Ok\(\(\)\);?$/.test(statements[0]!.text);
  return [{ node, statements, error, catches: "any error", guarded: undefined, raises: undefined, succeeds }];
}

const droppedCauses: Spotter = (file) =>
  file.calls
    .filter(
      ({ name, args, object }) =>
        name === "map_err" && /^\|_\w*\|/.test(args[0]?.text ?? "") && dependsOnInput(file, object),
    )
    .filter(({ object }) => FILES.test(file.callAt(unwrapped(object!))!.path))
    .map((call) => sighting("lost_cause", call, "map_err replaces the error and says nothing of it"));

const isProgram = (file: IndexedFile): boolean => file.units.some(({ facts }) => facts.symbol === "main");

/** Its callers expect errors, or cannot know of the panic. */
function promisesNoPanic({ node, facts }: Unit): boolean {
  return /Result\b/.test(node.get("return_type")?.text ?? "") || (facts.exported && !facts.overrides);
}

/** What an unwrap depends on, if that is up to the outside world or to the caller. */
function riskOf(file: IndexedFile, { object, unit }: CallSite): string | undefined {
  if (dependsOnInput(file, object)) return `${file.callAt(unwrapped(object!))!.written.replace("?.", "")} fails`;
  const isArgument =
    unit.facts.exported && object?.type === "identifier" && unit.facts.parameters.includes(object.text);
  return isArgument && usesOf(unit.node, object.text).length === 2 ? `${object.text} holds no value` : undefined;
}

const panics: Spotter = (file) =>
  (isProgram(file) ? [] : file.calls)
    .filter(({ name, unit }) => name === "unwrap" && promisesNoPanic(unit))
    .filter(({ node }) => !file.comments.excuse(node) && !file.comments.areOn(node))
    .flatMap((call) => {
      const risk = riskOf(file, call);
      return risk ? [sighting("library_panic", call, `unwrap panics whenever ${risk}`)] : [];
    });

function searchOf(file: IndexedFile, call: CallSite): Search[] {
  const { node, name, object, args } = call;
  const source = file.callAt(object);
  if (/^(find|position|any)$/.test(name) && source?.name === "iter") return keyedSearch(call, source.object);
  if (name !== "contains" || !object || !args[0]) return [];
  return isAssigned(file, object, /^(Vec::|vec!\[\])/) ? [{ node, haystack: object, needle: args[0] }] : [];
}

function visibility({ node, facts }: Unit): Outline["visibility"] {
  const isForeign = node.find("function_modifiers")?.find("extern_modifier") !== undefined;
  const inTrait = node.parent?.parent?.type === "trait_item";
  if (node.type !== "function_item" || isForeign || inTrait || /^(main$|_)/.test(facts.name)) return null;
  if (!node.find("visibility_modifier")?.is("pub")) return "repository";
  // A library rounds out its types with methods that it has no use for itself.
  return facts.owner === null ? "public" : null;
}

export const rules: NoteRules = {
  calls: {
    blocking: /^std\.(thread\.sleep|net\.TcpStream\.connect)$|^reqwest\.blocking\./,
    blockingLocally: /^std\.fs\.(read|read_to_string|write|copy|remove_dir_all)$/,
    formats: /^format$/,
  },
  effects: {
    files: FILES,
    network: /^(std|tokio)\.net\.|^reqwest\./,
    console: /^(e?print(ln)?|dbg|((log|tracing)\.)?(trace|debug|info|warn|error))$|^std\.io\.std(in|out|err)$/,
    processes: /^(std|tokio)\.(process\.|(thread\.|task\.)?spawn$)/,
    environment: /^std\.env\./,
    clock: /(Instant|SystemTime|Utc|Local)\.now$|\.sleep$/,
    randomness: /^rand\.|\.new_v4$/,
  },
  declarations: {
    let_declaration: "pattern",
    for_expression: "pattern",
    let_condition: "pattern",
    match_arm: "pattern",
  },
  assignments: { assignment_expression: "left", compound_assignment_expr: "left" },
  lazyFutures: true,
  handlers: (file) => file.ofType("match_arm").flatMap(armHandler),
  searches: (file) => file.calls.flatMap((call) => searchOf(file, call)),
  iterates: ({ name }) => /^(for_each|filter|filter_map|flat_map)$/.test(name),
  visibility,
  spotters: [droppedCauses, panics],
};
