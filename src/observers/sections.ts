import type { Location, Placed, Severity } from "../model/finding.js";
import type { Section } from "../model/observer.js";
import { grouped } from "../model/words.js";

export function atLine(file: string, line: number, symbol: string | null = null): Location {
  return { file, line, end_line: line, symbol };
}

export const wholeFile = (file: string, lines = 1): Location => ({ ...atLine(file, 1), end_line: Math.max(1, lines) });

type Span = Pick<Location, "line" | "symbol"> & { endLine: number };

export function atFunction(file: string, { line, endLine, symbol }: Span): Location {
  return { file, line, end_line: endLine, symbol };
}

const MOST_ROWS = 8;

/** A section of the first few rows; none if there are no rows. */
export function shortSection(title: string, rows: Section["rows"], most = MOST_ROWS): Section[] {
  const more = rows.length > most ? [{ text: `and ${grouped(rows.length - most)} more` }] : [];
  return rows.length > 0 ? [{ title, rows: [...rows.slice(0, most), ...more] }] : [];
}

export const asBackground = (section: Section): Section => ({ ...section, background: true });

/** One finding for something that a page has on several lines. */
export function onLines(file: string, lines: readonly number[], symbol?: string): Placed {
  const [location, ...related] = [...new Set(lines)].sort((a, b) => a - b).map((line) => atLine(file, line, symbol));
  return { location: location!, related };
}

/** The severity that a value reaches on fixed thresholds. */
export function severityAt(value: number, thresholds: Partial<Record<Severity, number>>): Severity {
  return (["critical", "high", "medium"] as const).find((step) => value >= (thresholds[step] ?? Infinity)) ?? "ok";
}

export const textRows = (texts: readonly string[]): Section["rows"] => texts.map((text) => ({ text }));
