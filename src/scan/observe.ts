import { stampOf } from "../inputs/stamp.js";
import { groupBy, once } from "../model/collections.js";
import type { Measurement } from "../model/finding.js";
import type { Observer, Samples } from "../model/observer.js";
import type { Project } from "../model/project.js";
import type { Observation } from "../rank/findings.js";
import { floorsFor } from "../rank/ladder.js";
import type { LoadedProject } from "./project.js";

/** Names everything that a structural observer may read. */
function structureOf({ config, code, workspaces }: Project): string {
  const parts = [
    JSON.stringify([config, workspaces]),
    code.map(({ path }) => path).join("\0"),
    code.map(({ blob }) => blob).join(""),
  ];
  return parts.map(stampOf).join();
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
