import { readTestResults } from "../../inputs/junit.js";
import { INPUTS, type Inputs, type Profile } from "../../model/profile.js";
import { WORKTREE } from "../../model/scan.js";
import { coverageOf } from "../../observers/test/coverage.js";
import { coverageNotices } from "../../observers/test/notices.js";
import { scanTree } from "../../scan/scan.js";
import type { Session } from "../../scan/session.js";
import { trendOf } from "../trend/index.js";
import { axesOf, bandedScores, positionOf, type Measured } from "./axes.js";
import { coverageInputs, documentedInput, meanCcnInput, passRateInput } from "./inputs.js";
import { projectionOf } from "./projection.js";

export interface ProfileOptions {
  /** Absolute paths of JUnit XML reports, or of folders of them. By default, those in the usual places. */
  junit?: string[] | undefined;
  /** The projection's `b`. */
  burnout?: number | undefined;
}

/** One a quarter, over a year. */
const TREND_POINTS = 5;

const noCode = (head: string | null): string =>
  `This repository has no production code${head ? " that heal can measure" : ", and no commits yet"}.`;

/** The working tree on the four axes. */
export async function profileOf(session: Session, { junit, burnout }: ProfileOptions = {}): Promise<Profile> {
  const { root, head } = session.repository;
  const results = readTestResults(root, junit);
  const scan = await scanTree(session, WORKTREE);
  const inputs: Inputs = {
    ...coverageInputs(scan, await coverageOf(scan.project)),
    pass_rate: passRateInput(root, results),
    documented: documentedInput(scan),
    mean_ccn: meanCcnInput(scan),
  };
  const axes = axesOf(Object.fromEntries(INPUTS.map((name) => [name, inputs[name].value])) as Measured);
  const position = positionOf(axes);
  const trend = await trendOf(session, { points: TREND_POINTS });
  return {
    version: 1,
    heuristic: true,
    head,
    explanation: scan.project.code.length === 0 ? noCode(head) : null,
    inputs,
    axes,
    scores: position && bandedScores(position),
    projection: position && projectionOf(position, burnout),
    trend: { explanation: trend.explanation, points: trend.points },
    notices: [...(await coverageNotices(scan.project)), ...trend.notices],
  };
}
