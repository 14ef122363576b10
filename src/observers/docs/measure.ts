import type { Location, Measurement, Severity } from "../../model/finding.js";

export function placeAt(file: string, line: number, symbol: string | null = null): Location {
  return { file, line, end_line: line, symbol };
}

/** One finding for something that a page has on several lines. */
export function onLines(
  file: string,
  lines: readonly number[],
  symbol?: string,
): Pick<Measurement, "location" | "related"> {
  const [location, ...related] = [...new Set(lines)].sort((a, b) => a - b).map((line) => placeAt(file, line, symbol));
  return { location: location!, related };
}

/** The severity that a value reaches on fixed thresholds. */
export function severityAt(value: number, thresholds: Partial<Record<Severity, number>>): Severity {
  return (["critical", "high", "medium"] as const).find((step) => value >= (thresholds[step] ?? Infinity)) ?? "ok";
}
