import { runsOf } from "../../../../model/collections.js";
import type { FunctionFacts } from "../../../../model/facts.js";
import type { Location } from "../../../../model/finding.js";
import type { Section } from "../../../../model/observer.js";
import { rollingHashes } from "../../../../model/prints.js";
import type { CodeFile, Project } from "../../../../model/project.js";
import { listed, rangeText } from "../../../../model/words.js";
import { atLine, shortSection } from "../../../sections.js";

// A pasted function is soon edited in a few places. That cuts it into runs too short to report, though it is still
// one copy. So the functions around a run are compared whole.

/** Functions that share only shorter runs have one shape and different rules, as `union` and `intersect` do. */
const RUN_TOKENS = 16;
/** Of the longer function. */
const MIN_ALIKE = 0.6;
const MIN_SHARED = 100;
/** It bounds the cost of repetitive input. A longer function's runs are findings by themselves. */
const MAX_TOKENS = 5000;

export interface Body {
  file: CodeFile;
  unit: FunctionFacts;
}

/** Beside an edit, a shorter run is enough to tell that a line is the same. */
const SHOWN_RUN_TOKENS = 5;

const hashesOf = ({ file, unit }: Body, width: number): Int32Array =>
  rollingHashes(file.tokens().hashes.subarray(...unit.tokens), width);

/** The tokens of a function, counted from its first, that lie in none of the other's runs. */
function unsharedIn(runs: Int32Array, otherRuns: Int32Array, width: number): number[] {
  const others = new Set(otherRuns);
  const unshared: number[] = [];
  for (let at = 0, end = 0; at < runs.length + width - 1; at++) {
    if (at < runs.length && others.has(runs[at]!)) end = at + width;
    if (at >= end) unshared.push(at);
  }
  return unshared;
}

/** The lines of a function that hold something the other lacks. */
function differingLines(own: Body, other: Body): number[] {
  const lines = own.file.tokens().lines.subarray(own.unit.tokens[0]);
  const unshared = unsharedIn(hashesOf(own, SHOWN_RUN_TOKENS), hashesOf(other, SHOWN_RUN_TOKENS), SHOWN_RUN_TOKENS);
  return [...new Set(unshared.map((at) => lines[at]!))];
}

/** The tokens that two functions share, if that is most of both; else 0. */
export function sharedTokens(a: Body, b: Body): number {
  const longer = Math.max(a.unit.length, b.unit.length);
  const least = Math.max(MIN_SHARED, MIN_ALIKE * longer);
  if (Math.min(a.unit.length, b.unit.length) < least || longer > MAX_TOKENS) return 0;
  const [first, second] = [hashesOf(a, RUN_TOKENS), hashesOf(b, RUN_TOKENS)];
  const ofFirst = a.unit.length - unsharedIn(first, second, RUN_TOKENS).length;
  if (ofFirst < least) return 0;
  const shared = Math.min(ofFirst, b.unit.length - unsharedIn(second, first, RUN_TOKENS).length);
  return shared >= least ? shared : 0;
}

const MOST_SPANS = 60;

function bodyAt({ file: path, line, end_line, symbol }: Location, project: Project): Body[] {
  const file = project.codeFile(path);
  const unit = file?.facts().functions.find((one) => one.symbol === symbol && one.line === line);
  return file && unit?.endLine === end_line ? [{ file, unit }] : [];
}

function editRow(own: Body, other: Body, name: string): Section["rows"] {
  const lines = differingLines(own, other);
  if (lines.length === 0) return [];
  const spans = runsOf(lines.toSorted((a, b) => a - b)).map(rangeText);
  const text = `differs from ${name} on ${lines.length > 1 ? "lines" : "line"} ${listed(spans, MOST_SPANS)}`;
  return [{ text, location: atLine(own.file.path, lines[0]!) }];
}

/** Where edited copies part: each place is a parameter to be, or a fix that the others never got. */
export function editsSection(places: readonly Location[], project: Project): Section[] {
  const [first, ...others] = places.flatMap((place) => bodyAt(place, project));
  if (!first || others.length === 0) return [];
  const rows = [
    ...editRow(first, others[0]!, "the second"),
    ...others.flatMap((one) => editRow(one, first, "the first")),
  ];
  return shortSection("Edits", rows.length > 0 ? rows : [{ text: "the same lines, in another order or number" }]);
}
