import type { Command } from "commander";
import { scanWithRegressions } from "../../change/regressions.js";
import { HealError } from "../../model/error.js";
import type { Explanation } from "../../model/explanation.js";
import { WORKTREE } from "../../model/scan.js";
import { renderExplanation } from "../../render/explain.js";
import { explainMetric } from "../../views/explain/index.js";
import { explain, metricNamed } from "../../views/explain/target.js";
import { inSession, typedPaths, type CommandDefinition } from "../command.js";
import { printResult } from "../output.js";

type Flags = Partial<Record<"coverage" | "all" | "json", boolean>>;

async function explained(self: Command, typed: string, coverage: boolean): Promise<Explanation> {
  try {
    return await inSession(self, async (session) => {
      // From the current folder, or as heal prints it: from the root.
      const pathsOf = (text: string): string[] => [...typedPaths(self, session, [text]), text];
      return explain(await scanWithRegressions(session, WORKTREE), { typed, pathsOf, coverage });
    });
  } catch (error) {
    // What a metric means can be said anywhere.
    const observer = error instanceof HealError && (await metricNamed(typed));
    if (observer) return explainMetric(observer, null);
    throw error;
  }
}

export const command: CommandDefinition = {
  summary: "why a finding, a function or a file scores what it does, or what a metric means",
  examples: [
    ["heal explain complexity-3fa9", "a finding, by the start of its id"],
    ["heal explain src/cart.ts:41", "the function at that line, with its points"],
    ["heal explain src/cart.ts --coverage", "how the file was matched to a coverage report"],
    ["heal explain lcom", "a metric"],
  ],
  define(self) {
    self
      .argument("<target>", "an id, a file, file:line or a metric")
      .option("--coverage", "show how a file was matched to the coverage reports, or why it was not")
      .option("--all", "show every line of a long function")
      .option("--json", "print JSON")
      .action(async (typed: string, { coverage = false, all, json }: Flags) => {
        const explanation = await explained(self, typed, coverage);
        printResult(explanation, json, (value, screen) => renderExplanation(value, screen, all));
      });
  },
};
