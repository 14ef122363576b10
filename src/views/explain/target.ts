import { HealError } from "../../model/error.js";
import type { Explanation } from "../../model/explanation.js";
import type { Observer } from "../../model/observer.js";
import { everyFinding, type Scan } from "../../model/scan.js";
import { nearest } from "../../model/words.js";
import { allObservers } from "../../observers/families.js";
import { namesOf } from "../../rank/suppressions.js";
import { findById, matchingId } from "../../scan/lookup.js";
import { explainCoverageOf, explainFile, explainFinding, explainLine, explainMetric } from "./index.js";

export interface Target {
  typed: string;
  /** The repository paths that some text may mean, the likeliest first. */
  pathsOf(text: string): string[];
  coverage: boolean;
}

export async function metricNamed(typed: string): Promise<Observer | undefined> {
  return (await allObservers()).find((observer) => namesOf(observer).includes(typed));
}

async function refusal({ project }: Scan, { typed, pathsOf }: Target): Promise<HealError> {
  if (pathsOf(typed.replace(/(:\d+)+$/, "")).some((path) => project.paths.includes(path))) {
    return new HealError(`${typed} is not measured: it is excluded by the config, or is a link or a submodule`);
  }
  const metric = nearest(typed, (await allObservers()).flatMap(namesOf));
  const hint = /^[a-z_]+$/.test(typed) ? `the nearest metric is "${metric}"` : "heal status --all lists the findings";
  return new HealError(`"${typed}" is not a finding's id, a file or a metric; ${hint}`);
}

function explainPlace(scan: Scan, target: Target): Promise<Explanation> | null {
  const fileNamed = (text: string): ReturnType<Scan["project"]["file"]> =>
    target.pathsOf(text).map(scan.project.file).find(Boolean);
  const [, name = target.typed, line] = fileNamed(target.typed)
    ? []
    : (/^(.*?):(\d+)(?::\d+)?$/s.exec(target.typed) ?? []);
  const file = fileNamed(name);
  if (!file) return null;
  if (target.coverage) return explainCoverageOf(scan, file);
  return line ? explainLine(scan, file, Number(line)) : explainFile(scan, file);
}

/** Takes what was typed as a metric, else a file or `file:line`, else an id. */
export async function explain(scan: Scan, target: Target): Promise<Explanation> {
  const observer = await metricNamed(target.typed);
  if (observer) return explainMetric(observer, scan);
  const place = explainPlace(scan, target);
  if (place) return place;
  if (target.coverage)
    throw new HealError(`--coverage needs a file, and "${target.typed}" is not one of this repository`);
  const all = everyFinding(scan);
  const found = [scan.report.findings, all].find((findings) => matchingId(findings, target.typed).length > 0);
  if (!found) throw await refusal(scan, target);
  return explainFinding(scan, findById(found, target.typed));
}
