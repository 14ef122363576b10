import type { Overview, QueueItem } from "../../../model/overview.js";
import { capitalised, count, grouped, percent } from "../../../model/words.js";
import { headlineOf } from "../headline.js";
import { button, html, type Child } from "./dom.js";
import { flame, shape } from "./marks.js";
import type { Queue } from "./queue/queue.js";

function figure(value: string, ...label: Child[]): HTMLElement {
  return html("div", "figure", html("dt", "", ...label), html("dd", "", value));
}

function figures({ counts, files, totals, coverage, history }: Overview): HTMLElement {
  const hotspots = grouped(files.filter(({ hotspot }) => hotspot).length);
  const meanCcn = totals.mean_ccn !== null && figure(totals.mean_ccn.toFixed(1), "Mean ccn");
  const severities = (["critical", "high", "medium"] as const).map((severity) =>
    figure(grouped(counts[severity]), shape(severity), capitalised(severity)),
  );
  return html(
    "dl",
    "figures",
    ...severities,
    history.explanation === null && figure(hotspots, flame(), "Hotspots"),
    totals.debt_density !== null && figure(totals.debt_density.toFixed(1), "Debt density"),
    coverage ? figure(percent(coverage.overall), "Covered") : meanCcn,
  );
}

function firstStep(item: QueueItem, queue: Queue): HTMLElement {
  const { location, summary } = item;
  const link = button("link", () => queue.reveal(item.id), location.symbol ?? location.file);
  return html("p", "lead", "Start with ", link, `: ${summary}.`);
}

export function summary(overview: Overview, queue: Queue): HTMLElement {
  const { totals, history, findings } = overview;
  const first = findings.find(({ accepted }) => !accepted);
  const size = [
    count(totals.files, "file"),
    `${count(totals.lines, "line")} of code`,
    history.complete ? `${count(history.commits, "commit")} in ${history.days} days` : "incomplete history",
  ];
  const words = [
    html("p", "quiet", size.join(" · ")),
    html("h1", "", headlineOf(overview)),
    first && firstStep(first, queue),
  ];
  return html("div", "summary", html("div", "", ...words), figures(overview));
}
