// Compares each pair of an extraction study, and again with one mutation in the lines that the tool wrote.
// Usage: npx tsx studies/behaviour/extractions/score.ts <pairs.jsonl>… [--show]
// --show prints each extraction that is not `same` and each mutation that is not `changed`.
import { readFileSync } from "node:fs";
import { parseFile } from "../../../src/languages/analyse.js";
import { editsBetween } from "../../../src/model/line-diff.js";
import type { Behaviour } from "../../../src/model/verdict.js";
import type { SyntaxNode } from "../../../src/syntax/node.js";
import { Random } from "../../../test/behaviour/generated/programs.js";
import { compareTexts } from "../../../test/behaviour/texts.js";

const SWAPS: Record<string, string> = {
  ...{ "===": "!==", "!==": "===", "==": "!=", "!=": "==", "<": "<=", "<=": "<", ">": ">=", ">=": ">" },
  ...{ "&&": "||", "||": "&&", and: "or", or: "and", "+": "-", "-": "+" },
};
const WORDS: Record<string, string> = { true: "false", false: "true", True: "False", False: "True" };

/** The kind of slip that a node allows, and its text afterwards. */
function mutationOf(node: SyntaxNode, isPython: boolean): [kind: string, text: string] | undefined {
  const { type, text, parent, parts } = node;
  if (/^(binary|boolean|comparison)_/.test(parent?.type ?? "") && !node.named && SWAPS[text])
    return ["operator", SWAPS[text]];
  if (node.field === "condition" && /^(if|elif)_/.test(parent!.type))
    return ["negation", isPython ? `not (${text})` : `(!(${text}))`];
  if (/^(number|integer|int_literal)$/.test(type) && /^\d+$/.test(text)) return ["literal", `${Number(text) + 1}`];
  if (node.named && WORDS[text] && type === text.toLowerCase()) return ["literal", WORDS[text]];
  if (/^await(_expression)?$/.test(type) && node.named && parent?.type !== "return_statement")
    return ["await", parts[0].text];
  if (type === "continue_statement" && parts.length === 0) return ["jump", text.replace("continue", "break")];
  if (type === "expression_statement" && /^(call|await)/.test(parts[0]?.type))
    return ["statement", isPython ? "pass" : "{}"];
  const isPair =
    /^argument(s|_list)$/.test(type) &&
    parts.length === 2 &&
    !/^\((\.\.\.|\*)|,\s*(\.\.\.|\*|\w+=)|\.\.\.\)$/.test(text);
  const isSymmetric = /\b(min|max|Equal\w*)$/.test(node.previous?.text ?? "");
  return isPair && !isSymmetric && parts[0].text !== parts[1].text
    ? ["arguments", `(${parts[1].text}, ${parts[0].text})`]
    : undefined;
}

async function mutated(path: string, before: string, after: string, random: Random) {
  const tree = await parseFile(path, after);
  if ("skipped" in tree) return undefined;
  const edits = editsBetween(before, after);
  const isNew = ({ line }: SyntaxNode) =>
    edits.some(({ newLine, added }) => line >= newLine && line < newLine + added.length);
  const options: { node: SyntaxNode; kind: string; text: string }[] = [];
  const visit = (node: SyntaxNode): void => {
    const mutation = isNew(node) ? mutationOf(node, path.endsWith(".py")) : undefined;
    if (mutation) options.push({ node, kind: mutation[0], text: mutation[1] });
    if (!/^type_(annotation|arguments|parameters)$/.test(node.type)) node.children.forEach(visit);
  };
  visit(tree.root);
  if (options.length === 0) return undefined;
  const kind = random.of([...new Set(options.map((option) => option.kind))]);
  const { node, text } = random.of(options.filter((option) => option.kind === kind));
  const said = `${kind} at ${node.line}: ${node.text.slice(0, 60)} → ${text.slice(0, 60)} in ${after.split("\n")[node.line - 1].trim().slice(0, 100)}`;
  return { said, text: after.slice(0, node.start) + text + after.slice(node.end) };
}

const reasonsOf = ({ differences, not_compared: gaps }: Behaviour) =>
  [...differences, ...gaps]
    .slice(0, 2)
    .map(
      ({ message, before, after }) =>
        `\n    ${message} ${before?.line}-${before?.end_line} ${after?.line}-${after?.end_line}`,
    )
    .join("");

const show = process.argv.includes("--show");
for (const file of process.argv.slice(2).filter((arg) => arg !== "--show")) {
  const tally = { extractions: { same: 0, changed: 0, unknown: 0 }, mutations: { same: 0, changed: 0, unknown: 0 } };
  for (const [at, line] of readFileSync(file, "utf8").trim().split("\n").entries()) {
    const { path, before, after } = JSON.parse(line);
    const plain = await compareTexts({ [path]: before }, { [path]: after });
    tally.extractions[plain.verdict]++;
    if (show && plain.verdict !== "same") console.log(`${at} ${path}: ${plain.verdict}${reasonsOf(plain)}`);
    // One that the tool itself broke would be `changed` whatever the mutation.
    const mutant =
      plain.verdict === "changed" ? undefined : await mutated(path, before, after, new Random(at * 7919 + 1));
    if (!mutant) continue;
    const slipped = await compareTexts({ [path]: before }, { [path]: mutant.text });
    tally.mutations[slipped.verdict]++;
    if (show && slipped.verdict !== "changed")
      console.log(`${at} ${path}: mutation ${slipped.verdict}, ${mutant.said}`);
  }
  console.log(file, JSON.stringify(tally));
}
