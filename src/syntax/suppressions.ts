import type { Suppression } from "../model/facts.js";
import type { SyntaxNode } from "./node.js";
import type { KindOf } from "./table.js";

// The directive must open a line of the comment, so that prose which mentions it is not one.
const DIRECTIVE =
  /^[ \t/*#!]*heal-ignore(-next-line|-start|-end|-file)?(?![\w-])(?: ?\[([^\]\n]*)\])?(?:[ \t]*--(.*))?/m;

type Span = Suppression["covers"];

function following(node: SyntaxNode, kindOf: KindOf): SyntaxNode | undefined {
  let next = node.next;
  while (next && (next.isComment || kindOf(next) === "attribute" || !next.named)) next = next.next;
  return next;
}

/** The declaration or statement below a comment, or the line that it ends. */
function subjectOf(comment: SyntaxNode, kindOf: KindOf): Span {
  const lineStart = comment.source.lastIndexOf("\n", comment.start - 1) + 1;
  if (comment.source.slice(lineStart, comment.start).trim() !== "") return [comment.line, comment.line];
  let subject = following(comment, kindOf);
  // A comment at the top of an indented block can stand outside that block's node.
  while (subject && kindOf(subject) === "block" && subject.children[0]?.named) subject = subject.parts[0];
  return subject ? [comment.line, subject.endLine] : [comment.line, comment.endLine + 1];
}

function placed(
  suffix: string | undefined,
  comment: SyntaxNode,
  kindOf: KindOf,
): Pick<Suppression, "scope" | "covers" | "fault"> {
  if (suffix === "-file") return { scope: "file", covers: [1, Number.MAX_SAFE_INTEGER], fault: null };
  if (suffix === "-next-line")
    return { scope: "next-line", covers: [comment.endLine + 1, comment.endLine + 1], fault: null };
  if (suffix === undefined) return { scope: "function", covers: subjectOf(comment, kindOf), fault: null };
  return { scope: "range", covers: [comment.line, comment.line], fault: suffix === "-start" ? "unclosed" : "unopened" };
}

function read(comment: SyntaxNode, kindOf: KindOf): Suppression[] {
  const match = DIRECTIVE.exec(comment.text);
  if (!match) return [];
  const [, suffix, list = "", reason = ""] = match;
  const metrics = list
    .split(",")
    .map((metric) => metric.trim())
    .filter((metric) => metric !== "" && metric !== "*");
  return [
    {
      ...placed(suffix, comment, kindOf),
      metrics,
      reason: reason.replace(/\*\/\s*$/, "").trim() || null,
      line: comment.line,
    },
  ];
}

export function suppressionsOf(comments: readonly SyntaxNode[], kindOf: KindOf): Suppression[] {
  if (!comments[0]?.source.includes("heal-ignore")) return [];
  const found: Suppression[] = [];
  const open: Suppression[] = [];
  for (const suppression of comments.flatMap((comment) => read(comment, kindOf))) {
    const start = suppression.fault === "unopened" ? open.pop() : undefined;
    if (start) Object.assign(start, { covers: [start.line, suppression.line], fault: null });
    else found.push(suppression);
    if (suppression.fault === "unclosed") open.push(suppression);
  }
  return found;
}
