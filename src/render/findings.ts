import type { Annotation } from "../model/annotation.js";
import type { Counts, Finding, Location, Severity, Skipped } from "../model/finding.js";
import { capitalised, count, grouped } from "../model/words.js";
import { cut, pad, safe, widthOf, wrap, type Screen } from "./text.js";

export const FIRE = "🔥";

/** `file:line`, as editors open it. */
export const where = ({ file, line }: Pick<Location, "file" | "line">): string => safe(`${file}:${line}`);

export function paint({ colours }: Screen, severity: Severity, text: string): string {
  return { critical: colours.red, high: colours.yellow, medium: colours.cyan, ok: colours.green }[severity](text);
}

export const labelOf = ({ severity, hotspot }: Pick<Finding, "severity" | "hotspot">): string =>
  capitalised(severity) + (hotspot ? ` ${FIRE}` : "");

export const countsLine = ({ critical, high, medium }: Counts): string =>
  `${grouped(critical)} Critical, ${grouped(high)} High, ${grouped(medium)} Medium`;

/** Why it is on the list: what was measured, how often its file changes, and anything unusual. */
export function reasonOf({ summary, commits, accepted, regressed, reopened }: Finding): string {
  const marks = [regressed && "regressed", reopened && "grew past its acceptance", accepted && "accepted"];
  return safe([summary, commits && count(commits, "commit"), ...marks].filter(Boolean).join(" · "));
}

/** One item of a list. The place is never cut, so that it can be opened. */
export interface Row {
  label: string;
  severity: Severity;
  place: string;
  name: string;
  detail: string;
  id?: string;
}

export function rowOf(finding: Finding): Row {
  const { severity, location, id } = finding;
  const name = safe(location.symbol ?? "");
  return { label: labelOf(finding), severity, place: where(location), name, detail: reasonOf(finding), id };
}

const MAX_NAME = 44;

const COLUMNS = ["label", "place", "name", "detail", "id"] as const;
type Widths = Record<(typeof COLUMNS)[number], number>;

function widthsOf(rows: readonly Row[]): Widths {
  const widths = { label: 0, place: 0, name: 0, detail: 0, id: 0 };
  for (const row of rows) for (const name of COLUMNS) widths[name] = Math.max(widths[name], widthOf(row[name] ?? ""));
  return widths;
}

/** The cells that have text, on one line. */
export const cells = (...texts: (string | null | undefined)[]): string => texts.filter(Boolean).join("  ");

/** One line a row. Where the screen is too narrow the columns close up, then the name and the detail are cut. */
export function compactRows(rows: readonly Row[], screen: Screen): string[] {
  const widths = widthsOf(rows);
  const aligned = widths.label + widths.place + widths.name + widths.detail + 8 <= screen.width;
  return rows.map(({ label, severity, place, name, detail }) => {
    const room = screen.width - widths.label - widthOf(place) - 6;
    const short = cut(name, Math.max(16, room - widthOf(detail) - 2));
    const rest = aligned ? cells(name && pad(name, widths.name), detail) : cut(cells(short, detail), room);
    return `  ${cells(paint(screen, severity, pad(label, widths.label)), pad(place, aligned ? widths.place : 0), rest)}`.trimEnd();
  });
}

/** As `compactRows`, but a detail that would be cut goes on a line of its own. */
export function foldedRows(rows: readonly Row[], screen: Screen): string[] {
  const indent = " ".repeat(widthsOf(rows).label + 4);
  const isLong = ({ place, name, detail }: Row): boolean =>
    indent.length + widthOf(cells(place, name, detail)) > screen.width;
  const heads = compactRows(
    rows.map((row) => (isLong(row) ? { ...row, detail: "" } : row)),
    screen,
  );
  return rows.flatMap((row, at) =>
    isLong(row) && row.detail ? [heads[at]!, cut(indent + row.detail, screen.width)] : heads[at]!,
  );
}

function stacked(row: Row, labelWidth: number, screen: Screen, whole: boolean): string[] {
  const { label, severity, place, name, detail, id = "" } = row;
  const { bold, dim } = screen.colours;
  const indent = " ".repeat(labelWidth + 2);
  const room = screen.width - indent.length;
  const head = cells(place, bold(cut(name, room - widthOf(place) - 2)));
  const fits = widthOf(detail) + id.length + 2 <= room;
  const below = fits ? [cells(detail, dim(id))] : [...(whole ? wrap(detail, room) : [cut(detail, room)]), dim(id)];
  return [
    `${paint(screen, severity, pad(label, labelWidth))}  ${head}`.trimEnd(),
    ...below.map((line) => indent + line),
  ];
}

/** Each row with its id: on one line where all fit the screen, else on two. With `whole`, no detail is cut. */
export function fullRows(rows: readonly Row[], screen: Screen, { whole = false } = {}): string[][] {
  const widths = widthsOf(rows);
  const nameWidth = Math.min(widths.name, MAX_NAME);
  if (widths.label + widths.place + widths.name + widths.detail + widths.id + 8 > screen.width) {
    return rows.map((row) => stacked(row, widths.label, screen, whole));
  }
  const { bold, dim } = screen.colours;
  return rows.map(({ label, severity, place, name, detail, id = "" }) => [
    cells(
      paint(screen, severity, pad(label, widths.label)),
      pad(place, widths.place),
      nameWidth > 0 ? bold(pad(name, nameWidth)) : "",
      pad(detail, Math.min(widths.detail, 60)),
      dim(id),
    ),
  ]);
}

export function annotationOf(
  { metric, id, severity, hotspot, location, related }: Finding,
  detail: string,
): Annotation {
  const message = `${location.symbol ? `${location.symbol}: ` : ""}${detail}${hotspot ? " (hotspot)" : ""}`;
  return { rule: metric, id, severity, message, location, related };
}

export const skippedText = ({ file, reason }: Skipped): string => `${file} (${reason})`;
