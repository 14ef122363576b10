// Finds the passage around an edit in other places, as it was before the edit and under any local names.
import { TOKEN, type Tokens } from "../../model/facts.js";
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

/** The first edit's tokens with their margin. */
const coreOf = ({ old: { unit }, edits }: Fix): Span => [
  Math.max(unit.bodyStart, edits[0]!.removed[0] - MARGIN),
  Math.min(unit.tokens[1], edits[0]!.removed[1] + MARGIN),
];

function copyAt(fix: Fix, locals: ReadonlySet<number>, file: CodeFile, shift: number): Copy | null {
  const { old, edits } = fix;
  const core = coreOf(fix);
  const alignment = new Alignment(old.file.tokens(), locals, file.tokens(), shift);
  const unit = alignment.agreesOn(core) && holderOf(file, [core[0] + shift, core[1] + shift]);
  if (!unit) return null;
  const [first, last] = [old.unit.bodyStart, old.unit.tokens[1]];
  const room = [core[0] - Math.max(first, unit.bodyStart - shift), Math.min(last, unit.tokens[1] - shift) - core[1]];
  const [left, right] = [alignment.reach(core[0] - 1, -1, room[0]!), alignment.reach(core[1], 1, room[1]!)];
  const own: Span = [core[0] - left, core[1] + right];
  if (!edits.every(({ removed }) => removed[1] <= own[1] && alignment.agreesOn(removed))) return null;
  const { hashes, kinds } = old.file.tokens();
  const terms = new Set(
    placesIn(own)
      .filter((at) => kinds[at] !== TOKEN.mark && !locals.has(hashes[at]!) && alignment.agreesAt(at))
      .map((at) => hashes[at]),
  ).size;
  const { misses, names } = alignment;
  const shared = sizeOf(own) - misses;
  const whole = sizeOf(own) >= Math.max(last - first, unit.tokens[1] - unit.bodyStart);
  const least = whole ? LEAST.whole : LEAST.block;
  if (shared < least.tokens || terms < least.terms || misses > Math.ceil(shared / TOKENS_A_MISS)) return null;
  return {
    file,
    unit,
    span: [own[0] + shift, own[1] + shift],
    line: file.tokens().lines[Math.min(edits[0]!.removed[0], own[1] - 1) + shift]!,
    shared,
    misses,
    twin: whole && misses === 0,
    names,
  };
}

export function copiesIn(files: readonly CodeFile[], fix: Fix): Copy[] {
  const own = fix.old.file.tokens();
  const locals = localsOf(own, fix.old.unit);
  const fixed = placesIn(coreOf(fix)).filter((at) => !locals.has(own.hashes[at]!));
  // A name or a value stands in fewer places than a bracket does.
  const anchor = fixed.find((at) => own.kinds[at] !== TOKEN.mark) ?? fixed[0];
  if (anchor === undefined) return [];
  const copies: Copy[] = [];
  for (const file of files) {
    const { hashes } = file.tokens();
    for (let at = hashes.indexOf(own.hashes[anchor]!); at >= 0; at = hashes.indexOf(own.hashes[anchor]!, at + 1)) {
      const copy = copyAt(fix, locals, file, at - anchor);
      if (copy) copies.push(copy);
    }
  }
  return copies;
}
