import { runsOf } from "../../../../model/collections.js";
import type { Location } from "../../../../model/finding.js";
import type { Section } from "../../../../model/observer.js";
import type { Project } from "../../../../model/project.js";
import { listed, rangeText } from "../../../../model/words.js";
import { atLine, shortSection } from "../../graph/sections.js";
import { linesApart, type Body } from "./twins.js";

const MOST_SPANS = 60;

function bodyAt({ file: path, line, end_line, symbol }: Location, project: Project): Body[] {
  const file = project.codeFile(path);
  const unit = file?.facts().functions.find((one) => one.symbol === symbol && one.line === line);
  return file && unit?.endLine === end_line ? [{ file, unit }] : [];
}

function editRow(own: Body, other: Body, name: string): Section["rows"] {
  const lines = linesApart(own, other);
  if (lines.length === 0) return [];
  const spans = runsOf(lines.toSorted((a, b) => a - b)).map(rangeText);
  const text = `differs from ${name} on ${lines.length > 1 ? "lines" : "line"} ${listed(spans, MOST_SPANS)}`;
  return [{ text, location: atLine(own.file.path, lines[0]!) }];
}

/** Where edited copies part: each place is a parameter to be, or a fix that the others never got. */
export function editsSection(places: readonly Location[], project: Project): Section[] {
  const [first, ...others] = places.flatMap((place) => bodyAt(place, project));
  if (!first || others.length === 0) return [];
  const rows = [
    ...editRow(first, others[0]!, "the second"),
    ...others.flatMap((one) => editRow(one, first, "the first")),
  ];
  return shortSection("Edits", rows.length > 0 ? rows : [{ text: "the same lines, in another order or number" }]);
}
