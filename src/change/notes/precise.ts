import type { ChangeNoteName } from "../../model/notes.js";
import type { DetectorRule } from "../../observers/notes/detector.js";
import { errors } from "../../observers/notes/errors.js";
import { resources } from "../../observers/notes/resources.js";
import { security } from "../../observers/notes/security.js";
import type { ChangeDetector } from "./detector.js";
import { remarksOnLapses } from "./lapses.js";

const whenAdded = (name: ChangeNoteName, label: string, { what, why, remedy }: DetectorRule): ChangeDetector => ({
  name,
  label,
  what,
  why,
  remedy,
  holdsAgent: true,
  observe: (edited) => remarksOnLapses(edited, name),
});

/** The notes of `heal notes` on the lines that a change added. */
export const securityNotes: ChangeDetector[] = [
  whenAdded("hardcoded_secret", "secret", security.hardcoded_secret),
  { ...whenAdded("sql_string", "sql", security.sql_string), notInHooks: true },
  whenAdded("dynamic_eval", "eval", security.dynamic_eval),
];

export const runtimeNotes: ChangeDetector[] = [
  whenAdded("dropped_promise", "unawaited", errors.dropped_promise),
  whenAdded("blocking_call", "blocking", resources.blocking_call),
  whenAdded("unclosed_resource", "unclosed", resources.unclosed_resource),
];
