import { groupBy } from "../../../model/collections.js";
import { wordsOf } from "../graph/name-words.js";
import type { Member } from "./subjects.js";

const VERBS = {
  output: "format render write print",
  input: "parse read extract",
  selection: "filter select find",
  transformation: "transform convert map apply",
  access: "get set",
  validation: "validate check verify is",
  computation: "calculate compute",
  construction: "create build new make",
  persistence: "save load store",
  processing: "process handle",
  communication: "send receive",
  modification: "update modify change edit",
  deletion: "delete remove clear reset",
};

const BY_VERB = new Map(Object.entries(VERBS).flatMap(([job, verbs]) => verbs.split(" ").map((verb) => [verb, job])));

/** Even one job has a few getters, checks and resets around it. */
const MAX_JOBS_BESIDE = 7;

export const OTHER = "other";

/** Members by the kind of work that their leading verb announces. */
export const responsibilitiesOf = (members: readonly Member[]): Map<string, Member[]> =>
  groupBy(members, ({ unit }) => BY_VERB.get(wordsOf(unit.name)[0] ?? "") ?? OTHER);

export const isVerb = (word: string): boolean => BY_VERB.has(word);

/** Whether most are named alike, as the methods of a visitor, a parser or a state machine are. */
export function hasOneJob(members: readonly Member[]): boolean {
  const byFirstWord = groupBy(members, ({ unit }) => wordsOf(unit.name)[0]);
  const alike = [...byFirstWord.values()].some(({ length }) => length > members.length / 2);
  return alike && responsibilitiesOf(members).size <= MAX_JOBS_BESIDE;
}
