import { groupBy, once } from "../model/collections.js";
import type { Measurement } from "../model/finding.js";
import { hashText } from "../model/hash.js";
import type { Observer, Samples } from "../model/observer.js";
import type { Project, ProjectFile } from "../model/project.js";
import type { Observation } from "../rank/findings.js";
import { floorsFor } from "../rank/ladder.js";
import type { LoadedProject } from "./project.js";

/** Of tests and docs, structure depends on the paths alone. Any other file may be a manifest. */
export const isStructural = ({ role, language }: ProjectFile): boolean =>
  language ? role === "production" : role !== "docs";

/** Names everything that a structural observer may read. */
export function structureOf({ config, files, paths, code }: Project): string {
  const contents = files.filter(isStructural).map(({ blob }) => blob.slice(0, 16));
  return hashText([JSON.stringify(config), paths.join("\0"), contents.join(""), code.length].join("\0"));
}

/** What the observer told the user is kept with its result, to be said again when that is recalled. */
async function recalled(
  project: LoadedProject,
  key: string,
  metric: string,
  run: () => Promise<Measurement[]>,
): Promise<Measurement[]> {
  const memo = project.memo<{ measurements: Measurement[]; notices: string[] }>(`observed-${metric}`);
  const { measurements, notices } = await memo.getAsync(key, async () => {
    const said = project.notices.size;
    return { measurements: await run(), notices: [...project.notices].slice(said) };
  });
  notices.forEach(project.notice);
  return measurements;
}

export async function observe(project: LoadedProject, observers: readonly Observer[]): Promise<Observation[]> {
  const structure = once(() => structureOf(project));
  const observations: Observation[] = [];
  for (const observer of observers) {
    const run = async (): Promise<Measurement[]> =>
      observer.observe(project, (scale) => floorsFor(project.config, observer, scale));
    const measurements = await (observer.structural ? recalled(project, structure(), observer.metric, run) : run());
    observations.push({ observer, measurements });
  }
  return observations;
}

function scoresAsSamples({ observer, measurements }: Observation, project: Project): Samples[] {
  const byWorkspace = [...groupBy(measurements, ({ location }) => project.file(location.file)?.workspace ?? "")];
  return Object.keys(observer.scales ?? {}).flatMap((scale) =>
    byWorkspace.map(([workspace, own]) => ({
      scale,
      workspace,
      values: own.flatMap(({ scores }) => scores[scale] ?? []),
    })),
  );
}

/** What the ladders are taken over. Half a history would give believable, wrong ones. */
export function samplesOf(observations: readonly Observation[], project: Project): Samples[] {
  return observations
    .filter(({ observer }) => project.history.complete || !observer.historical)
    .flatMap((observation) => observation.observer.samples?.(project) ?? scoresAsSamples(observation, project));
}
