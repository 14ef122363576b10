import { groupBy, sum } from "../model/collections.js";
import type { Explanation, FunctionView } from "../model/explanation.js";
import { cut, pad, safe, type Screen } from "./text.js";

type Point = FunctionView["points"][number];

const CONSTRUCT_WIDTH = 14;

const added = (amount: number): string => (amount > 0 ? `+${amount}` : "");

function gutter(points: readonly Point[]): string {
  const constructs = cut([...new Set(points.map(({ construct }) => construct))].join(", "), CONSTRUCT_WIDTH);
  const [ccn, cognitive] = [sum(points.map((point) => point.ccn)), sum(points.map((point) => point.cognitive))];
  return ` ${added(ccn).padStart(3)} ${added(cognitive).padStart(3)}  ${pad(constructs, CONSTRUCT_WIDTH)}`;
}

/** Source lines, each beside what it adds to ccn and to cognitive. */
export function renderSource({ source, function: unit }: Explanation, screen: Screen): string[] {
  if (source.length === 0) return [];
  const { dim, yellow } = screen.colours;
  const byLine = groupBy(unit?.points ?? [], ({ line }) => line);
  const texts = source.map(({ text }) => text.replaceAll("\t", "  "));
  const indent = texts.reduce((least, text) => (text.trim() ? Math.min(least, text.search(/\S/)) : least), Infinity);
  const digits = Math.max(4, String(source.at(-1)!.line).length);
  const lines = source.map(({ line }, at) => {
    const marks = unit ? gutter(byLine.get(line) ?? []) : "";
    const code = cut(safe(texts[at]!.slice(indent)), screen.width - digits - marks.length - 3);
    return `${dim(String(line).padStart(digits))}${yellow(marks)} ${dim("│")} ${code}`.trimEnd();
  });
  return ["", ...(unit ? [dim(`${"line".padStart(digits)} ccn cog`)] : []), ...lines];
}
