import type { WorkOrder } from "../model/explanation.js";
import type { Location } from "../model/finding.js";
import { count } from "../model/words.js";
import { findingHead } from "./explain.js";
import { where } from "./findings.js";
import { renderMoves } from "./moves.js";
import { paragraph, passage, renderSections, titled } from "./sections.js";
import { table, type Screen } from "./text.js";

const RANGES_SHOWN = 12;

const range = (location: Location): string =>
  `  ${where(location)}${location.end_line > location.line ? `-${location.end_line}` : ""}`;

export function renderWorkOrder(order: WorkOrder, screen: Screen): string[] {
  const { finding, read, blocks, goal, sections } = order;
  if (!finding)
    return [`heal  nothing to fix${order.open > 0 ? ` but the ${count(order.open, "finding")} that you skipped` : ""}`];
  const more = read.length > RANGES_SHOWN ? [`  and ${read.length - RANGES_SHOWN} more (--json lists them)`] : [];
  const rows = blocks.map((one) => [
    `  lines ${one.line}-${one.end_line}`,
    one.construct,
    `ccn +${one.ccn}`,
    `cognitive +${one.cognitive}`,
  ]);
  const isPlanned = order.after_moves !== null && order.after_moves.outcome !== "short";
  const aims = Object.entries(goal).map(([scale, below]) => `${scale} below ${below}`);
  const aim = `It leaves the list with ${aims.join(" and ")}. Clear progress counts too.`;
  const done = [
    ...(aims.length > 0 ? paragraph(aim, screen) : []),
    `  The tests pass, and so does: ${order.verify}`,
    `  The commit has the trailer:  ${order.trailer}`,
  ];
  return [
    ...findingHead(finding, screen),
    ...titled("Read", [...read.slice(0, RANGES_SHOWN).map(range), ...more], screen),
    ...titled("Moves", renderMoves(order, screen), screen),
    ...titled("Costliest blocks", isPlanned ? [] : table(rows), screen),
    ...renderSections(
      sections.filter(({ background }) => !background),
      screen,
    ),
    ...passage("Remedy", isPlanned ? [] : [order.remedy], screen),
    ...titled("Done when", done, screen),
  ];
}
