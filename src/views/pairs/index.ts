import { byText, groupBy, round, sum } from "../../model/collections.js";
import type { DocPair } from "../../model/docs.js";
import type { Project } from "../../model/project.js";
import { factsOf, pagesOf } from "../../observers/docs/pages.js";
import { BASES, EvidenceFinder, MAX_SOURCES, type Evidence } from "./evidence.js";

export interface Suggestion extends DocPair {
  reasons: { src: string; score: number; why: string[] }[];
}

const weightOf = (evidence: readonly Evidence[]): number => round(sum(evidence.map(({ weight }) => weight)));

function suggestionFor(doc: string, evidence: Evidence[]): Suggestion[] {
  const chosen = [...groupBy(evidence, ({ src }) => src)]
    .filter(([, own]) => weightOf(own) >= 1)
    .sort(([a, first], [b, second]) => weightOf(second) - weightOf(first) || byText(a, b))
    .slice(0, MAX_SOURCES);
  const strongest = chosen.flatMap(([, own]) => own).sort((a, b) => b.weight - a.weight)[0];
  const reasons = chosen.map(([src, own]) => ({ src, score: weightOf(own), why: own.map(({ reason }) => reason) }));
  return strongest ? [{ doc, srcs: chosen.map(([src]) => src).sort(byText), source: strongest.basis, reasons }] : [];
}

/** Proposes which source files each page describes. */
export async function suggestPairs(project: Project): Promise<Suggestion[]> {
  const finder = new EvidenceFinder(project);
  const pages = [...(await factsOf(project, pagesOf(project)))];
  // A page that is all about the past, such as a list of deprecations, need not follow the code.
  const current = pages.filter(([, { mentions }]) => mentions.length === 0 || mentions.some(({ past }) => !past));
  return current.flatMap(([doc, facts]) => suggestionFor(doc, finder.find(doc, facts)));
}

/** Whatever heal did not propose itself is manual. */
export const isManual = ({ source }: DocPair): boolean => !BASES.some((basis) => basis === source);

/** The manual entries as they are, and the suggestions for all other docs. */
export function mergePairs(existing: readonly DocPair[], suggestions: readonly DocPair[]): DocPair[] {
  const manual = existing.filter(isManual);
  const proposed = suggestions.filter(({ doc }) => !manual.some((pair) => pair.doc === doc));
  return [...manual, ...proposed.map(({ doc, srcs, source }) => ({ doc, srcs, source }))].sort((a, b) =>
    byText(a.doc, b.doc),
  );
}
