import { groupBy, sum } from "../../../../model/collections.js";
import type { Excerpt } from "../../../../model/overview.js";
import { count } from "../../../../model/words.js";
import { html, withAttributes } from "../dom.js";

type Points = Excerpt["points"];

const MAX_HEAT = 5;

/** Control characters, and the marks that would make code read in another order than it runs. */
const UNSEEN = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

function dedented(lines: readonly string[]): string[] {
  const texts = lines.map((line) => line.replaceAll("\t", "  ").replace(UNSEEN, "\ufffd"));
  const indent = Math.min(...texts.filter(Boolean).map((text) => text.search(/\S/)));
  return texts.map((text) => text.slice(indent));
}

function sourceRow(line: number, text: string, points: Points | null): HTMLElement {
  const scores = (["ccn", "cognitive"] as const).map((scale) => sum((points ?? []).map((point) => point[scale])));
  const cells = points ? scores.map((score) => html("td", "points", score > 0 && `+${score}`)) : [];
  const constructs = [...new Set(points?.map(({ construct }) => construct))].join(", ");
  const code = html("td", "code", text, constructs && html("span", "construct", constructs));
  const row = html("tr", "", html("td", "line", String(line)), ...cells, code);
  row.style.setProperty("--heat", String(Math.min(MAX_HEAT, Math.max(...scores))));
  return row;
}

/** Source lines, each beside what it adds to ccn and to cognitive. */
export function sourceView({ lines, omitted, points }: Excerpt, first: number): HTMLElement {
  const byLine = groupBy(points, ({ line }) => line);
  const pointsOn = (line: number): Points | null => (points.length > 0 ? (byLine.get(line) ?? []) : null);
  const rows = dedented(lines).map((text, at) => sourceRow(first + at, text, pointsOn(first + at)));
  const names = points.length > 0 ? ["line", "ccn", "cog", "source"] : ["line", "source"];
  const head = html("thead", "", html("tr", "", ...names.map((name) => html("th", "", name))));
  const rest = omitted > 0 && html("p", "quiet", `and ${count(omitted, "more line")}`);
  const view = html("div", "source", html("table", "", head, html("tbody", "", ...rows)), rest);
  return withAttributes(view, { tabindex: 0, role: "group", "aria-label": "Source" });
}
