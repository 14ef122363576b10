import { CLEAR_FALL, scoresText, SLIGHT, type Baseline, type Scores } from "../model/attempt.js";
import { levelOf, type Finding, type Severity } from "../model/finding.js";
import { observerOf, type Ladder, type Scan } from "../model/scan.js";
import { listed } from "../model/words.js";
import { severityOn } from "../rank/ladder.js";

export class LadderBaseline implements Baseline {
  readonly scales: string[];
  private readonly remedy: string;
  private readonly ladders = new Map<string, Ladder>();

  constructor(
    private readonly finding: Finding,
    base: Scan,
  ) {
    const { scales: laddered = {}, remedy } = observerOf(base, finding);
    const workspace = base.project.file(finding.location.file)?.workspace ?? "";
    this.remedy = remedy;
    const all = Object.keys(finding.scores);
    for (const scale of Object.keys(laddered)) this.ladders.set(scale, base.thresholds.ladder(scale, workspace));
    const above = all.filter((scale) => this.isAboveOk(scale, finding.scores[scale]!));
    this.scales = above.length > 0 ? above : all;
  }

  isOk(scores: Scores): boolean {
    return Object.entries(scores).every(
      ([scale, value]) => this.ladders.has(scale) && this.levelOn(scale, value) === 0,
    );
  }

  isAboveOk(scale: string, value: number): boolean {
    return this.levelOn(scale, value) > 0;
  }

  isClearlyBetter(scores: Scores, severity?: Severity): boolean {
    const fell = Object.entries(scores).some(([scale, value]) => value < (this.finding.scores[scale] ?? Infinity));
    if (fell && (severity === "ok" || this.isOk(scores))) return true;
    const milder = severity !== undefined && levelOf(severity) < levelOf(this.finding.severity);
    if (this.risenIn(scores).length > 0) return false;
    return this.scales.some((scale) => this.fellClearly(scale, scores[scale] ?? 0, milder));
  }

  shortfall(scores: Scores): string {
    const [then, now] = [scoresText(this.finding.scores), scoresText(scores)];
    const state =
      then === now ? `It is unchanged at ${now}.` : `It went from ${then} to ${now}, which is not clearly better.`;
    const risen = this.risenIn(scores);
    if (risen.length > 0) return `${state} No score may rise as far as ${listed(risen)} did. ${this.remedy}`;
    const most = (scale: string): number => Math.floor(this.finding.scores[scale]! * (1 - CLEAR_FALL));
    const goals = this.scales.filter((scale) => most(scale) > 0).map((scale) => `${scale} ${most(scale)} or less`);
    return `${state} Get it off the list${goals.length > 0 ? `, or to ${goals.join(", or ")}` : ""}. ${this.remedy}`;
  }

  /** The scales that rose too far for any fall to make up. */
  private risenIn(scores: Scores): string[] {
    return Object.keys(scores).filter((scale) => this.rose(scale, scores[scale]!));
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
