import type { Tally } from "../../model/coverage.js";
import type { Location } from "../../model/finding.js";
import type { Section } from "../../model/observer.js";
import type { Project } from "../../model/project.js";
import { count, grouped } from "../../model/words.js";
import { shortSection } from "../code/graph/sections.js";

type Gap = readonly [first: number, last: number];

/** Rounded down, so that 79.9% is not said to reach 80%. */
export const coveredText = (share: number): string => `${Math.floor(share * 100 + 1e-9)}% covered`;

export const tallyText = ({ hit, total }: Tally, unit: string): string => `${grouped(hit)} of ${count(total, unit)}`;

export const wholeFile = (file: string, lines = 1): Location => ({
  file,
  line: 1,
  end_line: Math.max(1, lines),
  symbol: null,
});

const MOST_GAPS = 20;
const EXCERPT_LENGTH = 60;

/** Each run of uncovered lines, with how it begins. */
export async function gapRows(project: Project, file: string, gaps: readonly Gap[]): Promise<Section[]> {
  if (gaps.length === 0) return [];
  const lines = (await project.read([project.file(file)!])).get(file)?.split("\n") ?? [];
  const rows = gaps.map(([line, last]) => ({
    text: `${count(last - line + 1, "line")}: ${(lines[line - 1] ?? "").trim().slice(0, EXCERPT_LENGTH)}`,
    location: { file, line, end_line: last, symbol: null },
  }));
  return shortSection("Uncovered lines", rows, MOST_GAPS);
}
