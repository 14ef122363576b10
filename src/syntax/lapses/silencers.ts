import type { SyntaxNode } from "../node.js";
import type { IndexedFile } from "../notes/file.js";
import { commentAboveStatement, commentsOf, commentsOn, givesReason, linesOf } from "./reasons.js";
import { spotted, type LapseRules, type Silencer, type Spotted } from "./rules.js";

/** A comment above is as often about what the code does. These words show that it is about the check. */
const JUSTIFIES =
  /\b(safe|cast\w*|typ(es|ed|ings?)|untyped|lint\w*|\w+lint|mypy|pyright|clippy|compiler|false positive|intention\w*|deliberate\w*|on purpose|unused|kept|work.?around|upstream|private)\b|https?:/i;
/** These show it only in a comment that was written with the suppression. */
const ARGUES =
  /\b(because|since|so|but|type|need(s|ed)?|requir\w+|must|only|used|bug|not|no|never|always|cannot)\b|n't\b/i;

function silenced(file: IndexedFile, silencer: Silencer, beside: string): Spotted {
  const { node, form, habit = form, ifItHad } = silencer;
  const above = commentAboveStatement(file, node);
  const own = linesOf(file)[node.line - 1]!;
  const isAlone = own.trim() === node.text.trim();
  return {
    ...spotted("check_silenced", node, form, `\`${form}\` turns a check off, with no word on why`),
    ...silencer,
    endLine: node.line,
    code: isAlone ? `${own} ${linesOf(file)[node.endLine] ?? ""}` : own,
    habit,
    excused: givesReason(beside) || (JUSTIFIES.test(above) && givesReason(above)),
    ifItHad: ifItHad ?? (ARGUES.test(above) && givesReason(above) ? above : undefined),
  };
}

function directiveIn(file: IndexedFile, node: SyntaxNode, { directives, serious }: LapseRules): Spotted[] {
  const match = directives.map((directive) => directive.exec(node.text)).find(Boolean);
  if (!match) return [];
  const [, directive, rules] = match;
  const doubtful = rules !== undefined && !serious?.test(`${directive}${rules}`);
  const rest = directives.reduce((text, one) => text.replace(one, ""), node.text);
  const form = `${directive}${rules ?? ""}`.trim();
  // Suppressions that go on to give their reason make no habit of one that gives none.
  const habit = node.text.endsWith(form) ? `${rules ?? directive}\n` : (rules?.match(/[\w@/-]+/)?.[0] ?? directive!);
  const kindHabit = rules ? new RegExp(String.raw`${directive}[:=[ ]+[\w@/-]+(, ?[\w@/-]+)*\]?$`, "m") : undefined;
  return [silenced(file, { node, form: form.slice(0, 80), habit, kindHabit, doubtful }, rest)];
}

export function silencedChecks(file: IndexedFile, rules: LapseRules): Spotted[] {
  const directives = commentsOf(file).flatMap((comment) => directiveIn(file, comment, rules));
  const directed = new Set(directives.flatMap(({ node }) => [node.line, node.line + 1]));
  // A directive and the cast that it lets through are one decision.
  const others = rules.silencers(file).map((one) => {
    const found = silenced(file, one, commentsOn(file, one.node.line, one.node.endLine));
    return directed.has(one.node.line) ? { ...found, excused: true } : found;
  });
  return [...directives, ...others].filter(({ node }) => !rules.routine?.test(linesOf(file)[node.line - 1]!));
}
