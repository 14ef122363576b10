import { unknownKey } from "../inputs/documents.js";
import { HealError } from "../model/error.js";
import type { FamilyDefinition, Observer } from "../model/observer.js";
import type { Settings } from "../model/settings.js";
import { nearest } from "../model/words.js";
import { allObservers } from "../observers/families.js";
import { namesOf } from "../rank/suppressions.js";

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
