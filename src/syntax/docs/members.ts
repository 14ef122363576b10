// The members of enumerations. `NotFound(String),` could as well be a call, so only the whole file shows one.
import type { Hunk, Removal, Versions } from "../../model/docs.js";

const COMMENT_OR_STRING = /"""[^]*?"""|"(?:\\.|[^\\"\n])*"|'(?:\\.|[^\\'\n])'|\/\/.*|\/\*[^]*?\*\/|(?<!\S)# .*/g;
const BRACED = /\benum +(?:class +|struct +)?(\w+)[^{};=\n]{0,200}\s*\{/g;
const CONST_BLOCK = /^const \(\n([^]*?)^\)/gm;
const ENUM_CLASS = /^( *)class (\w+)\([^)\n]*(?:Enum|Flag|Choices)\w*[^)\n]*\):.*\n((?:\1[ \t].*\n|[ \t]*\n)*)/gm;
const BRACED_MEMBER = /^(?:\s|#|@[\w.]+)*([A-Za-z_]\w*)\s*(?:=|$)/;
const MAX_BODY = 100_000;

/** The text from an opening brace to its partner or to the methods after a ";", without what nests in it. */
function bodyAt(code: string, start: number): string {
  let [body, depth] = ["", 0];
  for (const character of code.slice(start, start + MAX_BODY)) {
    if ("([{".includes(character)) depth++;
    else if (depth > 0) depth -= Number(")]}".includes(character));
    else if ("};".includes(character)) break;
    else body += character;
  }
  return body;
}

const bracedMembers = (body: string): string[] =>
  body.split(",").flatMap((part) => BRACED_MEMBER.exec(part)?.[1] ?? []);

const constantsIn = (block: string): string[] =>
  Array.from(block.matchAll(/^(?:\t| {2,4})(\w+(?:, *\w+)*)(?: *$|[\w. ]*=)/gm)).flatMap(([, names]) =>
    names!.split(/, */),
  );

function classMembers(body: string): string[] {
  const indent = /^[ \t]+(?=\S)/m.exec(body)?.[0] ?? "";
  return Array.from(body.matchAll(new RegExp(String.raw`^${indent}([A-Za-z]\w*) *=`, "gm")), ([, name]) => name!);
}

/** The members of each enumeration of a file, in order. */
function enumerationsIn(text: string): string[][] {
  if (!/\benum |^const \(|Enum|Flag|Choices/m.test(text)) return [];
  const code = `${text.replace(COMMENT_OR_STRING, "")}\n`;
  return [
    ...Array.from(code.matchAll(BRACED), ({ 0: head, index }) => bracedMembers(bodyAt(code, index + head.length))),
    ...Array.from(code.matchAll(CONST_BLOCK), ([, block]) => constantsIn(block!)),
    ...Array.from(code.matchAll(ENUM_CLASS), (match) => classMembers(match[3]!)),
  ];
}

const MEMBER_LINE =
  /\benum |^\s+(?:(?:@\w+|#\[.*\]) +)*(?!(?:Ok|Err|Some|None)\b)[A-Z]\w*\s*(?:[,;({=/]|$)|^\t\w+(?:, \w+)*\s*(?:$|\/\/|[\w. ]*=)/;

/** Whether a change is worth reading the whole file for. */
export const mayRemoveMembers = (hunks: readonly Hunk[]): boolean =>
  hunks.some(({ removed }) => removed.some((line) => MEMBER_LINE.test(line)));

/** How a name is recorded that counts only after a qualifier. */
export const asQualified = (name: string): string => `.${name}`;
export const unqualified = (recorded: string): string => recorded.replace(/^\./, "");

// Alone, a word such as `BLOB` or `GET` stands for something from elsewhere.
const recorded = (name: string): string => (/^[A-Z\d]+$/.test(name) ? asQualified(name) : name);

/** The members that one change took out. A new member in the same place of a list as long is the successor. */
export function removedMembers({ before, after }: Versions): Removal[] {
  const old = enumerationsIn(before);
  const now = old.length > 0 ? enumerationsIn(after) : [];
  const [had, has] = [new Set(old.flat()), new Set(now.flat())];
  return old.flatMap((members, place) => {
    const later = old.length === now.length && now[place]!.length === members.length ? now[place]! : [];
    return members.flatMap((name, at): Removal[] => {
      const successor = later[at];
      return has.has(name) ? [] : [[recorded(name), successor && !had.has(successor) ? recorded(successor) : null]];
    });
  });
}
