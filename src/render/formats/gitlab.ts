import type { Annotation } from "../../model/annotation.js";

const SEVERITIES = { critical: "critical", high: "major", medium: "minor", ok: "info" };

/** A Code Quality report. */
export function gitlabOf(annotations: readonly Annotation[]): object[] {
  return annotations.map(({ rule, id, severity, message, location }) => ({
    description: message,
    check_name: rule,
    fingerprint: id,
    severity: SEVERITIES[severity ?? "ok"],
    location: { path: location.file, lines: { begin: location.line } },
  }));
}
