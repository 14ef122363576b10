// Faults and gaps, in the terms of the source.
import type { Location } from "../../model/finding.js";
import type { Difference, NotCompared } from "../../model/verdict.js";
import type { Sides } from "../../model/versions.js";
import type { Side } from "./conditions.js";
import type { Pass } from "./pass.js";
import { isLiteral, type Place, type Term } from "./terms.js";
import type { Fault, Triage } from "./triage.js";

const MAX_TEXT = 90;
const MAX_CONDITIONS = 5;
/** Lines that were not compared are one stretch across a gap of this many. */
const NEAR = 2;

function brief(text: string): string {
  const line = text.replace(/\s+/g, " ").replace(/;$/, "");
  return line.length > MAX_TEXT ? `${line.slice(0, MAX_TEXT - 1)}…` : line;
}

export const locationOf = ({ file, at }: Place, symbol: string | null): Location => ({
  file,
  line: at.line,
  end_line: at.endLine,
  symbol,
});

function shown(pass: Pass, side: Side, term: Term | undefined): string {
  if (!term) return "";
  if (isLiteral(term)) return JSON.stringify(term.value) ?? "undefined";
  if (term.op === "unbound") return "no value";
  if (term.op === "entry") return term.args.map((part) => shown(pass, side, part)).join(": ");
  const inner = term.op.startsWith("named") ? term.args[0]! : term;
  return inner !== term && isLiteral(inner) ? shown(pass, side, inner) : (pass[side].places.get(inner)?.at.text ?? "");
}

/** What a side does there. A value is added where the line alone does not show it. */
function actOf(pass: Pass, side: Side, { kind, contrast, ...places }: Fault): string {
  const text = brief(places[side]?.at.text ?? "nothing");
  if (kind === "unguarded") return side === "before" ? `checks first: ${text}` : `fails at ${text}`;
  const [own, others] = [contrast?.[side], contrast?.[side === "before" ? "after" : "before"]];
  const value = brief(shown(pass, side, own));
  if (contrast && !own) return `${text}, without ${brief(shown(pass, side === "before" ? "after" : "before", others))}`;
  return value === "" || text.includes(value) ? text : `${text}, with ${value}`;
}

export function differenceOf(pass: Pass, fault: Fault, wholes: Sides<Place>, symbols: Sides<string>): Difference {
  const said = fault.answers.map(
    ({ condition: { asked }, holds }) => (asked.before ?? asked.after)!.words[holds ? 0 : 1],
  );
  const when = [...new Set(said.filter((words) => words !== "").map(brief))].slice(-MAX_CONDITIONS);
  const [was, now] = [actOf(pass, "before", fault), actOf(pass, "after", fault)];
  const before = locationOf(fault.before ?? wholes.before, symbols.before);
  const after = locationOf(fault.after ?? wholes.after, symbols.after);
  const order = fault.kind === "order" ? " first" : "";
  const lead = when.length > 0 ? `When ${when.join(" and ")}, ${symbols.after}` : symbols.after;
  const message = `${lead} did \`${was}\`${order} (${before.file}:${before.line}), and now does \`${now}\`${order} (${after.file}:${after.line}).`;
  return { message, before, after, when, was: was + order, now: now + order };
}

function stretchesOf(places: readonly Place[], symbol: string): Location[] {
  const sorted = places
    .map((place) => locationOf(place, symbol))
    .sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
  const stretches: Location[] = [];
  for (const location of sorted) {
    const last = stretches.at(-1);
    if (last?.file === location.file && location.line <= last.end_line + NEAR)
      last.end_line = Math.max(last.end_line, location.end_line);
    else stretches.push(location);
  }
  return stretches;
}

const holds = (stretch: Location, { file, at }: Place): boolean =>
  stretch.file === file && at.line >= stretch.line && at.line <= stretch.end_line;

/** Each stretch once, beside one of the other side that it was a mismatch with, or else that comes in its turn. */
export function gapsOf(gaps: Triage["gaps"], symbols: Sides<string>): NotCompared[] {
  const earlier = stretchesOf(
    gaps.flatMap(({ before }) => before),
    symbols.before,
  );
  const waiting = stretchesOf(
    gaps.flatMap(({ after }) => after),
    symbols.after,
  );
  const take = (at: number): Location | null => (at < 0 ? null : (waiting.splice(at, 1)[0] ?? null));
  const partners = earlier.map((stretch) => {
    const places = gaps
      .filter(({ before }) => before.some((place) => holds(stretch, place)))
      .flatMap(({ after }) => after);
    return take(waiting.findIndex((other) => places.some((place) => holds(other, place))));
  });
  const pairs = earlier.map((before, at) => ({ before, after: partners[at] ?? take(0) }));
  return [...pairs, ...waiting.map((after) => ({ before: null, after }))].map((pair) => ({
    message:
      pair.before && pair.after
        ? "These lines could not be matched."
        : `Nothing in the ${pair.before ? "new" : "old"} version could be matched with these lines.`,
    ...pair,
  }));
}
