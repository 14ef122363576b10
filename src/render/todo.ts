import { groupBy } from "../model/collections.js";
import type { Finding, Report } from "../model/finding.js";
import { capitalised } from "../model/words.js";
import { countsLine, labelOf, reasonOf } from "./findings.js";
import { codeSpan, markdownText } from "./formats/markdown.js";

/** An agent reads this file whole. todo.json has every finding. */
const MOST_IN_TIER = 25;

function item(finding: Finding): string {
  const { file, line, symbol } = finding.location;
  const place = [codeSpan(`${file}:${line}`), codeSpan(symbol ?? "")].join(" ").trim();
  return `- [ ] **${labelOf(finding)}** ${place}: ${markdownText(reasonOf(finding))} (\`${finding.id}\`)`;
}

export function renderTodo({ findings, counts }: Report): string {
  const open = findings.filter(({ accepted }) => !accepted);
  const tiers = [...groupBy(open, ({ tier }) => tier)].flatMap(([tier, own]) => [
    `## ${capitalised(tier)}\n`,
    ...own.slice(0, MOST_IN_TIER).map(item),
    own.length > MOST_IN_TIER ? `- and ${own.length - MOST_IN_TIER} more: \`heal status --all\`\n` : "",
  ]);
  const state =
    open.length > 0 ? `${countsLine(counts)}. \`heal next\` gives the top item as a work order.` : "Nothing to fix.";
  return ["# TODO\n", `${state} heal rewrites this file after each commit.\n`, ...tiers].join("\n");
}
