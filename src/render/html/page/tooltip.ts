import type { FileSummary } from "../../../model/overview.js";
import { count, grouped, percent } from "../../../model/words.js";
import { fill, html } from "./dom.js";
import { badge, flame, pathLabel } from "./marks.js";

const GAP = 14;

export const tooltip: HTMLElement = html("div", "tooltip");

export const hideTooltip = (): void => tooltip.classList.remove("shown");

/** Describes a file beside the pointer, within the window. */
export function showTooltip(file: FileSummary | undefined, { clientX, clientY, pointerType }: PointerEvent): void {
  if (!file || pointerType === "touch") return hideTooltip();
  const facts = [count(file.lines, "line"), `complexity ${grouped(file.complexity)}`];
  if (file.commits !== null) facts.push(count(file.commits, "commit"));
  if (file.coverage !== null) facts.push(`${percent(file.coverage)} covered`);
  const standing = html("p", "tags", badge(file.severity), file.hotspot && html("span", "badge", flame(), "Hotspot"));
  fill(tooltip, pathLabel(file.file), html("p", "quiet", facts.join(" · ")), standing).classList.add("shown");
  const left = Math.min(clientX + GAP, document.documentElement.clientWidth - tooltip.offsetWidth - GAP);
  const fitsBelow = clientY + 2 * GAP + tooltip.offsetHeight < innerHeight;
  tooltip.style.translate = `${left}px ${fitsBelow ? clientY + GAP : clientY - GAP - tooltip.offsetHeight}px`;
}
