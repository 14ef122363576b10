import type { Annotation, Rule } from "../model/annotation.js";
import { groupBy } from "../model/collections.js";
import type { Note, NoteReport } from "../model/notes.js";
import { count, grouped, listed } from "../model/words.js";
import { skippedText, where } from "./findings.js";
import type { Printable } from "./formats/index.js";
import { cut, pad, safe, widthOf, wrap, type Screen } from "./text.js";

export interface NoteView {
  /** The most notes to show of each detector. */
  top: number;
  /** Whether to give each detector's remedy, and each note's reasons and other places. */
  detailed: boolean;
}

const INDENT = "    ";

function sentenceOf({ location, message, confidence }: Note): string {
  const sure = confidence === null ? "" : ` (confidence ${confidence})`;
  return `${location.symbol === null ? "" : `${location.symbol}: `}${message}${sure}`;
}

const textOf = (note: Note): string => safe(sentenceOf(note));

function noteAnnotation(note: Note): Annotation {
  const { detector, id, location, related } = note;
  return { rule: detector, id, severity: null, message: sentenceOf(note), location, related };
}

function detailOf({ reasons, related, message }: Note): string {
  const lines = related.map(({ line }) => String(line));
  const others = lines.length > 0 ? [`also on ${lines.length === 1 ? "line" : "lines"} ${listed(lines, 8)}`] : [];
  return [...reasons.filter((reason) => reason !== message), ...others].join("; ");
}

/** A place is never cut, so that it can be opened; where the text would not fit beside it, it goes below. */
function rowsOf(notes: readonly Note[], { detailed }: NoteView, { colours, width }: Screen): string[] {
  const column = notes.reduce((widest, note) => Math.max(widest, widthOf(where(note.location))), 0);
  const room = width - INDENT.length - column - 2;
  const beside = notes.every((note) => widthOf(textOf(note)) <= room);
  const below = (text: string): string => cut(`${INDENT}  ${text}`, width);
  return notes.flatMap((note) => [
    ...(beside
      ? [`${INDENT}${pad(where(note.location), column)}  ${textOf(note)}`]
      : [INDENT + where(note.location), below(textOf(note))]),
    ...(detailed && detailOf(note) ? [colours.dim(below(detailOf(note)))] : []),
  ]);
}

function groupOf(detector: NoteReport["detectors"][number], notes: Note[], view: NoteView, screen: Screen): string[] {
  const { colours, width } = screen;
  const shown = notes.slice(0, view.top);
  const amount = shown.length < notes.length ? `${shown.length} of ${grouped(notes.length)}` : grouped(notes.length);
  const advice = view.detailed ? `${detector.why} ${detector.remedy}` : detector.why;
  const [first = "", ...rest] = wrap(`${detector.name} (${amount}) ${advice}`, width, "  ");
  const heading = first.replace(detector.name, colours.bold(detector.name));
  return [heading, ...rest, ...rowsOf(shown, view, screen)];
}

function footerOf({ detectors, not_run, silenced, skipped }: NoteReport, { top }: NoteView): string[] {
  const unread = skipped.map(skippedText).map(safe);
  return [
    detectors.some((detector) => detector.count > top) &&
      "--all shows the rest; --kind <kind or detector> narrows the list",
    not_run.length > 0 && `run only when named with --kind: ${not_run.join(", ")}`,
    silenced > 0 && `${count(silenced, "note")} silenced by comments`,
    unread.length > 0 && `not read: ${listed(unread)}`,
  ].filter((line) => line !== false);
}

function inTerminal(report: NoteReport, view: NoteView, screen: Screen): string[] {
  const { colours, width } = screen;
  const byDetector = groupBy(report.notes, ({ detector }) => detector);
  const found = report.detectors.filter((detector) => detector.count > 0);
  const kinds = [...groupBy(found, ({ kind }) => kind)].flatMap(([kind, detectors]) => [
    "",
    colours.bold(colours.cyan(kind)),
    ...detectors.flatMap((detector) => groupOf(detector, byDetector.get(detector.name)!, view, screen)),
  ]);
  const footer = footerOf(report, view).flatMap((line) => wrap(line, width).map(colours.dim));
  const total = report.notes.length === 0 ? "no notes" : count(report.notes.length, "note");
  return [`${total} in ${count(report.files, "file")}`, ...kinds, ...(footer.length > 0 ? ["", ...footer] : [])];
}

export function printableNotes(report: NoteReport, view: NoteView, rules: readonly Rule[]): Printable {
  const annotations = (): Annotation[] => report.notes.map(noteAnnotation);
  return { json: report, terminal: (screen) => inTerminal(report, view, screen), annotations, rules };
}
