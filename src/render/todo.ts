import { groupBy } from "../model/collections.js";
import type { Report } from "../model/finding.js";
import { capitalised, grouped } from "../model/words.js";
import type { Work } from "../views/plan/index.js";
import { countsLine } from "./findings.js";
import { markdownText } from "./formats/markdown.js";
import { checkItem, sizeOfTask } from "./plan.js";

/** An agent reads this file whole. todo.json has every finding. */
export const TODO_TASKS = 25;
const MOST_IN_TASK = 8;

function section(task: Work): string[] {
  const more = task.findings.length - MOST_IN_TASK;
  return [
    `### ${markdownText(task.title)}\n`,
    `${sizeOfTask(task)}\n`,
    ...task.findings.slice(0, MOST_IN_TASK).map(checkItem),
    more > 0 ? `- and ${more} more\n` : "",
  ];
}

/** `tasks` are the first of the plan. */
export function renderTodo({ counts, totals }: Report, tasks: readonly Work[]): string {
  const tiers = [...groupBy(tasks, ({ tier }) => tier)].flatMap(([tier, own]) => [
    `## ${capitalised(tier)}\n`,
    ...own.flatMap(section),
  ]);
  const state =
    tasks.length > 0
      ? `${countsLine(counts)}, debt ${grouped(totals.debt)}. These are the first tasks of \`heal plan --all\`, and \`heal next <id>\` gives a work order.`
      : "Nothing to fix.";
  return ["# TODO\n", `${state} heal rewrites this file after each commit.\n`, ...tiers].join("\n");
}
