import { renderBacktest } from "../../render/backtest.js";
import { backtestOf, type BacktestOptions } from "../../views/backtest/index.js";
import { inSession, wholeNumber, type CommandDefinition } from "../command.js";
import { printResult } from "../output.js";

export const command: CommandDefinition = {
  summary: "whether the hotspot ranking would have pointed at past bugs",
  examples: [
    ["heal backtest", "four cut-offs over the last two years"],
    ["heal backtest --cutoffs 10", "five years, for more fixes to judge by"],
    ["heal backtest --days 30", "a young repository"],
  ],
  define(command) {
    command
      .option("--cutoffs <n>", "how many past dates to rank at (default: 4)", wholeNumber)
      .option("--days <n>", "how long to count fixes after each (default: 180)", wholeNumber)
      .option("--json", "print JSON")
      .action(async (options: BacktestOptions & { json?: boolean }) => {
        const backtest = await inSession(command, (session) => backtestOf(session, options));
        printResult(backtest, options.json, renderBacktest);
      });
  },
};
