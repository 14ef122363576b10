import { parsedLanguageOf } from "../../languages/index.js";
import type { Location } from "../../model/finding.js";
import type { Note, Outline } from "../../model/notes.js";
import type { Section } from "../../model/observer.js";
import type { Project } from "../../model/project.js";
import { asBackground, atLine, shortSection } from "../sections.js";
import { selectDetectors } from "./catalogue.js";
import { withNoteFacts, type FileWithFacts } from "./detector.js";
import { reachRow } from "./entry-points.js";
import { maskSecrets } from "./mask.js";
import { patternsOf } from "./patterns.js";
import { effectRows } from "./purity.js";
import { takeNotes } from "./take-notes.js";

const MOST_PIPELINES = 3;
/** Whoever reads the function sees these. */
const OF_SIZE = new Set(["long_function", "deep_nesting", "long_parameter_list"]);

function rowOf({ detector, message, location, confidence }: Note): Section["rows"][number] {
  return { text: `${detector}: ${message}${confidence === null ? "" : ` (confidence ${confidence})`}`, location };
}

async function contextOf(project: Project, file: FileWithFacts, unit: Outline): Promise<Section> {
  const { path } = file;
  const functions = project.codeFile(path)?.facts().functions ?? [];
  const measured = functions.find(({ key }) => key === unit.key);
  const pipelines = unit.pipelines
    .slice(0, MOST_PIPELINES)
    .map(({ line, stages }) => ({ text: `pipeline: ${stages.join(" → ")}`, location: atLine(path, line) }));
  const rows = [
    ...(parsedLanguageOf(path)?.notes ? effectRows(file, unit) : []),
    ...pipelines,
    ...(await patternsOf(project, file, unit)).map((pattern) => ({ text: `pattern: ${pattern}` })),
    ...(measured ? [await reachRow(project, { file: path, unit: measured })] : []),
  ];
  return { title: "Context", rows: rows.map((row) => ({ ...row, text: maskSecrets(row.text) })) };
}

/** The notes within a location's lines and, where it is a function, what helps to change that function safely. */
export async function notesOn(project: Project, location: Location): Promise<Section[]> {
  const source = project.file(location.file);
  const [file] = source?.language ? await withNoteFacts(project, [source]) : [];
  if (!file) return [];
  const { notes } = await takeNotes(project, selectDetectors(), [file.path]);
  const covers = ({ line }: Location): boolean => location.line <= line && line <= location.end_line;
  // A clump of parameters stands on its first function, and is about all of them.
  const within = notes.filter((note) => [note.location, ...note.related].some(covers));
  const rest = project.config.features.notes.enabled ? notes.filter((note) => !within.includes(note)) : [];
  const unit = file.facts.functions.find(({ line, symbol }) => line === location.line && symbol === location.symbol);
  const context = unit ? [await contextOf(project, file, unit)] : [];
  const isRestated = within.every(({ detector }) => OF_SIZE.has(detector));
  return [
    ...shortSection("Notes", within.map(rowOf)).map((section) => (isRestated ? asBackground(section) : section)),
    ...shortSection("Notes elsewhere in the file", rest.map(rowOf)).map(asBackground),
    ...context.filter(({ rows }) => rows.length > 0).map(asBackground),
  ];
}
