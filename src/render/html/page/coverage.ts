import type { FileSummary, Overview } from "../../../model/overview.js";
import { count, grouped, percent } from "../../../model/words.js";
import { button, html } from "./dom.js";
import { pagedList, section } from "./layout.js";
import { bar, glyph, pathLabel } from "./marks.js";
import type { Queue } from "./queue/queue.js";

const ROWS = 7;
const BANDS = 10;

const riskOf = ({ commits, coverage }: FileSummary): number => (commits ?? 0) * (1 - coverage!);

function histogram(files: readonly FileSummary[]): HTMLElement {
  const counts = Array<number>(BANDS).fill(0);
  for (const { coverage } of files) counts[Math.min(BANDS - 1, Math.floor(coverage! * BANDS))]!++;
  const columns = counts.map((files, band) => {
    const column = html("i");
    column.style.height = `${(80 * files) / Math.max(1, ...counts)}%`;
    return html("li", "", grouped(files), column, html("small", "", `${band * BANDS}%+`));
  });
  return html("div", "histogram", html("h3", "", "Files, by how much of each is covered"), html("ol", "", ...columns));
}

export function coverageSection({ coverage, files }: Overview, queue: Queue): HTMLElement | null {
  if (!coverage) return null;
  const known = files.filter((file) => file.coverage !== null);
  known.sort((a, b) => riskOf(b) - riskOf(a) || a.coverage! - b.coverage!);
  const row = ({ file, severity, commits, coverage: share }: FileSummary): HTMLElement => {
    const churn = commits === null ? "" : ` · ${count(commits, "commit")}`;
    const facts = html("span", "number", percent(share!), churn);
    return button("row", () => queue.showPath(file), glyph(severity), pathLabel(file), facts, bar(share!));
  };
  const unknown = files.length - known.length;
  const lead = `${percent(coverage.overall)} is covered. The list starts where the most change meets the least testing.`;
  const card = html("div", "card hotspots split", histogram(known), pagedList(known, ROWS, row));
  return section("coverage", "Coverage", unknown > 0 ? `${lead} Unknown for ${count(unknown, "file")}.` : lead, card);
}
