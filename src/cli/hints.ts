import { existsSync } from "node:fs";
import { join } from "node:path";
import { findReportHint } from "../inputs/coverage/find.js";
import { writeIfPossible } from "../inputs/files.js";
import type { Family } from "../model/finding.js";
import { count } from "../model/words.js";
import type { Session } from "../scan/session.js";

/** What there is for the optional families to read. */
interface Available {
  workspaces: string[];
  pages: number;
}

const HINTS: Record<Exclude<Family, "code">, (root: string, available: Available) => string | null> = {
  test(root, { workspaces }) {
    const report = findReportHint(root, workspaces);
    return report && `there is a coverage report (${report}), and the Test family is off`;
  },
  docs: (_, { pages }) => (pages > 1 ? `there are ${count(pages, "page")} of docs, and the Docs family is off` : null),
};

/** Each optional family is offered once in a clone, when there is something for it to read. */
export function familyHints({ repository, settings }: Session, available: Available): string[] {
  return (["test", "docs"] as const).flatMap((family) => {
    const mark = join(repository.commonDir, "heal", `offered-${family}`);
    const seen =
      settings.config.features[family].enabled || existsSync(mark) ? null : HINTS[family](repository.root, available);
    if (!seen || !writeIfPossible(mark, [])) return [];
    return [`${seen}; to use it, set enabled = true under [features.${family}] in .heal/config.toml`];
  });
}
