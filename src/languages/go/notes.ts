import type { Outline } from "../../model/notes.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { CallSite, IndexedFile } from "../../syntax/notes/file.js";
import { isDiscarded, statementsOf, uses } from "../../syntax/notes/reading.js";
import { sighting, type Handler, type NoteRules, type Search, type Spotter } from "../../syntax/notes/rules.js";
import type { Unit } from "../../syntax/unit.js";

export const returnsError = ({ node }: Unit): boolean =>
  /^(?!func).*\berror,?\s*\)?$/s.test(node.get("result")?.text ?? "");

const isProgram = (file: IndexedFile): boolean => file.root.find("package_clause")?.parts[0]?.is("main") === true;

/** What a block returns, if it does nothing else and the last of that is an error. */
function errorResults(file: IndexedFile, [only, ...rest]: SyntaxNode[]): SyntaxNode[] {
  const isReturn = only?.type === "return_statement" && rest.length === 0;
  return isReturn && returnsError(file.unitOf(only)) ? (only.parts[0]?.parts ?? []) : [];
}

/** `if err != nil { … }` */
function handlerOf(file: IndexedFile, node: SyntaxNode): Handler[] {
  const error = /^(err|\w+Err) != nil$/.exec(node.get("condition")?.text ?? "")?.[1];
  if (error === undefined || node.get("alternative")) return [];
  const statements = statementsOf(node.get("consequence"));
  const results = errorResults(file, statements);
  const isNew = /^(errors\.New|fmt\.Errorf)$/.test(file.callAt(results.at(-1))?.written ?? "");
  const succeeds = results.length === 1 && results[0]!.is("nil") && file.unitOf(node).node.type !== "func_literal";
  const raises = isNew ? results.at(-1) : undefined;
  return [{ node, statements, error, catches: "any error", guarded: undefined, raises, succeeds }];
}

const silentRecovers: Spotter = (file) =>
  file
    .callsTo(/^recover$/)
    .filter(({ node }) => isDiscarded(node) && !file.comments.excuse(node))
    .map((call) => sighting("catch_all", call, "recovers from every panic and drops it"));

/** A panic on an error is a fault where the caller expects errors; one on a broken invariant is not. */
function endsOnError({ node, unit, name }: CallSite): boolean {
  // A function that only prints and exits is a command, whatever its package.
  const isApi = unit.facts.exported && (name === "panic" || unit.node.get("result") !== undefined);
  const mayEnd =
    /must|init|setup|start|main|run|register|OrDie/i.test(unit.facts.name) || /\brand\./.test(unit.node.text);
  return (returnsError(unit) || isApi) && unit.node.type !== "func_literal" && uses(node, "err") && !mayEnd;
}

const panics: Spotter = (file) =>
  (isProgram(file) ? [] : file.callsTo(/^(panic|log\.(Fatal|Panic)(f|ln)?)$/))
    .filter((call) => endsOnError(call) && !file.comments.excuse(call.node))
    .map((call) => sighting("library_panic", call, `${call.written} ends the program instead of returning the error`));

function searchOf({ node, args: [haystack, needle] }: CallSite): Search[] {
  return haystack && needle ? [{ node, haystack, needle }] : [];
}

/** Build tags of tools that generate the callers, with the functions that each one calls. */
const TOOL_ENTRIES: [constraint: RegExp, name: RegExp][] = [
  [/^\/\/(go:| ?\+)build\b.*[\s(,|&]gofuzz(_libfuzzer)?\b/m, /^Fuzz/],
  [/^\/\/(go:| ?\+)build\b.*[\s(,|&]mage\b/m, /^[A-Z]/],
];

function isToolEntry(name: string, { root }: IndexedFile): boolean {
  const header = root.source.slice(0, root.find("package_clause")?.start ?? 0);
  return TOOL_ENTRIES.some(([constraint, entry]) => entry.test(name) && constraint.test(header));
}

function visibility({ node, facts }: Unit, file: IndexedFile): Outline["visibility"] {
  const isLinked = /^\/\/(export|go:|nolint)/.test(node.previous?.text ?? "") || !node.get("body");
  if (node.type === "func_literal" || isLinked || /^(main|init|_)$/.test(facts.name)) return null;
  if (!facts.exported) return "folder";
  // An exported method may be there for an interface that is declared anywhere.
  if (facts.owner !== null || isToolEntry(facts.name, file)) return null;
  return isProgram(file) ? "repository" : "public";
}

export const rules: NoteRules = {
  calls: {
    opens: /^(os\.(Open|OpenFile|Create|CreateTemp)|net\.Dial|net\/http\.(Get|Post|PostForm|Head))$|[cC]lient\.Do$/,
    borrows:
      /^(io(\/ioutil)?\.(ReadAll|Copy|WriteString)|bufio\.NewScanner|encoding\/\w+\.New(De|En)coder|fmt\.Fprint\w*)$/,
    fallible: /^(os\.(WriteFile|Rename|Chdir)|io\/ioutil\.WriteFile|encoding\/(json|xml)\.Unmarshal)$/,
    formats: /^fmt\.Sprintf$/,
  },
  effects: {
    files: /^(os|io\/ioutil)\.(Open|Create|Read(File|Dir)|WriteFile|Remove|Rename|Mkdir|L?[sS]tat|Chmod)/,
    network: /^net(\/http)?\.(Dial|Listen|Get|Post|Head)|[cC]lient\.(Do|Get|Post)$/,
    console: /^fmt\.(Print|Fprint|Scan)|^log(\/slog)?\./,
    processes: /^os\/exec\.Command|^os\.(Exit|Chdir)$/,
    environment: /^os\.((Get|Set|Lookup|Unset)[eE]nv|Getwd|Environ|UserHomeDir)$/,
    clock: /^time\.(Now|Since|Sleep|After)$/,
    randomness: /^(math|crypto)\/rand/,
  },
  declarations: { short_var_declaration: "left", var_spec: "name", range_clause: "left" },
  assignments: { assignment_statement: "left", inc_statement: "", dec_statement: "" },
  handlers: (file) => file.ofType("if_statement").flatMap((node) => handlerOf(file, node)),
  searches: (file) => file.callsTo(/\bslices\.(Contains|Index)(Func)?$/).flatMap(searchOf),
  visibility,
  spotters: [silentRecovers, panics],
};
