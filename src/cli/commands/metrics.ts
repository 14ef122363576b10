import { WORKTREE } from "../../model/scan.js";
import { renderMetrics } from "../../render/metrics.js";
import { loadProject } from "../../scan/project.js";
import { skippedIn } from "../../scan/report.js";
import type { Session } from "../../scan/session.js";
import { metricsOf, type Metrics } from "../../views/metrics.js";
import { inSession, typedPaths, type CommandDefinition } from "../command.js";
import { print, printJson, screen, warn } from "../output.js";

interface Options {
  functions?: boolean;
  refresh?: boolean;
  json?: boolean;
}

async function metrics(session: Session, paths: string[], options: Options): Promise<void> {
  const { functions = paths.length > 0, json } = options;
  const project = await loadProject(session, WORKTREE);
  const files = await metricsOf(project, paths);
  const skipped = skippedIn(project);
  if (json) printJson({ version: 1, files, skipped } satisfies Metrics);
  else print(renderMetrics(files, functions, screen()));
  const unmeasured = json ? [] : skipped.map(({ file, reason }) => `skipped ${file}: ${reason}`);
  for (const notice of [project.history.gap, ...project.notices, ...unmeasured]) if (notice) warn(notice);
}

export const command: CommandDefinition = {
  summary: "every measured value, for each file and function",
  examples: [
    ["heal metrics", "each source file, the hottest first"],
    ["heal metrics src/cart.ts", "one file and its functions"],
    ["heal metrics --json", "everything, for a program"],
  ],
  define(self) {
    self
      .argument("[paths...]", "only these files or folders")
      .option("--functions", "list each function too (always, with paths or --json)")
      .option("--refresh", "ignore the cache, and measure everything again")
      .option("--json", "print JSON")
      .action((typed: string[], options: Options) => {
        const work = (session: Session): Promise<void> => metrics(session, typedPaths(self, session, typed), options);
        return inSession(self, work, { refresh: options.refresh });
      });
  },
};
