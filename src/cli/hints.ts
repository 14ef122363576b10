import { existsSync } from "node:fs";
import { join } from "node:path";
import { findReportHint } from "../inputs/coverage/find.js";
import type { Family } from "../model/finding.js";
import type { Project } from "../model/project.js";
import { count } from "../model/words.js";
import { writeCacheFile } from "../scan/cache/sealed.js";
import type { Session } from "../scan/session.js";

const SIGHTINGS: Record<Exclude<Family, "code">, (project: Project) => string | null> = {
  test({ root, workspaces }) {
    const report = findReportHint(root, workspaces);
    return report && `there is a coverage report (${report}), and the Test family is off`;
  },
  docs({ files }) {
    const pages = files.filter(({ role, path }) => role === "docs" && /\.(mdx?|rst)$/i.test(path)).length;
    return pages > 1 ? `there are ${count(pages, "page")} of docs, and the Docs family is off` : null;
  },
};

/** Each optional family is offered once in a clone, when there is something for it to read. */
export function familyHints({ repository }: Session, project: Project): string[] {
  return (["test", "docs"] as const).flatMap((family) => {
    const mark = join(repository.commonDir, "heal", `offered-${family}`);
    const seen = project.config.features[family].enabled || existsSync(mark) ? null : SIGHTINGS[family](project);
    if (!seen || !writeCacheFile(mark, [])) return [];
    return [`${seen}; to use it, set enabled = true under [features.${family}] in .heal/config.toml`];
  });
}
