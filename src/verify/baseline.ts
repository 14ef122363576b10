import { round } from "../model/collections.js";
import { levelOf, type Finding, type Severity } from "../model/finding.js";
import type { Ladder, Scan } from "../model/scan.js";
import { severityOn } from "../rank/ladder.js";

export type Scores = Record<string, number>;

/** A fall of this share is clear progress. */
export const CLEAR_FALL = 0.2;
/** So is this smaller one, if it takes the finding down a severity. A smaller change either way is noise. */
export const SLIGHT = 0.1;

/** A part with this share of the original's score is still the original. */
export const MOST = 0.7;

export const scoresText = (scores: Scores): string =>
  Object.entries(scores)
    .map(([scale, value]) => `${scale} ${round(value, 1)}`)
    .join(", ");

/** Judges scores on the ladders that a finding stood on, wherever the code has gone since. */
export class Baseline {
  /** The scales on which the finding is above Ok. */
  readonly scales: string[];
  private readonly ladders = new Map<string, Ladder>();

  constructor(
    private readonly finding: Finding,
    { observers, project, thresholds }: Scan,
  ) {
    const laddered = observers.find(({ metric }) => metric === finding.metric)?.scales ?? {};
    const workspace = project.file(finding.location.file)?.workspace ?? "";
    const all = Object.keys(finding.scores);
    for (const scale of Object.keys(laddered)) this.ladders.set(scale, thresholds.ladder(scale, workspace));
    const above = all.filter((scale) => this.isAboveOk(scale, finding.scores[scale]!));
    this.scales = above.length > 0 ? above : all;
  }

  /** For a metric whose scales all have ladders. */
  isOk(scores: Scores): boolean {
    return Object.entries(scores).every(
      ([scale, value]) => this.ladders.has(scale) && this.levelOn(scale, value) === 0,
    );
  }

  isAboveOk(scale: string, value: number): boolean {
    return this.levelOn(scale, value) > 0;
  }

  /** `severity` is the metric's own word on the scores, where it has one. */
  isClearlyBetter(scores: Scores, severity?: Severity): boolean {
    const fell = Object.entries(scores).some(([scale, value]) => value < (this.finding.scores[scale] ?? Infinity));
    if (fell && (severity === "ok" || this.isOk(scores))) return true;
    const milder = severity !== undefined && levelOf(severity) < levelOf(this.finding.severity);
    if (this.risenIn(scores).length > 0) return false;
    return this.scales.some((scale) => this.fellClearly(scale, scores[scale] ?? 0, milder));
  }

  /** The scales that rose too far for any fall to make up. */
  risenIn(scores: Scores): string[] {
    return Object.keys(scores).filter((scale) => this.rose(scale, scores[scale]!));
  }

  /** What would count as clearly better: "cognitive 32 or less". */
  get goal(): string {
    const most = (scale: string): number => Math.floor(this.finding.scores[scale]! * (1 - CLEAR_FALL));
    return this.scales
      .filter((scale) => most(scale) > 0)
      .map((scale) => `${scale} ${most(scale)} or less`)
      .join(", or ");
  }

  private levelOn(scale: string, value: number): number {
    const ladder = this.ladders.get(scale);
    return ladder ? levelOf(severityOn(ladder, value)) : 0;
  }

  private rose(scale: string, value: number): boolean {
    const earlier = this.finding.scores[scale] ?? 0;
    return value > earlier * (1 + SLIGHT) && this.levelOn(scale, value) > this.levelOn(scale, earlier);
  }

  private fellClearly(scale: string, value: number, milder: boolean): boolean {
    const earlier = this.finding.scores[scale]!;
    const ladder = this.ladders.get(scale);
    const stepDown = milder || this.levelOn(scale, value) < this.levelOn(scale, earlier);
    // In a giant, to take out a High finding's worth is progress, whatever share that is.
    const worth = ladder ? Math.max(ladder.floors.ok, ladder.p90) : Infinity;
    return value < earlier && earlier - value >= Math.min(earlier * (stepDown ? SLIGHT : CLEAR_FALL), worth);
  }
}
