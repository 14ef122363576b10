import type { WorkOrder } from "../model/explanation.js";
import { locationsOf, type Family, type Finding } from "../model/finding.js";
import type { Moves } from "../model/moves.js";
import { observerOf, type Scan } from "../model/scan.js";
import { laddersUnder } from "../rank/findings.js";
import { stepsOf } from "../rank/ladder.js";
import { findById, matchingId } from "../scan/lookup.js";
import { functionViewOf, sectionsOf } from "./explain/context.js";
import { filterReport } from "./filter.js";
import { NO_MOVES, planMoves } from "./moves/index.js";
import { upNext } from "./queue.js";

const NOTHING: WorkOrder = {
  version: 1,
  finding: null,
  open: 0,
  read: [],
  blocks: [],
  ...NO_MOVES,
  goal: {},
  why: null,
  remedy: null,
  sections: [],
  verify: null,
  trailer: null,
};

/** Only a finding that is scored on a function's paths is mended by moving its lines. */
async function movesFor({ project }: Scan, { location, key }: Finding, goal: WorkOrder["goal"]): Promise<Moves> {
  const [{ ccn, cognitive }, file] = [goal, project.file(location.file)];
  if (ccn === undefined || cognitive === undefined || !file) return NO_MOVES;
  const text = (await project.read([file], { quiet: true })).get(file.path);
  return text === undefined ? NO_MOVES : planMoves(file.path, text, key, { ccn, cognitive });
}

async function orderFor(scan: Scan, finding: Finding, open: number): Promise<WorkOrder> {
  const observer = observerOf(scan, finding);
  const unit = await functionViewOf(scan, finding);
  const placed = laddersUnder(finding, observer, scan.project, scan.thresholds);
  const goal = Object.fromEntries(placed.map(({ scale, ladder }) => [scale, stepsOf(ladder).medium]));
  return {
    version: 1,
    finding,
    open,
    read: locationsOf(finding),
    blocks: unit?.blocks ?? [],
    ...(await movesFor(scan, finding, goal)),
    goal,
    why: observer.why,
    remedy: observer.remedy,
    sections: await sectionsOf(scan, finding, unit !== null),
    verify: `heal verify ${finding.id}`,
    trailer: `Heal-Fixes: ${finding.id}`,
  };
}

export interface Choice {
  id?: string;
  feature?: Family;
  /** The ids, or their starts, of findings that the caller has set aside. One that is gone by now is no error. */
  skip?: string[];
}

/** The next finding, or the one named, with what it takes to fix it. */
export async function workOrder(scan: Scan, { id, feature, skip = [] }: Choice): Promise<WorkOrder> {
  const report = await filterReport(scan, { feature });
  const open = upNext({ ...scan, report });
  if (id !== undefined) return orderFor(scan, findById(report.findings, id), open.length);
  const skipped = new Set(skip.flatMap((typed) => matchingId(open, typed)));
  const finding = open.find((one) => !skipped.has(one));
  return finding ? orderFor(scan, finding, open.length) : { ...NOTHING, open: open.length };
}
