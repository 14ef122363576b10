import type { Suppression } from "../model/facts.js";
import type { SyntaxNode } from "./node.js";
import type { KindOf } from "./table.js";

// The directive must open a line of the comment, so that prose which mentions it is not one.
const DIRECTIVE =
  /^[ \t/*#!]*heal-ignore(-next-line|-start|-end|-file)?(?![\w-])(?: ?\[([^\]\n]*)\]| (\w+(?:, ?\w+)*)(?= --))?(?:[ \t]*--(.*))?(.*)/m;

type Span = Suppression["covers"];

/** A comment of a source file or of a doc. */
export interface Comment {
  text: string;
  line: number;
  endLine: number;
  /** The lines that a plain `heal-ignore` in it would cover. */
  subject(): Span;
}

function following(node: SyntaxNode, kindOf: KindOf): SyntaxNode | undefined {
  let next = node.next;
  while (next && (next.isComment || kindOf(next) === "attribute" || !next.named)) next = next.next;
  // Where no bracket closes a block, the grammar can leave a comment at the end of the block above it.
  return next ?? (node.parent && !node.next ? following(node.parent, kindOf) : undefined);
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

function placed(suffix: string | undefined, comment: Comment): Pick<Suppression, "scope" | "covers" | "fault"> {
  if (suffix === "-file") return { scope: "file", covers: [1, Number.MAX_SAFE_INTEGER], fault: null };
  if (suffix === "-next-line")
    return { scope: "next-line", covers: [comment.endLine + 1, comment.endLine + 1], fault: null };
  if (suffix === undefined) return { scope: "function", covers: comment.subject(), fault: null };
  return { scope: "range", covers: [comment.line, comment.line], fault: suffix === "-start" ? "unclosed" : "unopened" };
}

function read(comment: Comment): Suppression[] {
  const match = DIRECTIVE.exec(comment.text);
  if (!match) return [];
  const [, suffix, bracketed, bare, reason = "", rest = ""] = match;
  const list = bracketed ?? bare;
  // With no list it would silence every metric, which "heal-ignore(hub)" does not mean.
  const isMalformed = list === undefined && suffix !== "-end" && /\w/.test(rest);
  const metrics = (list ?? "")
    .split(",")
    .map((metric) => metric.trim())
    .filter((metric) => metric !== "" && metric !== "*");
  return [
    {
      ...placed(suffix, comment),
      ...(isMalformed && { fault: "malformed" }),
      metrics,
      reason: reason.replace(/\*\/\s*$/, "").trim() || null,
      line: comment.line,
    },
  ];
}

export function suppressionsOf(comments: readonly SyntaxNode[], kindOf: KindOf): Suppression[] {
  if (!comments[0]?.source.includes("heal-ignore")) return [];
  return readSuppressions(
    comments.map((node) => ({
      text: node.text,
      line: node.line,
      endLine: node.endLine,
      subject: () => subjectOf(node, kindOf),
    })),
  );
}

export function readSuppressions(comments: readonly Comment[]): Suppression[] {
  const found: Suppression[] = [];
  const open: Suppression[] = [];
  for (const suppression of comments.flatMap(read)) {
    const start = suppression.fault === "unopened" && open.pop();
    if (start) Object.assign(start, { covers: [start.line, suppression.line], fault: null });
    else found.push(suppression);
    if (suppression.fault === "unclosed") open.push(suppression);
  }
  return found;
}
