import { everHeld, isCutShort, mainLine, type Revision } from "../../inputs/git/timeline.js";
import { DAY } from "../../model/dates.js";
import { HealError } from "../../model/error.js";
import { atCommit } from "../../model/scan.js";
import type { Settings } from "../../model/settings.js";
import type { Trend } from "../../model/trend.js";
import { scanTree } from "../../scan/scan.js";
import type { Session } from "../../scan/session.js";
import { obstacleTo, shallowClone } from "../past.js";
import { indexSince, spread } from "./commits.js";
import { hotspotTrends } from "./hotspots.js";
import { samplesAt } from "./samples.js";

export interface TrendOptions {
  /** A date, a span such as "6m", or a ref. A year by default. */
  since?: string | undefined;
  /** A repository path. */
  path?: string | undefined;
  points?: number | undefined;
}

const MAX_POINTS = 100;

const NO_CODE = "None of the commits that were measured has production code.";
const CODE_ONLY = "Only the Code family is counted, as in heal status --feature code.";

/** Git keeps no coverage of past commits, and debt density is a measure of code. */
function codeOnly(settings: Settings): Settings {
  const { test, docs, notes } = settings.config.features;
  const features = { test: { ...test, enabled: false }, docs: { ...docs, enabled: false }, notes };
  return { ...settings, config: { ...settings.config, features } };
}

function noticesOf({ repository, settings }: Session, line: readonly Revision[], first: Revision): string[] {
  const isWithinReach = first.time - line[0]!.time < settings.config.git.since_days * DAY;
  const { test, docs } = settings.config.features;
  return [
    ...(isWithinReach && isCutShort(repository, line)
      ? [`${shallowClone(line)} Until then, commit counts and change coupling are incomplete.`]
      : []),
    ...(test.enabled || docs.enabled ? [CODE_ONLY] : []),
  ];
}

async function measure(session: Session, revisions: Revision[], path: string): Promise<Partial<Trend>> {
  const today = await scanTree(session, atCommit(revisions.at(-1)!.commit), { settings: codeOnly(session.settings) });
  const samples = await samplesAt(session, revisions, today, path);
  const points = samples.map(({ point }) => point);
  if (points.some(({ files }) => files > 0)) return { points, hotspots: hotspotTrends(today, samples, path) };
  if (path === "") return { explanation: NO_CODE };
  throw new HealError(`${path} holds no production code in any commit that was measured`);
}

/** The past of the main line up to HEAD, with every point scored on today's ladders and settings. */
export async function trendOf(session: Session, options: TrendOptions = {}): Promise<Trend> {
  const { since = "1y", path = "", points = 12 } = options;
  if (!(points >= 2 && points <= MAX_POINTS)) throw new HealError(`a trend has from 2 to ${MAX_POINTS} points`);
  const { repository } = session;
  const line = mainLine(repository);
  const explanation = obstacleTo(repository, line);
  const empty: Trend = { version: 1, head: repository.head, path, explanation, points: [], hotspots: [], notices: [] };
  if (explanation !== null) return empty;
  if (path !== "" && !everHeld(repository, line, path)) throw new HealError(`${path} is in no commit of this branch`);
  const revisions = spread(line.slice(Math.max(0, indexSince(repository, line, since))), points);
  if (revisions.length < 2) return { ...empty, explanation: `No commit has been made since ${since}.` };
  return { ...empty, notices: noticesOf(session, line, revisions[0]!), ...(await measure(session, revisions, path)) };
}
