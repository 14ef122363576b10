import scales from "../../../../calibration/code.json";
import type { FunctionFacts } from "../../../model/facts.js";
import type { Severity } from "../../../model/finding.js";
import { extensionOf } from "../../../model/paths.js";
import type { Project } from "../../../model/project.js";
import type { Floors } from "../../../model/settings.js";
import type { CloneGroup, Copy } from "./clones/candidates.js";
import { wasteOf } from "./clones/groups.js";
import { overlapOf } from "./clones/place.js";

// How much a group of copies matters.

/** A few lines that many functions open with are an idiom more often than a hazard. */
const IDIOM_TOKENS = 75;

/** A pasted function is no idiom, and calling the first is all the fix takes, so it scores at least this. */
export const PASTED_FUNCTION = scales.duplication.reference.p75;
/** Of a function's tokens. The rest allows for another name. */
const WHOLE_SHARE = 0.9;

function holdsFunction(project: Project, { file, start }: Copy, length: number): boolean {
  const source = project.code[file]!;
  const isHeld = (unit: FunctionFacts): boolean =>
    (unit.kind === "function" || unit.kind === "method") &&
    overlapOf(unit, start, start + length) >= Math.max(IDIOM_TOKENS, WHOLE_SHARE * unit.length);
  const key = `${source.blob}${extensionOf(source.path)} ${start} ${length}`;
  return project.memo<boolean>("pasted-functions").get(key, () => source.facts().functions.some(isHeld));
}

export function scoreOf(group: CloneGroup, project: Project): number {
  const waste = wasteOf(group);
  if (waste >= PASTED_FUNCTION || group.tokens < IDIOM_TOKENS) return waste;
  return group.edited || group.copies.every((copy) => holdsFunction(project, copy, group.tokens))
    ? PASTED_FUNCTION
    : waste;
}

/** A shorter copy is often an idiom too. */
export const SUBSTANTIAL_TOKENS = 100;
/** A loop around a check, and a little more. */
const FULL_LOGIC = 4;
/** Copied logic is a surer finding than a function of the same size on its ladder, and copied wiring is not. */
const WEIGHTS = { idiom: 0.5, wiring: 1, logic: 6 };

const isIdiom = ({ thin, tokens }: CloneGroup): boolean => thin || tokens < IDIOM_TOKENS;

/** An idiom that is pasted into this many functions wants a function of its own. Outside any, it is a table's rows. */
const isEverywhere = (group: CloneGroup, critical: number): boolean =>
  !group.thin && group.copies[0]!.symbol !== null && wasteOf(group) >= critical;

export function maxSeverityOf(group: CloneGroup, { critical }: Floors): Severity {
  if (isIdiom(group)) return isEverywhere(group, critical) ? "high" : "medium";
  // Where copies are few, p95 is a little wiring in four places.
  const isSlight = group.logic < FULL_LOGIC && wasteOf(group) < critical / 2;
  return group.tokens < SUBSTANTIAL_TOKENS || isSlight ? "high" : "critical";
}

export function weightOf(group: CloneGroup): number {
  if (isIdiom(group)) return WEIGHTS.idiom;
  return WEIGHTS.wiring + (WEIGHTS.logic - WEIGHTS.wiring) * Math.min(1, group.logic / FULL_LOGIC);
}
