import { type Definition, type FileFlow } from "../model/flow.js";
import type { SyntaxNode } from "../syntax/node.js";
import { parseFile } from "./analyse.js";

/** Code that the parser had to guess at equals only the same text. */
function unread(definition: Definition, text: string): Definition {
  const { line, endLine } = definition.at;
  const words = text
    .split("\n")
    .slice(line - 1, endLine)
    .join(" ");
  return { ...definition, value: { kind: "opaque", words, reads: [], writes: [], leaves: true, at: definition.at } };
}

/** What a file that is not all plain code holds beside its code, such as a component's markup. */
function markupOf(text: string, { source }: SyntaxNode): Definition[] {
  const words = text.replace(/[^]/g, (character, at: number) => (source[at] === character ? " " : character));
  if (words.trim() === "") return [];
  const at = { line: 1, endLine: text.trimEnd().split("\n").length, text: "the markup" };
  const value = {
    kind: "opaque" as const,
    words: words.trim().replace(/\s+/g, " "),
    reads: [],
    writes: [],
    leaves: false,
    at,
  };
  return [{ kind: "statement", name: "", owner: null, exported: false, value, at }];
}

/** A file as flow, or the reason why it cannot be had. */
export async function flowOf(path: string, text: string): Promise<FileFlow | { skipped: string }> {
  const parsed = await parseFile(path, text);
  if ("skipped" in parsed) return parsed;
  const { language, root } = parsed;
  const stricter = parsed.errorLines.length === 0 ? await language.syntaxErrors?.() : undefined;
  const errorLines = stricter?.(root) ?? parsed.errorLines;
  const lowering = await language.flow?.();
  if (!lowering) return { skipped: `heal does not compare the behaviour of ${language.title}` };
  // Where only the indentation is wrong, the whole tree may be another than was meant.
  if (errorLines.length > parsed.errorLines.length) return { skipped: `line ${errorLines[0]} could not be parsed` };
  const hasError = ({ at }: Definition): boolean => errorLines.some((line) => line >= at.line && line <= at.endLine);
  try {
    const definitions = lowering.definitionsOf(root).map((one) => (hasError(one) ? unread(one, text) : one));
    return {
      semantics: lowering.semantics,
      definitions: [...definitions, ...(language.extract ? markupOf(text, root) : [])],
      comments: root.collect((node) => node.isComment),
    };
  } catch (error) {
    // Error recovery can put any node anywhere.
    if (errorLines.length === 0) throw error;
    return { skipped: `line ${errorLines[0]} could not be parsed` };
  }
}
