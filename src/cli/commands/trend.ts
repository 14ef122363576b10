import { renderTrend } from "../../render/trend.js";
import { trendOf, type TrendOptions } from "../../views/trend/index.js";
import { inSession, typedPaths, wholeNumber, type CommandDefinition } from "../command.js";
import { printResult } from "../output.js";

export const command: CommandDefinition = {
  summary: "debt, findings and hotspots over time, from git history",
  examples: [
    ["heal trend", "the last year"],
    ["heal trend --since 6m src/api", "one folder, over six months"],
    ["heal trend --since v2.0.0 --json", "every point since a release"],
  ],
  define(command) {
    command
      .argument("[path]", "a file or folder to limit it to")
      .option("--since <when>", "a date (2025-01-31), a span (90d, 12w, 6m, 2y) or a commit (default: 1y)")
      .option("--points <n>", "how many commits to measure (default: 12)", wholeNumber)
      .option("--json", "print JSON")
      .action(async (typed: string | undefined, options: TrendOptions & { json?: boolean }) => {
        const trend = await inSession(command, (session) => {
          const [path] = typedPaths(command, session, typed === undefined ? [] : [typed]);
          return trendOf(session, { ...options, path });
        });
        printResult(trend, options.json, renderTrend);
      });
  },
};
