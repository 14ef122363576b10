import { round } from "../../../model/collections.js";
import type { Overview } from "../../../model/overview.js";
import type { HotspotTrend, Trend, TrendPoint } from "../../../model/trend.js";
import { grouped } from "../../../model/words.js";
import { html, svg, type Child } from "./dom.js";
import { explanation, section } from "./layout.js";
import { badge, pathLabel } from "./marks.js";

const FILES_SHOWN = 10;

type Series = readonly (number | null)[];

const known = (series: Series): number[] => series.filter((value) => value !== null);

/** A line on a range of at least a fifth of its peak, so that noise looks flat. Each point tells its date and value on hover. */
function line(series: Series, points: readonly TrendPoint[], classes: string): SVGElement {
  const top = Math.max(1, ...known(series));
  const floor = Math.min(0.8 * top, ...known(series));
  const step = 100 / (series.length - 1);
  const spots = series.flatMap((value, at) =>
    value === null ? [] : [[at * step, 85 - (80 * (value - floor)) / (top - floor)]],
  );
  const d = `M${spots.join("L")}`;
  const readings = points.map(({ date }, at) => `${date}: ${series[at] ?? "none"}`);
  const targets = readings.map((text, at) =>
    svg("rect", { x: (at - 0.5) * step, width: step, height: 100 }, svg("title", {}, text)),
  );
  const frame = { viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img", "aria-label": readings.join(", ") };
  const area = svg("path", { class: "area", d: `${d}V100H${spots[0]![0]}z` });
  return svg("svg", { class: `series ${classes}`, ...frame }, area, svg("path", { class: "stroke", d }), ...targets);
}

function changeIn(series: Series): string {
  const change = round(known(series).at(-1)! - known(series)[0]!, 1);
  return change === 0 ? "no change" : `${change > 0 ? "+" : "−"}${grouped(Math.abs(change))}`;
}

function panel(label: Child, series: Series, points: readonly TrendPoint[], classes = ""): HTMLElement {
  const latest = html("strong", "", grouped(round(known(series).at(-1)!, 1)));
  const dates = html("p", "dates", html("span", "", points[0]!.date), html("span", "", points.at(-1)!.date));
  const value = html("p", "", latest, html("span", "quiet", changeIn(series)));
  return html("div", "panel", html("h3", "", label), value, line(series, points, classes), dates);
}

function hotspotRow({ file, complexity, direction }: HotspotTrend, points: readonly TrendPoint[]): HTMLElement {
  const tone = direction === "rising" ? "critical" : "";
  const change = html(
    "span",
    `number ${direction}`,
    direction === "steady" ? direction : `${direction} ${changeIn(complexity)}`,
  );
  return html("li", "", pathLabel(file), line(complexity, points, tone), change);
}

function charts({ points, hotspots }: Trend): HTMLElement {
  const severities = (["critical", "high", "medium"] as const).map((severity) =>
    panel(
      badge(severity),
      points.map(({ counts }) => counts[severity]),
      points,
      severity,
    ),
  );
  const density = points.map(({ debt_density }) => debt_density);
  const panels = html(
    "div",
    "panels",
    ...severities,
    known(density).length > 0 && panel("Debt density", density, points),
  );
  const rows = hotspots
    .filter(({ complexity }) => known(complexity).length > 0)
    .slice(0, FILES_SHOWN)
    .map((one) => hotspotRow(one, points));
  const files = html("div", "courses", html("h3", "", "Complexity of the top files"), html("ol", "", ...rows));
  return html("div", "card", panels, rows.length > 0 && files);
}

export function trendSection({ trend }: Overview): HTMLElement {
  const lead =
    "Past commits, scored on today’s ladders. Debt density is findings, weighted by severity, per 1,000 lines.";
  return section(
    "trend",
    "The trend",
    lead,
    trend.explanation === null ? charts(trend) : explanation(trend.explanation),
  );
}
