// Finds the passage around an edit in other places, as it was before the edit and under any local names.
import { TOKEN, type FunctionFacts, type Tokens } from "../../model/facts.js";
import { isBare, localsOf } from "../../model/normal-form.js";
import type { CodeFile } from "../../model/project.js";
import { holderOf, placesIn, sizeOf, type Fix, type Span } from "./fixes.js";
import type { Defined } from "./functions.js";

export interface Copy extends Defined {
  span: Span;
  /** Where the edit would go. */
  line: number;
  /** The tokens that it has in common with the edited function. */
  shared: number;
  /** The names and values in which it differs. */
  misses: number;
  /** The two bodies are the same from end to end. */
  twin: boolean;
  /** What it calls each of the edited function's variables. */
  names: ReadonlyMap<number, number>;
}

/** So many tokens on each side of an edit must be the same. */
const MARGIN = 2;
/** What a token that differs costs, in tokens that agree. Another name or value is a parameter of the copy. */
const COST = { word: 4, mark: 10 };
/** The tokens that make a copy, and the distinct names and values among them. Less is an idiom. */
const LEAST = { whole: { tokens: 12, terms: 2 }, block: { tokens: 25, terms: 4 } };
/** Passages that differ in more words are cases of one pattern, each with rules of its own. */
const TOKENS_A_MISS = 25;

/** The edited function as it was, laid over another file. */
class Alignment {
  readonly names = new Map<number, number>();
  misses = 0;

  constructor(
    private readonly own: Tokens,
    private readonly locals: ReadonlySet<number>,
    private readonly other: Tokens,
    private readonly shift: number,
  ) {}

  agreesAt(at: number): boolean {
    const { own, other, locals, names, shift } = this;
    const [word, theirs] = [own.hashes[at]!, other.hashes[at + shift]!];
    if (!isBare(own.kinds[at]) || !locals.has(word) || !isBare(other.kinds[at + shift])) return word === theirs;
    if (!names.has(word)) names.set(word, theirs);
    return names.get(word) === theirs;
  }

  agreesOn([start, end]: Span): boolean {
    for (let at = start; at < end; at++) if (!this.agreesAt(at)) return false;
    return true;
  }

  /** How far the two go on agreeing from a token, in one direction. */
  reach(from: number, step: 1 | -1, most: number): number {
    let [score, misses] = [0, 0];
    let best = { score, misses, length: 0 };
    for (let length = 1, at = from; length <= most && score > best.score - COST.mark; length++, at += step) {
      const agrees = this.agreesAt(at);
      score += agrees ? 1 : -(this.own.kinds[at] === TOKEN.mark ? COST.mark : COST.word);
      misses += Number(!agrees);
      if (score > best.score) best = { score, misses, length };
    }
    this.misses += best.misses;
    return best.length;
  }
}

const bodyOf = ({ bodyStart, tokens }: FunctionFacts): Span => [bodyStart, tokens[1]];

/** The first edit's tokens with their margin. */
const coreOf = ({ old: { unit }, edits }: Fix): Span => [
  Math.max(unit.bodyStart, edits[0]!.removed[0] - MARGIN),
  Math.min(unit.tokens[1], edits[0]!.removed[1] + MARGIN),
];

/** The tokens of the edited function that another file has too, if they hold its first edit. */
function sharedSpan(alignment: Alignment, core: Span, [first, last]: Span): Span | null {
  if (!alignment.agreesOn(core)) return null;
  const left = alignment.reach(core[0] - 1, -1, core[0] - first);
  return [core[0] - left, core[1] + alignment.reach(core[1], 1, last - core[1])];
}

/** The distinct names and values that two passages share. */
function termsIn({ hashes, kinds }: Tokens, span: Span, alignment: Alignment): number {
  const isTerm = (at: number): boolean =>
    kinds[at] !== TOKEN.mark && alignment.agreesAt(at) && !alignment.names.has(hashes[at]!);
  return new Set(placesIn(span).flatMap((at) => (isTerm(at) ? hashes[at]! : []))).size;
}

function copyAt(fix: Fix, locals: ReadonlySet<number>, file: CodeFile, shift: number): Copy | null {
  const { old, edits } = fix;
  const core = coreOf(fix);
  const unit = holderOf(file, [core[0] + shift, core[1] + shift]);
  if (!unit) return null;
  const [own, theirs] = [bodyOf(old.unit), bodyOf(unit)];
  const alignment = new Alignment(old.file.tokens(), locals, file.tokens(), shift);
  const span = sharedSpan(alignment, core, [Math.max(own[0], theirs[0] - shift), Math.min(own[1], theirs[1] - shift)]);
  if (!span || !edits.every(({ removed }) => removed[1] <= span[1] && alignment.agreesOn(removed))) return null;
  const { misses, names } = alignment;
  const shared = sizeOf(span) - misses;
  const whole = sizeOf(span) >= Math.max(sizeOf(own), sizeOf(theirs));
  const least = whole ? LEAST.whole : LEAST.block;
  if (shared < least.tokens || misses > Math.ceil(shared / TOKENS_A_MISS)) return null;
  if (termsIn(old.file.tokens(), span, alignment) < least.terms) return null;
  const line = file.tokens().lines[Math.min(edits[0]!.removed[0], span[1] - 1) + shift]!;
  const twin = whole && misses === 0;
  return { file, unit, span: [span[0] + shift, span[1] + shift], line, shared, misses, twin, names };
}

/** Where a file has these tokens, as the distance from where the edited file has them. */
function shiftsOf(own: Int32Array, [anchor, ...others]: readonly number[], hashes: Int32Array): number[] {
  const shifts: number[] = [];
  const word = own[anchor!]!;
  for (let at = hashes.indexOf(word); at >= 0; at = hashes.indexOf(word, at + 1)) {
    let same = 0;
    while (same < others.length && hashes[others[same]! + at - anchor!] === own[others[same]!]) same++;
    if (same === others.length) shifts.push(at - anchor!);
  }
  return shifts;
}

export function copiesIn(files: readonly CodeFile[], fix: Fix): Copy[] {
  const own = fix.old.file.tokens();
  const [core, body] = [coreOf(fix), bodyOf(fix.old.unit)];
  const locals = localsOf(own, fix.old.unit);
  // A name or a value stands in fewer places than a bracket does.
  const fixed = placesIn(core)
    .filter((at) => !locals.has(own.hashes[at]!))
    .sort((a, b) => Number(own.kinds[a] === TOKEN.mark) - Number(own.kinds[b] === TOKEN.mark));
  if (fixed.length === 0 || sizeOf(body) < LEAST.whole.tokens) return [];
  // Asked first, since it needs no facts.
  const isLongEnough = (file: CodeFile, shift: number): boolean =>
    sizeOf(sharedSpan(new Alignment(own, locals, file.tokens(), shift), core, body) ?? [0, 0]) >=
    Math.min(LEAST.block.tokens, sizeOf(body));
  return files.flatMap((file) =>
    shiftsOf(own.hashes, fixed, file.tokens().hashes)
      .filter((shift) => isLongEnough(file, shift))
      .flatMap((shift) => copyAt(fix, locals, file, shift) ?? []),
  );
}
