import type { Overview } from "../../../model/overview.js";
import { couplingSection } from "./coupling.js";
import { coverageSection } from "./coverage.js";
import { html } from "./dom.js";
import { colophon, masthead } from "./frame.js";
import { hotspotSection } from "./hotspots.js";
import { mapSection } from "./map/map.js";
import { Queue } from "./queue/queue.js";
import "./style/theme.css";
import "./style/base.css";
import "./style/frame.css";
import "./style/lists.css";
import "./style/charts.css";
import "./style/queue.css";
import { summary } from "./summary.js";
import { hideTooltip, tooltip } from "./tooltip.js";
import { trendSection } from "./trend.js";

const overview = JSON.parse(document.getElementById("overview")!.textContent) as Overview;
const queue = new Queue(overview);
const sections = [
  mapSection(overview, queue),
  hotspotSection(overview, queue),
  queue.element,
  trendSection(overview),
  couplingSection(overview),
  coverageSection(overview, queue),
].filter((section) => section !== null);

document.title = `${overview.title} · heal report`;
document.body.append(
  masthead(overview, sections),
  html("main", "", summary(overview, queue), ...sections),
  colophon(overview),
  tooltip,
);
addEventListener("scroll", hideTooltip);
