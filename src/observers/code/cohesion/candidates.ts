import { ecosystemOf, packageOf } from "../../../languages/imports.js";
import { obtain } from "../../../model/collections.js";
import type { Finding, Location, Measurement } from "../../../model/finding.js";
import { perProject, type CodeFile, type Project } from "../../../model/project.js";
import { wholeFile } from "../../sections.js";
import { classSubjects, fingerprintOf, moduleSubject, type Subject } from "./subjects.js";

/** The files of one scope that hold methods of a class of one name; or, with no name, one file's free functions. */
export interface Candidate {
  name: string | null;
  files: CodeFile[];
  members: number;
}

/** Where the methods of a file's types can lie; undefined if only in that file. */
function scopeOf(file: CodeFile): string | undefined {
  const ecosystem = ecosystemOf(file.language);
  const scope = ecosystem?.reachesBy ? ecosystem.name : packageOf(file);
  return scope && `${scope}\0${file.workspace}`;
}

function addClasses(file: CodeFile, candidates: Candidate[], spread: Map<string, Candidate>): void {
  const scope = scopeOf(file);
  for (const { name, methods } of file.digest.classes) {
    const candidate = { name, files: [file], members: methods };
    const known = scope === undefined ? candidate : obtain(spread, `${scope}\0${name}`, () => candidate);
    if (known === candidate) candidates.push(candidate);
    else {
      known.files.push(file);
      known.members += methods;
    }
  }
}

export const classCandidates = perProject(({ code }): Candidate[] => {
  const candidates: Candidate[] = [];
  const spread = new Map<string, Candidate>();
  for (const file of code) if (file.digest.classes.length > 0) addClasses(file, candidates, spread);
  return candidates;
});

export const moduleCandidate = (file: CodeFile): Candidate => ({
  name: null,
  files: [file],
  members: file.digest.freeFunctions,
});

const subjectsOf = ({ name, files }: Candidate): Subject[] =>
  name === null ? [moduleSubject(files[0]!)] : classSubjects(files, name);

export type Scored = Pick<Measurement, "summary" | "values" | "scores" | "severity">;

function locationOf({ type, file }: Subject): Location {
  if (type) return { file: file.path, line: type.line, end_line: type.endLine, symbol: type.name };
  return wholeFile(file.path, file.digest.lines);
}

/** Judges each candidate, reading the facts of only those whose files have changed. `judge` may read nothing else. */
export function measureCandidates(
  project: Project,
  memoName: string,
  candidates: Candidate[],
  judge: (subject: Subject) => Scored | null,
): Measurement[] {
  const memo = project.memo<Measurement[]>(memoName);
  const measure = (subject: Subject): Measurement[] => {
    const scored = judge(subject);
    const location = locationOf(subject);
    return scored ? [{ ...scored, key: location.symbol ?? "", location, fingerprint: fingerprintOf(subject) }] : [];
  };
  return candidates.flatMap((candidate) => {
    const { name, files } = candidate;
    const key = `${name ?? ""}\0${files.map(({ path, blob }) => blob.slice(0, 12) + path).join("\0")}`;
    return memo.get(key, () => subjectsOf(candidate).flatMap(measure));
  });
}

/** What a finding of `measureCandidates` is about. */
export function subjectOf(project: Project, { key, location }: Finding): Subject | undefined {
  const file = project.codeFile(location.file);
  if (!file || key === "") return file && moduleSubject(file);
  const candidate = classCandidates(project).find(({ name, files }) => name === key && files.includes(file));
  return candidate && subjectsOf(candidate).find((subject) => subject.file === file);
}
