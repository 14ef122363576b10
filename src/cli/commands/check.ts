import { check } from "../../change/check.js";
import { ruleOf } from "../../model/annotation.js";
import { HealError } from "../../model/error.js";
import type { Config } from "../../model/settings.js";
import { limitLine, printableCheck } from "../../render/check.js";
import { FORMATS } from "../../render/formats/index.js";
import type { Session } from "../../scan/session.js";
import {
  amount,
  inSession,
  printAs,
  severityOption,
  withFormats,
  type CommandDefinition,
  type FormatOptions,
} from "../command.js";
import { warn, warnOfUnknowns } from "../output.js";

interface Options extends FormatOptions {
  base?: string;
  staged?: boolean;
  failOn?: Config["check"]["fail_on"];
  strict?: boolean;
  maxDebtDensity?: number;
  maxMeanCcn?: number;
  minCoverage?: number;
}

async function gate(session: Session, { base, staged, format, ...own }: Options): Promise<void> {
  const limits = { max_debt_density: own.maxDebtDensity, max_mean_ccn: own.maxMeanCcn, min_coverage: own.minCoverage };
  const { check: result, after } = await check(session, {
    base,
    staged,
    gate: { fail_on: own.failOn, strict: own.strict, ...limits },
  });
  printAs(format, printableCheck(result, after.observers.map(ruleOf), staged));
  warnOfUnknowns(after.report);
  if (FORMATS[format].annotationsOnly) result.limits.map(limitLine).forEach(warn);
  if (result.limits.some(({ met }) => met === null)) {
    throw new HealError(
      "a coverage limit is set, and no coverage report matches the code; run the tests with coverage first",
    );
  }
  if (result.verdict === "fail") process.exitCode = 1;
}

export const command: CommandDefinition = {
  summary: "the gate for CI and pre-commit: exits 1 on the debt that a change adds",
  examples: [
    ["heal check --base origin/main", "what this branch did"],
    ["heal check --staged", "what is about to be committed"],
    ["heal check --format github --max-mean-ccn 4", "annotations, and a limit"],
  ],
  define(self) {
    self
      .option(
        "--base <ref>",
        "compare with the merge base of this (default: the request's target, else the main branch)",
      )
      .option("--staged", "judge the index, by default against HEAD")
      .addOption(severityOption("--fail-on <least>", "the least severity that fails (default: high)"))
      .option("--strict", "fail on any growth, however small, and on the parts of a split")
      .option("--max-debt-density <n>", "also fail above this debt density", amount)
      .option("--max-mean-ccn <n>", "also fail above this mean ccn", amount)
      .option("--min-coverage <percent>", "also fail below this line coverage", amount);
    withFormats(self).action((options: Options) => inSession(self, (session) => gate(session, options)));
  },
};
