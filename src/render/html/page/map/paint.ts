import { obtain } from "../../../../model/collections.js";
import type { Severity } from "../../../../model/finding.js";
import type { FileSummary } from "../../../../model/overview.js";
import { FLAME, SHAPES } from "../marks.js";
import { hasHeader, heightOf, widthOf, type Cell } from "./tree.js";

type Context = CanvasRenderingContext2D;

interface Brush {
  context: Context;
  /** A custom property of the theme. */
  token(name: string): string;
  fillOf(file: FileSummary): CanvasPattern;
}

const TILE = 8;
/** Hatching, for cells too small for a shape: the worse, the denser. */
const HATCHES: Record<Severity, string> = {
  ok: "",
  medium: "M3 4h2M4 3v2",
  high: "M-1 1l2-2M0 8l8-8M7 9l2-2",
  critical: "M0 8l8-8M0 0l8 8",
};

function hatching(severity: Severity, colour: string, token: Brush["token"], scale: number): CanvasPattern {
  const size = Math.round(TILE * scale);
  const context = new OffscreenCanvas(size, size).getContext("2d")!;
  context.scale(size / TILE, size / TILE);
  context.fillStyle = token(colour);
  context.fillRect(0, 0, TILE, TILE);
  context.strokeStyle = token("hatch");
  context.stroke(new Path2D(HATCHES[severity]));
  const pattern = context.createPattern(context.canvas, "repeat")!;
  pattern.setTransform(new DOMMatrix().scale(1 / scale));
  return pattern;
}

/** As much of a name as there is room for. Its extension goes first. */
function fitted(context: Context, name: string, room: number): string {
  const stem = name.replace(/(?<=.)\.\w+$/, "");
  const text = context.measureText(name).width > room ? stem : name;
  let length = Math.min(text.length, Math.floor(room / 3));
  const cut = (): string => (length < text.length ? `${text.slice(0, length)}…` : text);
  while (length > 0 && context.measureText(cut()).width > room) length--;
  return length >= Math.min(4, text.length) ? cut() : "";
}

function stamp(context: Context, path: string, x: number, y: number, scale: number): void {
  context.save();
  context.transform(scale, 0, 0, scale, x, y);
  context.fill(new Path2D(path));
  context.restore();
}

function paintHotspot({ context, token }: Brush, cell: Cell): void {
  const side = Math.min(widthOf(cell), heightOf(cell));
  // In a small cell a flame would hide the colour, so a dot stands for it.
  const radius = side >= 22 ? Math.min(9, side / 3) : Math.min(1.75, side / 4);
  const x = Math.max(cell.x1 - radius - 4, (cell.x0 + cell.x1) / 2);
  const y = Math.max(cell.y1 - radius - 4, (cell.y0 + cell.y1) / 2);
  context.fillStyle = token("pin");
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
  context.fillStyle = token("on-pin");
  if (radius > 7) stamp(context, FLAME, x, y, radius / 10);
}

function paintLabel({ context, token }: Brush, cell: Cell, { severity, hotspot }: FileSummary): void {
  const isTall = heightOf(cell) >= 40;
  const onHot = severity === "critical" ? "on-hot-critical" : "on-hot";
  context.fillStyle = token(hotspot ? onHot : "on-fill");
  context.font = `${hotspot ? 600 : 400} 11px ${token("sans")}`;
  const room = widthOf(cell) - (hotspot && !isTall ? 30 : 9);
  context.fillText(fitted(context, cell.data.name, room), cell.x0 + 5, cell.y0 + 15);
  if (isTall && severity !== "ok") stamp(context, `M0 0${SHAPES[severity]}`, cell.x0 + 10, cell.y1 - 12, 0.75);
}

function paintFile(brush: Brush, cell: Cell, file: FileSummary): void {
  brush.context.fillStyle = brush.fillOf(file);
  brush.context.fillRect(cell.x0, cell.y0, widthOf(cell), heightOf(cell));
  if (widthOf(cell) >= 44 && heightOf(cell) >= 22) paintLabel(brush, cell, file);
  if (file.hotspot) paintHotspot(brush, cell);
}

function paintHeader({ context, token }: Brush, cell: Cell): void {
  context.fillStyle = token(cell.depth === 1 ? "ink" : "soft");
  context.font = `600 ${cell.depth === 1 ? 13 : 11.5}px ${token("sans")}`;
  context.fillText(fitted(context, cell.data.name, widthOf(cell) - 4), cell.x0 + 1, cell.y0 + 14);
}

export function paint(canvas: HTMLCanvasElement, root: Cell): void {
  const scale = devicePixelRatio;
  [canvas.width, canvas.height] = [widthOf(root) * scale, heightOf(root) * scale];
  const context = canvas.getContext("2d")!;
  context.scale(scale, scale);
  const style = getComputedStyle(canvas);
  const token = (name: string): string => style.getPropertyValue(`--${name}`);
  const patterns = new Map<string, CanvasPattern>();
  const fillOf = ({ severity, hotspot }: FileSummary): CanvasPattern =>
    obtain(patterns, `${hotspot ? "hot" : "fill"}-${severity}`, (colour) => hatching(severity, colour, token, scale));
  const brush = { context, token, fillOf };
  root.each((cell) => {
    if (cell.data.file) paintFile(brush, cell, cell.data.file);
    else if (hasHeader(cell)) paintHeader(brush, cell);
  });
}
