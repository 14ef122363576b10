import { amountOf, bagOf, phrasesOf, type Bag } from "../../../model/bags.js";
import type { Location } from "../../../model/finding.js";
import { lexemesOn, type Code, type Lexeme } from "../../../model/versions.js";

// Looks for a passage as a reader would: whatever its names and values, and in whatever order its statements come.

const RUN = 4;
/** The share of a passage's runs that a near copy has. */
const NEAR = 0.8;
/** How much longer than the passage a near copy may be. */
const STRETCH = 1.4;

/** Separators, and the keywords that say only how a variable is declared. */
const INCIDENTAL = new Set([";", ",", "const", "let", "var", "val", "final", "mut", "readonly"]);
const SYNONYMS = new Map([
  [":=", "="],
  ["?.", "."],
  ["===", "=="],
  ["!==", "!="],
]);

/** Members stay as they are: another field or method is other work, where another variable is not. */
const shapeOf = ({ text, kind }: Lexeme): string =>
  kind === "mark" || kind === "member" ? (SYNONYMS.get(text) ?? text) : "_";

/** Without the type between a variable and its value. */
function untyped(lexemes: readonly Lexeme[]): Lexeme[] {
  const kept: Lexeme[] = [];
  for (const lexeme of lexemes) {
    while (lexeme.text === "=" && (kept.at(-1)?.inType || kept.at(-1)?.text === ":")) kept.pop();
    kept.push(lexeme);
  }
  return kept;
}

const meaningful = (lexemes: readonly Lexeme[]): Lexeme[] =>
  untyped(lexemes).filter(({ text, kind }) => kind !== "imported" && !(kind === "mark" && INCIDENTAL.has(text)));

const runsIn = (lexemes: readonly Lexeme[]): string[] => phrasesOf(lexemes.map(shapeOf), RUN);

export const passageAt = (file: Code, { line, end_line }: Location): Lexeme[] =>
  meaningful(lexemesOn(file, line, end_line));

/** How many of the passage's runs a moving stretch of a file holds. */
class Stretch {
  private readonly held: Bag<string> = new Map();
  shared = 0;

  constructor(private readonly wanted: Bag<string>) {}

  add(run: string, amount: 1 | -1): void {
    const [earlier, most] = [amountOf(this.held, run), amountOf(this.wanted, run)];
    this.held.set(run, earlier + amount);
    this.shared += Math.min(earlier + amount, most) - Math.min(earlier, most);
  }
}

/** The place just after the first near copy from `start` on; -1 if there is none. */
function endOfCopy(runs: readonly string[], start: number, passage: readonly string[]): number {
  const stretch = new Stretch(bagOf(passage));
  const width = Math.ceil(passage.length * STRETCH);
  for (let at = start; at < runs.length; at++) {
    stretch.add(runs[at]!, 1);
    if (at - width >= start) stretch.add(runs[at - width]!, -1);
    if (stretch.shared >= passage.length * NEAR) return at + 1;
  }
  return -1;
}

/** The files that hold a near copy of a passage, each once for every copy. */
export function nearCopies(passage: readonly Lexeme[], files: readonly Code[]): string[] {
  const wanted = runsIn(passage);
  if (wanted.length === 0) return [];
  return files.flatMap(({ path, outline }) => {
    const runs = runsIn(meaningful(outline.lexemes));
    const found: string[] = [];
    for (let end = endOfCopy(runs, 0, wanted); end >= 0; end = endOfCopy(runs, end, wanted)) found.push(path);
    return found;
  });
}
