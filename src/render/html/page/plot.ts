import type { FileSummary, Overview } from "../../../model/overview.js";
import { nameOf } from "../../../model/paths.js";
import { grouped } from "../../../model/words.js";
import { fill, html, onWidth, svg } from "./dom.js";
import { SHAPES, WORST_FIRST } from "./marks.js";
import { hideTooltip, showTooltip } from "./tooltip.js";

const HEIGHT = 440;
const MARGIN = { left: 46, right: 18, top: 28, bottom: 42 };
const LABELS = 8;
const LETTER_WIDTH = 6.4;

interface Axis {
  at(value: number): number;
  ticks: number[];
  most: number;
}

interface Dot {
  file: FileSummary;
  x: number;
  y: number;
}

export const scoreOf = ({ commits, complexity }: FileSummary): number => (commits ?? 0) * complexity;

function logAxis(values: readonly number[], from: number, to: number): Axis {
  const most = 1.5 * values.reduce((a, b) => Math.max(a, b), 4);
  const steps = most > 300 ? [1, 3] : [1, 2, 5];
  const ticks = [0, 1, 2, 3, 4, 5, 6].flatMap((power) => steps.map((step) => step * 10 ** power));
  const at = (value: number): number => from + ((to - from) * Math.log(value / 0.85)) / Math.log(most / 0.85);
  return { at, ticks: ticks.filter((tick) => tick <= most), most };
}

function grid(x: Axis, y: Axis, width: number): SVGElement[] {
  const [right, bottom] = [width - MARGIN.right, HEIGHT - MARGIN.bottom];
  const text = (words: string, x: number, y: number, anchor: string): SVGElement =>
    svg("text", { x, y, "text-anchor": anchor }, words);
  return [
    svg("path", { class: "grid", d: y.ticks.map((tick) => `M${MARGIN.left} ${y.at(tick)}H${right}`).join("") }),
    ...y.ticks.map((tick) => text(grouped(tick), MARGIN.left - 8, y.at(tick) + 4, "end")),
    ...x.ticks.map((tick) => text(grouped(tick), x.at(tick), bottom + 18, "middle")),
    text("↑ complexity", 8, 14, "start"),
    text("commits →", right, HEIGHT - 6, "end"),
  ];
}

/** On logarithmic axes, equal scores lie on a straight line. A file with few commits is no hotspot, whatever its score. */
function hotZone(hotspots: readonly FileSummary[], x: Axis, y: Axis): SVGElement {
  const least = scoreOf(hotspots.at(-1)!);
  const fewest = hotspots.reduce((soFar, { commits }) => Math.min(soFar, commits!), Infinity) - 0.5;
  const [left, low] = [Math.max(fewest, least / y.most), Math.max(0.85, least / x.most)];
  const corners = [
    [left, y.most],
    [x.most, y.most],
    [x.most, low],
    [least / low, low],
    [left, Math.max(low, least / left)],
  ];
  return svg("polygon", { class: "zone", points: corners.map(([a, b]) => `${x.at(a!)},${y.at(b!)}`).join(" ") });
}

/** One path a severity, with each spot drawn once, however many files there are. */
function marks(dots: readonly Dot[]): SVGElement[] {
  return WORST_FIRST.toReversed().map((severity) => {
    const own = dots.filter(({ file }) => file.severity === severity);
    const spots = new Set(own.map(({ x, y }) => `M${Math.round(x)} ${Math.round(y)}${SHAPES[severity]}`));
    return svg("path", { class: `dots ${severity}`, d: [...spots].join("") });
  });
}

/** Names the top hotspots, each on a side where it covers no mark and no other name. */
function labels(dots: readonly Dot[], width: number): SVGElement[] {
  const taken = dots.map(({ x, y }) => ({ left: x - 5, right: x + 5, y }));
  const isFree = (left: number, right: number, y: number): boolean =>
    left > MARGIN.left &&
    right < width &&
    !taken.some((box) => box.left < right && left < box.right && Math.abs(box.y - y) < 11);
  return dots.slice(0, LABELS).flatMap(({ file, x, y }) => {
    const name = nameOf(file.file);
    const length = name.length * LETTER_WIDTH;
    const sides = [
      { left: x + 9, y, x: x + 9, anchor: "start" },
      { left: x - 9 - length, y, x: x - 9, anchor: "end" },
      { left: x - length / 2, y: y - 13, x, anchor: "middle" },
      { left: x - length / 2, y: y + 14, x, anchor: "middle" },
    ];
    const side = sides.find(({ left, y }) => isFree(left, left + length, y));
    if (!side) return [];
    taken.push({ left: side.left, right: side.left + length, y: side.y });
    return [svg("text", { class: "label", x: side.x, y: side.y + 4, "text-anchor": side.anchor }, name)];
  });
}

function nearest(dots: readonly Dot[], { offsetX, offsetY }: MouseEvent): FileSummary | undefined {
  const distance = ({ x, y }: Dot): number => Math.hypot(x - offsetX, y - offsetY);
  return dots.filter((dot) => distance(dot) < 14).sort((a, b) => distance(a) - distance(b))[0]?.file;
}

/** Commits against complexity, for files with some of each, the highest score first. */
export function plot(files: Overview["files"], onPick: (path: string) => void): HTMLElement {
  const element = html("div", "plot");
  const hotspots = files.filter(({ hotspot }) => hotspot);
  let dots: Dot[] = [];
  onWidth(element, (width) => {
    const x = logAxis(
      files.map(({ commits }) => commits!),
      MARGIN.left,
      width - MARGIN.right,
    );
    const y = logAxis(
      files.map(({ complexity }) => complexity),
      HEIGHT - MARGIN.bottom,
      MARGIN.top,
    );
    dots = files.map((file) => ({ file, x: x.at(file.commits!), y: y.at(file.complexity) }));
    const frame = {
      width,
      height: HEIGHT,
      role: "img",
      "aria-label": "Commits against complexity, as listed beside it",
    };
    const zone = hotspots.length > 0 && hotZone(hotspots, x, y);
    fill(element, svg("svg", frame, zone, ...grid(x, y, width), ...marks(dots), ...labels(dots, width)));
  });
  element.addEventListener("pointermove", (event) => showTooltip(nearest(dots, event), event));
  element.addEventListener("pointerleave", hideTooltip);
  element.addEventListener("click", (event) => {
    const file = nearest(dots, event);
    if (file) onPick(file.file);
  });
  return element;
}
