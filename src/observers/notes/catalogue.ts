import { HealError } from "../../model/error.js";
import { NOTE_KINDS } from "../../model/notes.js";
import { nearest } from "../../model/words.js";
import { dataClump } from "./data-clump.js";
import { unusedExport, unusedFunction } from "./dead-code.js";
import { featureEnvy, magicValue } from "./design.js";
import type { Detector } from "./detector.js";
import {
  catchAll,
  droppedPromise,
  emptyHandler,
  ignoredError,
  libraryPanic,
  lostCause,
  swallowedError,
} from "./errors.js";
import { mainSequence } from "./main-sequence.js";
import { markerComment } from "./markers.js";
import { misleadingName } from "./misleading-name.js";
import { NOTE_NAMES } from "./names.js";
import { blockingCall, blockingIo, searchInLoop, unclosedResource } from "./resources.js";
import { dynamicEval, possibleSecret, hardcodedSecret, sqlString, weakHash } from "./security.js";
import { deepNesting, longFunction, longParameterList } from "./size.js";
import { assertionlessTest, complexTest, sleepingTest } from "./tests.js";

/** In the order that notes are shown. */
export const DETECTORS: readonly Detector[] = [
  ...[hardcodedSecret, possibleSecret, sqlString, weakHash, dynamicEval],
  ...[emptyHandler, catchAll, ignoredError, swallowedError, lostCause, libraryPanic, droppedPromise],
  ...[blockingCall, blockingIo, unclosedResource, searchInLoop],
  ...[unusedFunction, unusedExport, misleadingName],
  ...[assertionlessTest, sleepingTest, complexTest],
  ...[longFunction, longParameterList, deepNesting, dataClump, featureEnvy, magicValue, mainSequence],
  markerComment,
];

export interface Selection {
  run: Detector[];
  /** Of the kinds that were chosen, those that run only by name. */
  held: Detector[];
}

function knownName(typed: string): string {
  const name = typed.toLowerCase().replace(/[ -]/g, "_");
  if (NOTE_NAMES.has(name)) return name;
  const names = [...NOTE_NAMES];
  const guess = names.find((known) => name.length > 2 && known.includes(name)) ?? nearest(name, names);
  const kinds = Object.keys(NOTE_KINDS).join(", ");
  throw new HealError(`unknown kind or detector "${typed}"; did you mean "${guess}"? The kinds are ${kinds}`);
}

/** The detectors for some kinds and names. With none, those of every kind. */
export function selectDetectors(typed: readonly string[] = []): Selection {
  const names = typed.map(knownName);
  const chosen = DETECTORS.filter(
    ({ name, kind }) => names.length === 0 || names.includes(kind) || names.includes(name),
  );
  // To name a kind that has no other detector is to name this one.
  const isAlone = (kind: string): boolean => DETECTORS.filter((detector) => detector.kind === kind).length === 1;
  const runs = ({ name, kind, byName }: Detector): boolean =>
    !byName || names.includes(name) || (names.includes(kind) && isAlone(kind));
  return { run: chosen.filter(runs), held: chosen.filter((detector) => !runs(detector)) };
}
