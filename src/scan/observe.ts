import { unknownKey } from "../inputs/documents.js";
import { stampOf } from "../inputs/stamp.js";
import { once } from "../model/collections.js";
import { HealError } from "../model/error.js";
import type { Measurement } from "../model/finding.js";
import { readsOnly, type FamilyDefinition, type Observer } from "../model/observer.js";
import type { Project } from "../model/project.js";
import type { Settings } from "../model/settings.js";
import { nearest } from "../model/words.js";
import { allObservers } from "../observers/families.js";
import type { Observation } from "../rank/findings.js";
import { floorsFor } from "../rank/ladder.js";
import { namesOf } from "../rank/suppressions.js";
import type { LoadedProject } from "./project.js";

/** Names everything that an observer of the code alone may read. */
function codeKey({ config, code, workspaces }: Project): string {
  const parts = [
    JSON.stringify([config, workspaces]),
    code.map(({ path }) => path).join("\0"),
    code.map(({ blob }) => blob).join(""),
  ];
  return parts.map(stampOf).join();
}

/** What the observer told the user is kept with its result, to be said again when that is found in the cache. */
async function cached(
  project: LoadedProject,
  metric: string,
  key: string,
  run: () => Promise<Measurement[]>,
): Promise<Measurement[]> {
  const said = project.notices.size;
  const [measurements, notices] = await project
    .memo<[Measurement[], string[]]>(`observed-${metric}`)
    .getAsync(key, async () => [await run(), [...project.notices].slice(said)]);
  notices.forEach(project.notice);
  return measurements;
}

/** With `only`, an observer that reads one file at a time is shown only those. */
export async function observe(
  project: LoadedProject,
  observers: readonly Observer[],
  only?: ReadonlySet<string>,
): Promise<Observation[]> {
  const key = once(() => codeKey(project));
  const narrowed = only ? { ...project, code: project.code.filter(({ path }) => only.has(path)) } : project;
  const observations: Observation[] = [];
  for (const observer of observers) {
    const shown = readsOnly(observer, "file") ? narrowed : project;
    const run = async (): Promise<Measurement[]> =>
      observer.observe(shown, (scale) => floorsFor(project.config, observer, scale));
    const measurements = await (readsOnly(observer, "code") ? cached(project, observer.metric, key(), run) : run());
    observations.push({ observer, measurements });
  }
  return observations;
}

function checkNames({ config: { metrics }, configFile }: Settings, all: readonly Observer[]): void {
  const names = all.map(({ metric }) => metric);
  const disabled = metrics.disabled.find((name) => !names.includes(name));
  if (disabled !== undefined) {
    throw new HealError(
      `${configFile}: unknown metric "${disabled}" in [metrics] disabled; did you mean "${nearest(disabled, names)}"?`,
    );
  }
  const laddered = all.filter(({ scales }) => scales).flatMap(namesOf);
  const stray = Object.keys(metrics.floors).find((name) => !laddered.includes(name));
  if (stray === undefined) return;
  const fixed = `[metrics.${stray}] has no effect: ${stray} has fixed thresholds and no floors`;
  throw new HealError(`${configFile}: ${names.includes(stray) ? fixed : unknownKey(stray, " in [metrics]", laddered)}`);
}

/** The observers that the config leaves on. It also checks the config's metric names, which only observers know. */
export async function observersInUse(settings: Settings, families: readonly FamilyDefinition[]): Promise<Observer[]> {
  const { disabled, floors } = settings.config.metrics;
  if (disabled.length + Object.keys(floors).length > 0) checkNames(settings, await allObservers());
  return families.flatMap(({ observers }) => observers).filter(({ metric }) => !disabled.includes(metric));
}
