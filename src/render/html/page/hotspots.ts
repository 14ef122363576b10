import type { FileSummary, Overview } from "../../../model/overview.js";
import { grouped } from "../../../model/words.js";
import { button, html } from "./dom.js";
import { explanation, pagedList, section } from "./layout.js";
import { bar, flame, glyph, pathLabel } from "./marks.js";
import { plot, scoreOf } from "./plot.js";
import type { Queue } from "./queue/queue.js";

const ROWS = 9;
const INCOMPLETE = "This clone lacks part of the history window, so these commit counts are too low.";
const UNCHANGED = "No file with any complexity was changed in the history window.";

function chart(files: FileSummary[], queue: Queue): HTMLElement {
  const row = (file: FileSummary): HTMLElement => {
    const product = html("span", "number", `${grouped(file.commits!)} × ${grouped(file.complexity)}`);
    const parts = [glyph(file.severity), pathLabel(file.file), file.hotspot && flame(), product];
    return button("row", () => queue.showPath(file.file), ...parts, bar(scoreOf(file) / scoreOf(files[0]!)));
  };
  const picture = plot(files, (path) => queue.showPath(path));
  return html("div", "card hotspots split", picture, pagedList(files, ROWS, row));
}

export function hotspotSection({ files, history }: Overview, queue: Queue): HTMLElement {
  const scored = files.filter((file) => scoreOf(file) > 0).sort((a, b) => scoreOf(b) - scoreOf(a));
  const obstacle = history.explanation ?? (scored.length === 0 ? UNCHANGED : null);
  const lead =
    "Complex code costs most where it changes often. Hotspots, in the shaded corner, rank highest by commits × complexity.";
  if (obstacle !== null) return section("hotspots", "Hotspots", lead, explanation(obstacle));
  return section("hotspots", "Hotspots", lead, !history.complete && explanation(INCOMPLETE), chart(scored, queue));
}
