// The edits that read as a fix: small, inside a function, and with no part in anything else that the change does.
import { minus } from "../../model/bags.js";
import { groupBy } from "../../model/collections.js";
import { TOKEN, type FunctionFacts, type Tokens } from "../../model/facts.js";
import { hashOf } from "../../model/hash.js";
import type { LineEdit } from "../../model/line-diff.js";
import { isBare, localsOf, spanOn } from "../../model/normal-form.js";
import type { CodeFile } from "../../model/project.js";
import type { Edited, EditedFile } from "./detector.js";
import { signatureOf, type Defined } from "./functions.js";

export type Span = [start: number, end: number];

/** The tokens that an edit took out of the old file, and those that it put into the new one. */
export interface TokenEdit {
  removed: Span;
  added: Span;
}

/** All the edits of one function. */
export interface Fix {
  old: Defined;
  now: Defined;
  edits: TokenEdit[];
  /** They only reword what it logs or prints. */
  isWording: boolean;
}

/** More than this is a rewrite or a feature. */
const MOST = { tokens: 50, edits: 3 };

export const sizeOf = ([start, end]: Span): number => end - start;
export const placesIn = ([start, end]: Span): number[] => Array.from({ length: end - start }, (_, at) => start + at);

/** The innermost named function whose body holds these tokens, or else the outermost callback. */
export function holderOf(file: CodeFile, [start, end]: Span): FunctionFacts | undefined {
  const around = file
    .facts()
    .functions.filter(({ length, bodyStart, tokens }) => length > 0 && bodyStart <= start && end <= tokens[1]);
  return around.findLast(({ kind }) => kind !== "callback") ?? around[0];
}

function tokenEditOf(old: Tokens, now: Tokens, edit: LineEdit): TokenEdit {
  let [start, end] = spanOn(old, edit.oldLine, edit.removed.length);
  let [from, to] = spanOn(now, edit.newLine, edit.added.length);
  while (start < end && from < to && old.hashes[start] === now.hashes[from]) [start, from] = [start + 1, from + 1];
  while (start < end && from < to && old.hashes[end - 1] === now.hashes[to - 1]) [end, to] = [end - 1, to - 1];
  return { removed: [start, end], added: [from, to] };
}

const REPORTS = /^\s*(\w+\.)*(console|_?log(ger|ging)?|slog|tracing|fmt\.F?[pP]rint\w*|e?print(ln)?|debug)\b[.:(!]/;

/** Each copy logs and prints in words of its own. Lines that are indented further go on with a statement. */
function onlyReports(lines: readonly string[]): boolean {
  const code = lines.filter((line) => !/^\s*(\/\/|#|\)|$)/.test(line));
  const depthOf = (line: string): number => line.search(/\S/);
  return code.every((line) => REPORTS.test(line) || depthOf(line) > depthOf(code[0]!));
}

function editedFunctionsIn(old: CodeFile, now: CodeFile, lineEdits: readonly LineEdit[]): Fix[] {
  const edits = lineEdits
    .map((edit) => ({ ...tokenEditOf(old.tokens(), now.tokens(), edit), lines: edit }))
    .filter(({ removed, added }) => sizeOf(removed) + sizeOf(added) > 0);
  return [...groupBy(edits, ({ removed }) => holderOf(old, removed))].flatMap(([was, all]) => {
    const work = all.filter(({ lines }) => !(onlyReports(lines.added) && onlyReports(lines.removed)));
    const own = work.length > 0 ? work : all.filter(({ lines }) => lines.added.length === lines.removed.length);
    const is = own[0] && holderOf(now, own[0].added);
    if (!was || was.kind === "initializer" || was.symbol !== is?.symbol) return [];
    return { old: { file: old, unit: was }, now: { file: now, unit: is }, edits: own, isWording: work.length === 0 };
  });
}

/** How many tokens went and came. Code that is only wrapped or reordered does not count. */
export function changeOf({ old, now, edits }: Fix): { lost: number; gained: number } {
  const was = edits.flatMap(({ removed }) => [...old.file.tokens().hashes.subarray(...removed)]);
  const is = edits.flatMap(({ added }) => [...now.file.tokens().hashes.subarray(...added)]);
  return { lost: minus(was, is).length, gained: minus(is, was).length };
}

const isSmall = (fix: Fix): boolean =>
  fix.edits.length <= MOST.edits && Math.max(...Object.values(changeOf(fix))) <= MOST.tokens;

/** Whether every edit only gives a variable another name, or a type. */
function isCosmetic({ old, now, edits }: Fix): boolean {
  const wordsOf = ({ file, unit }: Defined, other: Defined, span: Span): string => {
    const { hashes, kinds } = file.tokens();
    const [own, theirs] = [localsOf(file.tokens(), unit), localsOf(other.file.tokens(), other.unit)];
    const isRenamed = (at: number): boolean => isBare(kinds[at]) && own.has(hashes[at]!) && !theirs.has(hashes[at]!);
    return placesIn(span)
      .flatMap((at) => (kinds[at] === TOKEN.type ? [] : isRenamed(at) ? 0 : hashes[at]!))
      .join();
  };
  return edits.every(({ removed, added }) => wordsOf(old, now, removed) === wordsOf(now, old, added));
}

const namesAt = ({ file }: Defined, span: Span): number[] => {
  const { hashes, kinds } = file.tokens();
  return placesIn(span).flatMap((at) => (kinds[at] === TOKEN.mark || kinds[at] === TOKEN.literal ? [] : hashes[at]!));
};

/** The functions that the change added, removed, renamed or gave other parameters. Their callers had to follow. */
function namesChangedBy({ change }: Edited): Set<number> {
  const { added, removed, next } = change.functions();
  const resigned = [...next]
    .filter(
      ([old, now]) => old.unit.parameters.length !== now.unit.parameters.length || old.unit.name !== now.unit.name,
    )
    .flat();
  const names = [...added, ...removed, ...resigned]
    .filter(({ unit }) => unit.parent === null)
    .map(({ unit }) => hashOf(unit.name));
  return new Set(names);
}

const STATEMENT_ENDS = new Set([";", "{", "}", ":"].map(hashOf));

/** Whether an edit adds whole statements, and changes none. */
export function onlyAdds({ now: { file } }: Fix, { removed, added }: TokenEdit): boolean {
  const { hashes, lines } = file.tokens();
  return sizeOf(removed) === 0 && lines[added[0] - 1] !== lines[added[1]] && STATEMENT_ENDS.has(hashes[added[0] - 1]!);
}

export function fixesOf(edited: Edited): Fix[] {
  const { before, after, broken } = edited.change;
  const inFile = ({ before: old, after: now, edits }: EditedFile): Fix[] => {
    const [was, is] = [old && before.project.codeFile(old.file.path), now && after.project.codeFile(now.file.path)];
    return was && is && !broken.includes(is.path) ? editedFunctionsIn(was, is, edits) : [];
  };
  const all = edited.files.flatMap(inFile);
  const small = all.filter(
    (fix) => isSmall(fix) && signatureOf(fix.old).join() === signatureOf(fix.now).join() && !isCosmetic(fix),
  );
  if (small.length === 0) return [];
  const changed = namesChangedBy(edited);
  const follows = ({ old, now, edits }: Fix): boolean =>
    edits.some(({ removed, added }) =>
      [...namesAt(old, removed), ...namesAt(now, added)].some((name) => changed.has(name)),
    );
  return small.filter((fix) => !follows(fix));
}
