// The tables of cases that tests run through.
import type { TestPart } from "../../model/tests.js";
import type { SyntaxNode } from "../node.js";
import { hashOfCheck } from "./checks.js";
import { isFunction, nameNodeOf } from "./declarations.js";

export interface Table {
  line: number;
  /** By which a test that does not hold it refers to it. */
  name: string | null;
  rows: TestPart[];
}

const LIST = /^(array|list|tuple|dictionary|literal_value|array_expression|(element_value_)?array_initializer)$/;
const LIST_CALL = /(\bvec!|\b(Stream|List|Set)\.of|\basList)$/;
const ROW_MARK = /^#\[(case|test_case)\b/;
/** What stands just before a list whose items are run one by one. */
const RUNS_NEXT =
  /(\.(each|for)(<.*>)?\(|\bparametrize\(\s*("[^"]*"|'[^']*'|[[(][^\])]*[\])]),|\bparams=|\.expand\(|Source\((\s*\w+ =)?|\bfor\b.*(\b(in|of|range)|\s:)(\s+&?[\w.[\]*]*(struct\s*\{[^]*\}|\w+!|\w+\.\w+)?)?)\s*$/;
const BINDS_NEXT = /(\w+)(\s*:[^=]*)?\s*:?=\s*(new |&)?[\w.[\]*!<>]*(struct\s*\{[^]*\})?\s*$/;

const isList = (node: SyntaxNode): boolean =>
  LIST.test(node.type) ||
  (/^(token_tree|argument_list)$/.test(node.type) &&
    LIST_CALL.test(node.source.slice(Math.max(0, node.start - 12), node.start)));

function partOf(nodes: SyntaxNode[]): TestPart {
  const { line, source, start } = nodes[0]!;
  return { hash: hashOfCheck(nodes), line, code: source.slice(start, nodes.at(-1)!.end) };
}

function rowsOf(list: SyntaxNode): TestPart[] {
  const rows: SyntaxNode[][] = [[]];
  for (const child of list.children.slice(1, -1)) {
    if (child.type === ",") rows.push([]);
    else if (!child.isComment) rows.at(-1)!.push(child);
  }
  return rows.filter(({ length }) => length > 0).map(partOf);
}

const isRunThrough = (name: string, source: string): boolean =>
  new RegExp(
    String.raw`(\bfor\b.*(\b(in|of|range)|\s:)\s+&?(\w+\.\w+\(|self\.)?|\.(each|for)\(|\bparametrize\([^)]*,\s*|\bparams=)${name}\b|\b${name}\.(forEach|iter|into_iter)\(`,
  ).test(source);

function tableAt(list: SyntaxNode): Table | null {
  const { source, start, end, line } = list;
  const statement = list.closest(({ type }) => /statement|declaration|decorator|_item$/.test(type)) ?? list;
  const before = source.slice(Math.max(statement.start, start - 2000), start);
  const table = (name: string | null): Table => ({ line, name, rows: rowsOf(list) });
  if (RUNS_NEXT.test(before) || /^\.forEach\(/.test(source.slice(end, end + 9))) return table(null);
  const provider = /^return\b/.test(before) ? list.closest(isFunction) : undefined;
  const name = provider ? nameNodeOf(provider)?.text : BINDS_NEXT.exec(before)?.[1];
  if (!name) return null;
  return (provider ? source.includes(`Source("${name}")`) : isRunThrough(name, source)) ? table(name) : null;
}

/** A list inside a row is that row's data, and no table. */
export function tablesIn(node: SyntaxNode): Table[] {
  if (node.type === "attribute_item" && ROW_MARK.test(node.text))
    return [{ line: node.line, name: null, rows: [partOf([node])] }];
  if (!isList(node)) return node.children.flatMap(tablesIn);
  const table = tableAt(node);
  return table ? [table] : [];
}

const REPEATS = /^(for \(|describe\.each\b|[\w.]+\.forEach\()/;

/** A test runs through the tables in it and its marks, that of the loop or group around it, and shared ones that it names. */
export function rowFinder(
  tables: readonly Table[],
  tests: readonly SyntaxNode[],
): (test: SyntaxNode, marks: SyntaxNode[]) => TestPart[] {
  if (tables.length === 0) return () => [];
  const shared = tables.filter(
    ({ name, line }) => name !== null && !tests.some((test) => test.line <= line && line <= test.endLine),
  );
  return (test, marks) => {
    const loop = test.closest(
      ({ source, start, parent }) => parent !== null && REPEATS.test(source.slice(start, start + 80)),
    );
    const first = Math.min(...[loop ?? test, ...marks].map(({ line }) => line));
    const own = tables.filter(({ line }) => first <= line && line <= (loop ? test.line : test.endLine));
    const text =
      shared.length > 0 ? [loop?.text.slice(0, 200), test.text, ...marks.map((mark) => mark.text)].join() : "";
    const words = new Set(text.match(/\w+/g));
    return [...new Set([...own, ...shared.filter(({ name }) => words.has(name!))])].flatMap(({ rows }) => rows);
  };
}
