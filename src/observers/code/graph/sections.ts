import type { FunctionScore } from "../../../model/facts.js";
import type { Location } from "../../../model/finding.js";
import type { Section } from "../../../model/observer.js";
import { grouped, percent } from "../../../model/words.js";
import type { ResolutionRate } from "./edges.js";

export const atLine = (file: string, line: number): Location => ({ file, line, end_line: line, symbol: null });

export const atFunction = (file: string, { line, endLine, symbol }: FunctionScore): Location => ({
  file,
  line,
  end_line: endLine,
  symbol,
});

const MOST_ROWS = 8;

/** A section of the first few rows; none if there are no rows. */
export function shortSection(title: string, rows: Section["rows"], most = MOST_ROWS): Section[] {
  const more = rows.length > most ? [{ text: `and ${grouped(rows.length - most)} more` }] : [];
  return rows.length > 0 ? [{ title, rows: [...rows.slice(0, most), ...more] }] : [];
}

export function rateText({ resolved, total }: ResolutionRate, subject: string): string {
  if (total === 0) return `no ${subject}`;
  return `${grouped(resolved)} of ${grouped(total)} ${subject} (${percent(Math.floor((100 * resolved) / total) / 100)})`;
}

export function importRateSection(rate: ResolutionRate): Section {
  return { title: "Resolved", rows: [{ text: rateText(rate, "imports within the repository") }] };
}
