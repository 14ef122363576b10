import type { Outline } from "../../model/notes.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { IndexedFile } from "../../syntax/notes/file.js";
import { isDiscarded, statementsOf } from "../../syntax/notes/reading.js";
import { sighting, type Handler, type NoteRules, type Search, type Spotter } from "../../syntax/notes/rules.js";
import { isAssigned } from "../../syntax/notes/variables.js";
import type { Unit } from "../../syntax/unit.js";

function breadthOf(node: SyntaxNode, types: string | undefined): Handler["catches"] {
  if (types !== undefined && !/\bBaseException\b/.test(types))
    return /(?<![\w.])Exception\b/.test(types) ? "any error" : "some";
  const isInterrupt = (clause: SyntaxNode): boolean => /KeyboardInterrupt|SystemExit/.test(clause.parts[0]?.text ?? "");
  return node.parent!.all("except_clause").some((clause) => clause !== node && isInterrupt(clause))
    ? "some"
    : "everything";
}

function handlerOf(node: SyntaxNode): Handler {
  const head = node.parts.find((part) => part.type !== "block");
  const [types, error] = head?.text.split(/\s+as\s+/) ?? [];
  const raise = node.collect((inner) => inner.type === "raise_statement")[0];
  return {
    node,
    statements: statementsOf(node.find("block")).filter((statement) => !statement.is("pass") && !statement.is("...")),
    error,
    catches: breadthOf(node, types),
    guarded: node.parent!.get("body"),
    // The traceback keeps the first error in any case, so only one that was named and then left out counts as lost.
    raises: error !== undefined && raise?.parts.length === 1 ? raise.parts[0] : raise,
  };
}

const LIST = /^\[\]$|^\[[^]*\sfor\s|^(list|sorted)\(/;

function searchOf(file: IndexedFile, node: SyntaxNode): Search[] {
  const [needle, haystack] = node.parts;
  const isMembership = /^(not\s+)?in$/.test(node.children[1]?.text ?? "") && haystack?.type === "identifier";
  return isMembership && isAssigned(file, haystack, LIST) ? [{ node, haystack, needle: needle! }] : [];
}

const droppedTasks: Spotter = (file) =>
  file
    .callsTo(/^asyncio\.(create_task|ensure_future)$/)
    .filter(({ node }) => isDiscarded(node))
    .map((call) => sighting("dropped_promise", call, "nothing keeps this task, so it can be collected before it ends"));

/** Up to the first that has a default or takes the rest: from there on, callers use names. */
function positional({ node, facts }: Unit): string[] {
  const parts = (node.get("parameters")?.parts ?? []).filter((part) => part.type !== "positional_separator");
  const end = parts.findIndex((part) => part.type.includes("default") || part.text.startsWith("*"));
  return end < 0 ? facts.parameters : facts.parameters.slice(0, end);
}

/** Any code that is handed the object may call a public method, with no interface to show it. */
const methodVisibility = ({ facts }: Unit): Outline["visibility"] => (facts.exported ? null : "repository");

/** `locals()` hands out nested functions without naming them. */
const nestedVisibility = ({ root }: IndexedFile): Outline["visibility"] =>
  /\blocals\(\)/.test(root.source) ? null : "file";

function visibility(unit: Unit, file: IndexedFile): Outline["visibility"] {
  const { node, facts } = unit;
  if (node.type === "lambda" || /^__\w+__$|^(pytest_|test|main$)/.test(facts.name)) return null;
  if (facts.owner !== null) return methodVisibility(unit);
  if (facts.parent !== null) return nestedVisibility(file);
  return facts.exported ? "public" : "repository";
}

const HTTP = String.raw`^(requests|httpx)\.(get|post|put|patch|delete|head|request)$|^urllib\.request\.urlopen$`;

export const rules: NoteRules = {
  calls: {
    blocking: new RegExp(String.raw`${HTTP}|^time\.sleep$`),
    blockingLocally: /^(os\.system|subprocess\.(run|call|check_call|check_output))$/,
    opens: /^((io|codecs|gzip|tarfile)\.)?open$|^(socket\.socket|sqlite3\.connect|zipfile\.ZipFile)$/,
    borrows: /^(json|pickle|yaml|toml|tomllib|csv)\.(safe_)?(load|dump|reader|writer|DictReader)$/,
    evaluates: /^(eval|exec)$/,
    formats: /\.format$/,
  },
  effects: {
    files:
      /^(open|shutil\.\w+|tempfile\.\w+|os\.(remove|unlink|rename|mkdir|makedirs|rmdir|listdir|scandir|walk|stat|chmod|path\.(exists|is(file|dir))))$|\.((read|write)_(text|bytes)|mkdir|unlink)$/,
    network: new RegExp(String.raw`${HTTP}|^(socket|aiohttp|smtplib)\.`),
    console: /^(print|input|warnings\.warn|sys\.std(out|err)\.\w+)$/,
    processes: /^(subprocess\.\w+|os\.(system|kill|fork|chdir)|sys\.exit|threading\.Thread)$/,
    environment: /^os\.(getenv|getcwd|environ\.\w+)$/,
    clock: /^time\.(time|monotonic|perf_counter|sleep)$|\bdate(time)?\.(now|utcnow|today)$/,
    randomness: /^(random|secrets)\.|^uuid\.uuid[14]$|^os\.urandom$/,
  },
  declarations: { assignment: "left", for_statement: "left", for_in_clause: "left", as_pattern_target: "" },
  assignments: { assignment: "left", augmented_assignment: "left", delete_statement: "" },
  outerNames: ["global_statement", "nonlocal_statement"],
  lazyFutures: true,
  sleepUnit: 1000,
  handlers: (file) => file.ofType("except_clause").map(handlerOf),
  searches: (file) => file.ofType("comparison_operator").flatMap((node) => searchOf(file, node)),
  positional,
  visibility,
  spotters: [droppedTasks],
};
