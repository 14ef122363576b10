import { noteFacts } from "../../languages/notes.js";
import type { Location } from "../../model/finding.js";
import type { DetectorName, NoteFacts, NoteKind, Outline } from "../../model/notes.js";
import type { Project, ProjectFile } from "../../model/project.js";

export interface FileWithFacts extends ProjectFile {
  facts: NoteFacts;
}

export async function withNoteFacts(project: Project, files: readonly ProjectFile[]): Promise<FileWithFacts[]> {
  const facts = await project.derive(files, noteFacts);
  return files.flatMap((file) => (facts.has(file.path) ? [{ ...file, facts: facts.get(file.path)! }] : []));
}

/** What a detector saw, before suppression comments are applied and it gets an id. */
export interface Remark {
  file: FileWithFacts;
  line: number;
  /** One short line that reads after the location. */
  message: string;
  /** By default, that of the function around the line. */
  symbol?: string;
  related?: Location[];
  confidence?: number;
  reasons?: string[];
  /** Within a detector, heavier remarks come first. */
  weight?: number;
}

/** One sort of note: what it means, and how it is found. */
export interface DetectorRule {
  /** The rule, in a sentence. */
  what: string;
  why: string;
  remedy: string;
  /** The code it judges; by default, production code. */
  reads?: "tests" | "all code" | "code and settings";
  /** Too many of its notes are wrong, so it runs only when asked for by name. */
  byName?: true;
  /** By default, the sightings that bear its name. */
  observe?(files: readonly FileWithFacts[], project: Project): Remark[] | Promise<Remark[]>;
}

/** Rules by the name of their detector. */
export type Rules = Partial<Record<DetectorName, DetectorRule>>;

export interface Detector extends DetectorRule {
  name: DetectorName;
  kind: NoteKind;
}

export function sighted(files: readonly FileWithFacts[], name: DetectorName): Remark[] {
  return files.flatMap((file) =>
    file.facts.sightings.filter(({ smell }) => smell === name).map(({ line, message }) => ({ file, line, message })),
  );
}

/** A detector that judges each function alone. Its remark stands on the function's first line unless it says otherwise. */
export function eachFunction(
  judge: (unit: Outline, file: FileWithFacts) => (Pick<Remark, "message"> & Partial<Remark>) | false,
): (files: readonly FileWithFacts[]) => Remark[] {
  return (files) =>
    files.flatMap((file) =>
      file.facts.functions.flatMap((unit) => {
        const remark = judge(unit, file);
        return remark ? [{ file, line: unit.line, symbol: unit.symbol, ...remark }] : [];
      }),
    );
}

export const isOn = ({ line, endLine }: { line: number; endLine: number }, at: number): boolean =>
  line <= at && at <= endLine;

/** The innermost function on a line, other than a callback that only starts there. */
export const functionAt = ({ functions }: NoteFacts, line: number): Outline | undefined =>
  functions.findLast((unit) => isOn(unit, line) && !(unit.kind === "callback" && unit.line === line));
