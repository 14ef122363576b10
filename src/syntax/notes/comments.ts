import type { SyntaxNode } from "../node.js";

/** Words by which an author shows that they weighed the risk. */
const EXCUSE =
  /intention|deliberate|on purpose|\bsafe|trusted|ignor|suppress|optional|best.effort|fall.?back|forget|background|\b(may|might|never|cannot|can't|don't|do not|no need|fails?|throws?)\b/i;
const LINTER = /nosec|noqa|nolint|-disable|pylint: ?disable/;

/** What a file's comments say of the code around them. A suppression comment is judged elsewhere, by its names. */
export class Comments {
  private readonly any = new Set<number>();
  private readonly excuses = new Set<number>();

  constructor(comments: readonly SyntaxNode[]) {
    for (const { text, line, endLine } of comments.filter((comment) => !comment.text.includes("heal-ignore"))) {
      this.any.add(line).add(endLine);
      if (EXCUSE.test(text) || LINTER.test(text)) this.excuses.add(line).add(endLine);
    }
  }

  /** Whether a node's first line tells another linter to let it pass. */
  silenceLinter({ source, start }: SyntaxNode): boolean {
    return LINTER.test(source.slice(start, source.indexOf("\n", start)));
  }

  /** Whether there is a comment on a node's lines. */
  areOn({ line, endLine }: SyntaxNode): boolean {
    return holdsAny(this.any, line, endLine);
  }

  /** Whether a comment on a node's lines, or just above them, gives a reason for it. */
  excuse({ line, endLine }: SyntaxNode): boolean {
    return holdsAny(this.excuses, line - 2, endLine);
  }
}

function holdsAny(lines: ReadonlySet<number>, first: number, last: number): boolean {
  for (let line = first; line <= last; line++) if (lines.has(line)) return true;
  return false;
}
