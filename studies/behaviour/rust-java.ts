// How the comparison of behaviour does on real Rust and Java.
//   rust-java.ts opaque <clone>          what is not lowered
//   rust-java.ts edits <clone> <count>   functions with a renamed variable, and with one slip
//   rust-java.ts commits <clone> <count> the last commits whose subject says refactor, extract or simplify
import { execFileSync } from "node:child_process";
import { parseFile } from "../../src/languages/analyse.js";
import { flowOf } from "../../src/languages/flow.js";
import { nodesOf } from "../../src/model/flow.js";
import type { Behaviour } from "../../src/model/verdict.js";
import type { SyntaxNode } from "../../src/syntax/node.js";
import { compareTexts } from "../../test/behaviour/texts.js";

const [mode, clone, count = "100"] = process.argv.slice(2) as [string, string, string?];

const git = (...args: string[]): string =>
  execFileSync("git", ["-C", clone, ...args], { encoding: "utf8", maxBuffer: 2 ** 28 });

const isProduct = (path: string): boolean => /\.(rs|java)$/.test(path) && !/(^|\/)(tests?|benches)[/.]/.test(path);

const paths = git("ls-tree", "-r", "--name-only", "HEAD").split("\n").filter(isProduct);

const tally = new Map<string, number>();
const note = (key: string): void => void tally.set(key, (tally.get(key) ?? 0) + 1);

async function opaque(): Promise<void> {
  for (const path of paths) {
    const file = await flowOf(path, git("show", `HEAD:${path}`));
    for (const { value } of "skipped" in file ? [] : file.definitions.filter(({ kind }) => kind === "function")) {
      const found = nodesOf(value).flatMap((node) => (node.kind === "opaque" ? (node.at as SyntaxNode) : []));
      note(found.length > 0 ? "functions with opaque code" : "functions without");
      for (const node of found) note(node.get?.("macro")?.text ?? node.type ?? "a syntax error");
    }
  }
}

const replaced = (text: string, nodes: SyntaxNode[], by: (old: string) => string): string =>
  nodes.reduceRight((all, node) => all.slice(0, node.start) + by(node.text) + all.slice(node.end), text);

/** Renames a variable that is not also spelled in a string, a field's shorthand or a member. */
function renamed(fn: SyntaxNode): string | undefined {
  const declared = fn.collect(({ type }) => /^(let_declaration|variable_declarator)$/.test(type));
  const usesOf = (name: string): SyntaxNode[] => fn.collect((node) => node.children.length === 0 && node.is(name));
  const isPlain = (node: SyntaxNode): boolean =>
    node.type === "identifier" &&
    !/shorthand|scoped/.test(node.parent!.type) &&
    !/^(\.|::)$/.test(node.previous?.text ?? "") &&
    !/^[(!]/.test(node.next?.text ?? "");
  const name = declared
    .map((node) => node.get("pattern") ?? node.get("name")!)
    .find(
      (one) =>
        /^[a-z]\w*$/.test(one.text) &&
        usesOf(one.text)[0] === one &&
        usesOf(one.text).every(isPlain) &&
        fn.text.split(new RegExp(`\\b${one.text}\\b`)).length === usesOf(one.text).length + 1,
    );
  return name && replaced(fn.source, usesOf(name.text), (old) => `${old}_2`);
}

const SLIPS: Record<string, string> = {
  "&&": "||",
  "||": "&&",
  "==": "!=",
  "!=": "==",
  "<": "<=",
  ">": ">=",
  "<=": "<",
  ">=": ">",
  "!": "",
  continue: "break",
  true: "false",
  false: "true",
};

function slipped(fn: SyntaxNode, seed: number): [text: string, line: number] | undefined {
  const isCall = (node: SyntaxNode): boolean => node.type === "expression_statement" && node.text.endsWith(");");
  const isSwapped = ({ type, parent }: SyntaxNode): boolean =>
    Object.hasOwn(SLIPS, type) && !/^(type_|macro_|token_|closure_)/.test(parent!.type);
  const sites = [...fn.collect(isSwapped), ...fn.collect(isCall)];
  const site = sites[seed % sites.length];
  return site && [replaced(fn.source, [site], (old) => SLIPS[old] ?? "{}"), site.line];
}

const summaryOf = ({ differences, not_compared }: Behaviour): string =>
  [
    ...differences.map(({ message }) => message),
    ...not_compared.map(
      ({ message, before, after }) => `${message} ${(after ?? before)?.symbol}:${(after ?? before)?.line}`,
    ),
  ]
    .slice(0, 3)
    .join("\n    ")
    .replace(/(.{400}).*/g, "$1");

async function functionsOf(path: string): Promise<{ path: string; fn: SyntaxNode }[]> {
  const text = git("show", `HEAD:${path}`);
  const [tree, file] = [await parseFile(path, text), await flowOf(path, text)];
  if ("skipped" in tree || "skipped" in file) return [];
  const long = file.definitions.filter(({ kind, at }) => kind === "function" && at.endLine - at.line >= 12);
  return long.map(({ at }) => ({ path, fn: at as SyntaxNode }));
}

async function edits(): Promise<void> {
  const all = (await Promise.all(paths.map(functionsOf))).flat();
  const every = Math.ceil(all.length / Number(count));
  for (const [seed, { path, fn }] of all.filter((_, at) => at % every === 0).entries()) {
    const [slip, line] = slipped(fn, seed * 7919) ?? [];
    for (const [edit, text, expected] of [
      ["renamed", renamed(fn), "same"],
      ["slipped", slip, "changed"],
    ] as const) {
      const found = text === undefined ? undefined : await compareTexts({ [path]: fn.source }, { [path]: text });
      if (found) note(`${edit}: ${found.verdict}`);
      if (found && found.verdict !== expected)
        console.log(edit, found.verdict, `${path}:${edit === "slipped" ? line : fn.line}`, summaryOf(found));
    }
  }
}

async function commits(): Promise<void> {
  const log = git("log", "--no-merges", "--format=%h %s").split("\n");
  for (const line of log.filter((one) => /refactor|extract|simplif/i.test(one)).slice(0, Number(count))) {
    const id = line.split(" ")[0]!;
    const filesAt = (commit: string, filter: string): Record<string, string> => {
      const changed = git("diff", "--name-only", "--no-renames", `--diff-filter=${filter}`, `${id}^`, id).split("\n");
      return Object.fromEntries(changed.filter(isProduct).map((path) => [path, git("show", `${commit}:${path}`)]));
    };
    const [before, after] = [filesAt(`${id}^`, "MD"), filesAt(id, "MA")];
    if (Object.keys(after).length === 0 || Object.keys(after).length > 4) continue;
    const found = await compareTexts(before, after);
    note(found.verdict);
    console.log(found.verdict, line, "\n   ", summaryOf(found));
  }
}

const study = { opaque, edits, commits }[mode];
if (!study) throw new Error("the first argument is opaque, edits or commits");
await study();
for (const [key, times] of [...tally].sort((a, b) => b[1] - a[1])) console.log(key, times);
