import type { Coverage } from "../model/coverage.js";
import { FAMILIES, type Family } from "../model/finding.js";
import type { FamilyDefinition, Observer } from "../model/observer.js";
import type { Project } from "../model/project.js";
import type { Config } from "../model/settings.js";

async function load(name: Family): Promise<FamilyDefinition> {
  return ((await import(`./${name}/index.ts`)) as { family: FamilyDefinition }).family;
}

export const isEnabled = (config: Config, family: Family): boolean =>
  family === "code" || config.features[family].enabled;

/** A family that is off is never loaded. */
export function enabledFamilies(config: Config): Promise<FamilyDefinition[]> {
  return Promise.all(FAMILIES.filter((name) => isEnabled(config, name)).map(load));
}

export async function allObservers(): Promise<Observer[]> {
  return (await Promise.all(FAMILIES.map(load))).flatMap(({ observers }) => observers);
}

/** null where the Test family is off. */
export async function coverageIfEnabled(project: Project): Promise<Coverage | null> {
  return isEnabled(project.config, "test") ? (await import("./test/coverage.js")).coverageOf(project) : null;
}
