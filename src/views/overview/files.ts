import { round } from "../../model/collections.js";
import type { Coverage } from "../../model/coverage.js";
import { levelOf, locationsOf, type Severity } from "../../model/finding.js";
import type { CoupledPair, FileSummary, Overview } from "../../model/overview.js";
import type { Project } from "../../model/project.js";
import type { Scan } from "../../model/scan.js";
import { couplingPartners, strengthOf } from "../../observers/code/co-changes.js";
import { observerOf } from "../explain/context.js";

const MAX_PAIRS = 100;

function worstByFile(scan: Scan): Map<string, Severity> {
  const open = scan.report.findings.filter(({ accepted }) => !accepted);
  const mildestFirst = open.sort((a, b) => levelOf(a.severity) - levelOf(b.severity));
  return new Map(
    mildestFirst.flatMap((finding) => {
      const places = observerOf(scan, finding).peers ? locationsOf(finding) : [finding.location];
      return places.map(({ file }) => [file, finding.severity] as const);
    }),
  );
}

export function filesOf(scan: Scan, coverage: Coverage | null): FileSummary[] {
  const { code, history } = scan.project;
  const worst = worstByFile(scan);
  const isKnown = history.complete || history.commits.length > 0;
  return code.map(({ path, digest }) => {
    const share = coverage?.share(path) ?? null;
    return {
      file: path,
      lines: digest.codeLines,
      commits: isKnown ? history.commitsOf(path).length : null,
      complexity: digest.complexity,
      severity: worst.get(path) ?? "ok",
      hotspot: scan.thresholds.isHot("code", path),
      coverage: share === null ? null : round(share, 4),
    };
  });
}

export function couplingOf(project: Project): Overview["coupling"] {
  const all = [...couplingPartners(project)].flatMap(([file, partners]) =>
    partners.filter((partner) => file < partner.file).map((partner) => ({ file, partner })),
  );
  const closest = all.sort((a, b) => strengthOf(b.partner) - strengthOf(a.partner)).slice(0, MAX_PAIRS);
  const pairs = closest.map(({ file, partner }): CoupledPair => ({
    files: [file, partner.file],
    shared: partner.shared,
    shares: [round(partner.share), round(partner.partnerShare)],
  }));
  return { pairs, total: all.length };
}
