import { round } from "../model/collections.js";
import type { HotspotTrend, Trend, TrendPoint } from "../model/trend.js";
import { count, grouped, percent } from "../model/words.js";
import { paragraphs, prose, safe, table, type Screen } from "./text.js";

const BARS = "▁▂▃▄▅▆▇█";

/** The least range that the full height stands for, as a share of the highest value: 200 to 201 is no cliff. */
const LEAST_RANGE = 0.2;

/** One bar a value, with the lowest at the bottom; a dot where the value is unknown. */
export function sparkline(values: readonly (number | null)[]): string {
  const known = values.filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const range = Math.max(high - low, high * LEAST_RANGE) || 1;
  const barOf = (value: number): string => BARS[Math.round(((value - low) / range) * (BARS.length - 1))]!;
  return values.map((value) => (value === null ? "·" : barOf(value))).join("");
}

const SHOWN_HOTSPOTS = 10;
const CALLED_OUT = 3;

interface Measure {
  label: string;
  digits: number;
  of(point: TrendPoint): number | null;
}

const MEASURES: Measure[] = [
  { label: "debt", digits: 0, of: ({ debt }) => debt },
  { label: "Critical", digits: 0, of: ({ counts }) => counts.critical },
  { label: "High", digits: 0, of: ({ counts }) => counts.high },
  { label: "Medium", digits: 0, of: ({ counts }) => counts.medium },
  { label: "debt density", digits: 1, of: (point) => point.debt_density },
  { label: "mean ccn", digits: 2, of: (point) => point.mean_ccn },
  { label: "lines", digits: 0, of: (point) => point.lines },
];

const figure = (value: number | null, digits: number): string => {
  if (value === null) return "–";
  return digits === 0 ? grouped(value) : round(value, digits).toFixed(digits);
};

const firstKnown = (values: readonly (number | null)[]): number | null =>
  values.find((value) => value !== null) ?? null;

/** The sparkline, the first value, the last, and the difference. */
function seriesCells(values: readonly (number | null)[], digits: number): string[] {
  const [first, last] = [firstKnown(values), values.at(-1) ?? null];
  const change = first === null || last === null ? 0 : round(round(last, digits) - round(first, digits), digits);
  const signed = change === 0 ? "" : `${change > 0 ? "+" : "-"}${figure(Math.abs(change), digits)}`;
  return [sparkline(values), figure(first, digits), "→", figure(last, digits), signed];
}

export function measureRows(points: readonly TrendPoint[]): string[] {
  const rows = MEASURES.map(({ label, digits, of }) => [`  ${label}`, ...seriesCells(points.map(of), digits)]);
  return table(rows, [2, 4, 5]);
}

const MARKS = { rising: "▲ rising", falling: "▼ falling", steady: "" };

function hotspotCells({ file, complexity, commits, direction, former_names, basis }: HotspotTrend): string[] {
  const was = former_names.length > 0 ? ` (was ${former_names.at(-1)})` : "";
  const how = basis ? ` (by ${basis})` : "";
  return ["", ...seriesCells(complexity, 0), MARKS[direction], count(commits, "commit"), safe(file + was + how)];
}

function hotspotBlock(hotspots: readonly HotspotTrend[], { colours }: Screen): string[] {
  if (hotspots.length === 0) return [];
  const shown = hotspots.slice(0, SHOWN_HOTSPOTS);
  const paints = { rising: colours.red, falling: colours.green, steady: String };
  const title = hotspots[0]!.hotspot ? "Complexity of today's top hotspots" : "No hotspot here; complexity by file";
  const rows = table(shown.map(hotspotCells), [2, 4, 5, 7]).map((row, at) => paints[shown[at]!.direction](row));
  return [colours.bold(`${title} (summed ccn)`), ...rows];
}

function growthOf({ file, change, complexity }: HotspotTrend): string {
  const start = firstKnown(complexity);
  return `  ${safe(file)}: +${grouped(change)}${start ? `, up ${percent(change / start)}` : ""}`;
}

function risingBlock(files: readonly HotspotTrend[], screen: Screen): string[] {
  const hotspots = files.filter(({ hotspot }) => hotspot);
  const rising = hotspots.filter(({ direction }) => direction === "rising");
  if (rising.length === 0) return hotspots.length === 0 ? [] : ["No hotspot is rising."];
  const steepest = rising.toSorted((a, b) => b.change - a.change).slice(0, CALLED_OUT);
  const share = `${rising.length} of ${count(hotspots.length, "hotspot")}`;
  return [
    screen.colours.bold(`Rising: ${share}${rising.length > CALLED_OUT ? ", most of all" : ""}`),
    ...steepest.map(growthOf),
    "These change often and are getting harder to change. heal status <file> says where to start.",
  ];
}

export function renderTrend({ explanation, path, points, hotspots, notices }: Trend, screen: Screen): string[] {
  if (explanation !== null) return prose(`No trend to show. ${explanation}`, screen);
  const span = `${points[0]!.date} to ${points.at(-1)!.date}`;
  const title = `Trend${path && ` of ${safe(path)}`}, ${span}`;
  const legend =
    "Debt is how far the findings stand above their floors. " +
    "Debt density is 10 × Critical + 5 × High + 3 × Medium for each 1,000 production lines.";
  return paragraphs(
    [`${screen.colours.bold(title)}: ${points.length} points, all scored on today's ladders`, ...measureRows(points)],
    hotspotBlock(hotspots, screen),
    risingBlock(hotspots, screen),
    [legend, ...notices].flatMap((notice) => prose(notice, screen)).map(screen.colours.dim),
  );
}
