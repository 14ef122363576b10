import { percent } from "../model/words.js";
import type { FileMetrics } from "../views/metrics.js";
import { safe, table, type Screen } from "./text.js";

const known = (value: number | null): string => (value === null ? "-" : String(value));

function fileTable(files: readonly FileMetrics[]): string[] {
  const covered = files.some(({ coverage }) => coverage !== null);
  const rows = files.map(({ hotspot_score, commits, complexity, basis, lines, coverage, role, file, partial }) => [
    ...[hotspot_score, commits, complexity, lines].map(known),
    coverage === null ? "-" : percent(coverage),
    role,
    safe(file) + (basis === "indentation" ? " (complexity by indentation)" : "") + (partial ? " (partly parsed)" : ""),
  ]);
  const all = [["hotspot", "commits", "complexity", "lines", "covered", "role", "file"], ...rows];
  const withoutCoverage = all.map((row) => row.toSpliced(4, 1));
  return covered ? table(all, [0, 1, 2, 3, 4]) : table(withoutCoverage, [0, 1, 2, 3]);
}

function functionTable(files: readonly FileMetrics[]): string[] {
  const rows = files.flatMap(({ file, functions }) =>
    functions.map(({ ccn, cognitive, nesting, lines, line, symbol, discount }) => [
      ...[ccn, cognitive, nesting, lines].map(String),
      `${safe(`${file}:${line}  ${symbol}`)}${discount ? ` (discounted: ${discount.shape})` : ""}`,
    ]),
  );
  return rows.length > 0 ? table([["ccn", "cognitive", "nesting", "lines", "function"], ...rows], [0, 1, 2, 3]) : [];
}

/** Production files first, the hottest on top; then, if asked, every function in source order. */
export function renderMetrics(files: readonly FileMetrics[], withFunctions: boolean, { colours }: Screen): string[] {
  if (files.length === 0) return ["heal  no source files"];
  const heat = ({ role, hotspot_score }: FileMetrics): number => (role === "production" ? (hotspot_score ?? 0) : -1);
  const headed = ([header, ...rows]: string[]): string[] => (header ? [colours.bold(header), ...rows] : []);
  const rest = withFunctions
    ? headed(functionTable(files))
    : [colours.dim("heal metrics <paths> or --functions lists each function")];
  return [...headed(fileTable(files.toSorted((a, b) => heat(b) - heat(a)))), "", ...rest];
}
