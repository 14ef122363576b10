import { settingsAt } from "../../inputs/settings.js";
import type { Change } from "../../model/change.js";
import { once } from "../../model/collections.js";
import { findingId } from "../../model/finding.js";
import { kindOfNote, type ChangeNote, type ChangeNoteName } from "../../model/notes.js";
import type { Scan } from "../../model/scan.js";
import type { Settings } from "../../model/settings.js";
import { bothSides } from "../../model/versions.js";
import { withNoteFacts } from "../../observers/notes/detector.js";
import { maskSecrets } from "../../observers/notes/mask.js";
import { checkTime, type Session } from "../../scan/session.js";
import { checkSilenced } from "./check-silenced.js";
import { copyLeftBehind } from "./copy-left-behind.js";
import type { ChangeDetector, ChangeRemark, Edited } from "./detector.js";
import { healBypassed } from "./heal-bypassed.js";
import { helperExists } from "./helper-exists.js";
import { leftovers } from "./leftovers.js";
import { errorSwallowed } from "./error-swallowed.js";
import { runtimeNotes, securityNotes } from "./precise.js";
import { testsWeakened } from "./tests-weakened.js";

/** Worst first. */
export const CHANGE_DETECTORS: ChangeDetector[] = [
  ...securityNotes,
  testsWeakened,
  healBypassed,
  errorSwallowed,
  checkSilenced,
  ...runtimeNotes,
  helperExists,
  copyLeftBehind,
  leftovers,
];

export const detectorOf = (note: ChangeNote): ChangeDetector =>
  CHANGE_DETECTORS.find(({ name }) => name === note.detector)!;

export interface NoteOptions {
  /** Leaves out the detectors and the doubtful notes, which are not worth an interruption. */
  inHook?: boolean;
  /** The work goes on, so what only the finished change can show is left out. */
  unfinished?: boolean;
  /** The detectors to run, if not all. */
  only?: readonly string[];
  /** Reads the edits of this file alone. That is quick, and may find more: it cannot see what moved to or from another. */
  file?: string;
}

async function isSilenced(
  { change, files }: Edited,
  name: ChangeNoteName,
  { location: { file, line } }: ChangeRemark,
): Promise<boolean> {
  const after = files.find((one) => one.after?.file.path === file)?.after;
  // To bypass heal is always shown.
  if (name === "heal_bypassed" || !after?.text.includes("heal-ignore")) return false;
  const [read] = await withNoteFacts(change.after.project, [after.file]);
  const names: string[] = [name, kindOfNote(name)];
  return (read?.facts.suppressions ?? []).some(
    ({ metrics, covers: [first, last], fault }) =>
      !fault && first <= line && line <= last && (metrics.length === 0 || metrics.some((one) => names.includes(one))),
  );
}

function noteOf(name: ChangeNoteName, { location, message, key, related = [], doubtful }: ChangeRemark): ChangeNote {
  const id = findingId(name, location.file, key);
  return {
    id,
    kind: kindOfNote(name),
    detector: name,
    message: maskSecrets(message),
    location,
    related,
    confidence: null,
    reasons: [],
    ...(doubtful && { doubtful }),
  };
}

/** What a reviewer would say of the lines that a change added and removed, whichever families are on. */
export async function notesOn(
  session: Session,
  change: Change,
  { inHook, unfinished, only, file }: NoteOptions = {},
): Promise<ChangeNote[]> {
  const settingsOf = ({ project: { source } }: Scan): Settings =>
    source.kind === "commit" ? settingsAt(session.repository, source.commit) : session.settings;
  const edited: Edited = {
    change,
    files: (await change.files()).filter(({ after }) => file === undefined || after?.file.path === file),
    settings: once(() => bothSides(change, settingsOf)),
    checkTime: () => checkTime(session, "the change not yet read"),
  };
  const sources = edited.files.filter(({ before, after }) => (after ?? before)!.file.language !== null);
  const gated = session.settings.config.check.notes;
  const detectors = CHANGE_DETECTORS.filter(
    ({ name, notInHooks }) => !(inHook && notInHooks && !gated.includes(name)) && (only?.includes(name) ?? true),
  );
  const work = (): Promise<ChangeNote[]> => runDetectors(edited, detectors, { inHook, unfinished });
  if (sources.length === 0) return work();
  session.tuning.expect(sources.length);
  return session.tuning.unoptimised(work);
}

async function runDetectors(
  edited: Edited,
  detectors: ChangeDetector[],
  { inHook, unfinished }: NoteOptions,
): Promise<ChangeNote[]> {
  const notes = new Map<string, ChangeNote>();
  for (const { name, observe } of detectors) {
    for (const remark of await observe(edited)) {
      if ((unfinished && remark.provisional) || (inHook && remark.doubtful)) continue;
      if (await isSilenced(edited, name, remark)) continue;
      const note = noteOf(name, remark);
      if (!notes.has(note.id)) notes.set(note.id, note);
    }
  }
  return [...notes.values()];
}
