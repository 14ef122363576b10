import type { Severity } from "../../../model/finding.js";
import { folderOf, nameOf } from "../../../model/paths.js";
import { capitalised } from "../../../model/words.js";
import { html, svg, withAttributes } from "./dom.js";

export const WORST_FIRST = ["critical", "high", "medium", "ok"] as const;

/** Path data that follows a move to the shape's centre. Each severity has a shape, so that none needs its colour. */
export const SHAPES: Record<Severity, string> = {
  critical: "m0-5.5 5.5 5.5-5.5 5.5-5.5-5.5z",
  high: "m0-4.8 5 9h-10z",
  medium: "m-3.6-3.6h7.2v7.2h-7.2z",
  ok: "m-2.6 0a2.6 2.6 0 1 0 5.2 0a2.6 2.6 0 1 0-5.2 0z",
};

export const FLAME =
  "M.3-6.2C.7-3.4 4.5-1.8 4.5 1.7a4.5 4.3 0 0 1-9 0c0-1.5.7-2.7 1.7-3.6.1 1 .5 1.6 1.1 1.9C-2-2.3-1.5-4.7.3-6.2z";

function icon(classes: string, d: string): SVGElement {
  return svg("svg", { class: `icon ${classes}`, viewBox: "-7 -7 14 14", "aria-hidden": "true" }, svg("path", { d }));
}

export const shape = (severity: Severity): SVGElement => icon(severity, `M0 0${SHAPES[severity]}`);

const named = (name: string, picture: SVGElement): HTMLElement =>
  withAttributes(html("span", "mark", picture), { role: "img", "aria-label": name, title: name });

export const glyph = (severity: Severity): HTMLElement => named(capitalised(severity), shape(severity));

export const flame = (): HTMLElement => named("Hotspot", icon("flame", FLAME));

export const badge = (severity: Severity): HTMLElement => html("span", "badge", shape(severity), capitalised(severity));

/** A path whose folders give way before its name does. */
export function pathLabel(path: string, suffix = ""): HTMLElement {
  const folder = folderOf(path);
  const label = html(
    "span",
    "path",
    folder && html("bdi", "folder", `${folder}/`),
    html("bdi", "name", nameOf(path) + suffix),
  );
  return withAttributes(label, { title: path });
}

/** A track, filled to a share from 0 to 1. */
export function bar(share: number, classes = ""): HTMLElement {
  const filled = html("i");
  filled.style.width = `${share * 100}%`;
  return html("span", `bar ${classes}`, filled);
}
