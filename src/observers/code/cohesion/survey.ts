import { obtain } from "../../../model/collections.js";
import type { Finding, Location, Measurement } from "../../../model/finding.js";
import { perProject, type CodeFile, type Project } from "../../../model/project.js";
import { ecosystemOf, moduleOf, packageOf } from "../../../syntax/resolve/index.js";
import { contentKey } from "../graph/edges.js";
import { classSubjects, fingerprintOf, moduleSubject, type Subject } from "./subjects.js";

/** The files of one scope that hold methods of a class of one name; or, with no name, one file's free functions. */
export interface Candidate {
  name: string | null;
  files: CodeFile[];
  members: number;
}

/** Where the methods of one type can lie. */
function scopeOf({ path, language, digest, workspace }: CodeFile): string {
  const ecosystem = ecosystemOf(language);
  if (ecosystem?.reachesBy) return `/${ecosystem.name}/${workspace}`;
  const id = packageOf(moduleOf(path, language, digest));
  return id === undefined ? path : `${id}/${workspace}`;
}

export const classCandidates = perProject((project): Candidate[] => {
  const candidates = new Map<string, Candidate>();
  for (const file of project.code.filter(({ digest }) => digest.classes.length > 0)) {
    const scope = scopeOf(file);
    for (const { name, methods } of file.digest.classes) {
      const candidate = obtain(candidates, `${scope}\0${name}`, () => ({ name, files: [], members: 0 }));
      candidate.files.push(file);
      candidate.members += methods;
    }
  }
  return [...candidates.values()];
});

export const moduleCandidate = (file: CodeFile): Candidate => ({
  name: null,
  files: [file],
  members: file.digest.freeFunctions,
});

const subjectsOf = ({ name, files }: Candidate): Subject[] =>
  name === null ? [moduleSubject(files[0]!)] : classSubjects(files, name);

export type Verdict = Pick<Measurement, "summary" | "values" | "scores" | "severity">;

function locationOf({ type, file }: Subject): Location {
  if (type) return { file: file.path, line: type.line, end_line: type.endLine, symbol: type.name };
  return { file: file.path, line: 1, end_line: file.digest.lines, symbol: null };
}

/** Judges each candidate, reading the facts of only those whose files have changed. `judge` may read nothing else. */
export function survey(
  project: Project,
  memoName: string,
  candidates: Candidate[],
  judge: (subject: Subject) => Verdict | null,
): Measurement[] {
  const memo = project.memo<Measurement[]>(memoName);
  const measure = (subject: Subject): Measurement[] => {
    const verdict = judge(subject);
    const location = locationOf(subject);
    return verdict ? [{ ...verdict, key: location.symbol ?? "", location, fingerprint: fingerprintOf(subject) }] : [];
  };
  return candidates.flatMap((candidate) => {
    const { name, files } = candidate;
    const key = `${contentKey(files)}:${name ?? ""}:${files.map(({ path }) => path).join("\0")}`;
    return memo.get(key, () => subjectsOf(candidate).flatMap(measure));
  });
}

/** What a finding of `survey` is about. */
export function subjectOf(project: Project, { key, location }: Finding): Subject | undefined {
  const file = project.codeFile(location.file);
  if (!file || key === "") return file && moduleSubject(file);
  const candidate = classCandidates(project).find(({ name, files }) => name === key && files.includes(file));
  return candidate && subjectsOf(candidate).find((subject) => subject.file === file);
}
