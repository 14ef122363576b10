import type { Annotation } from "../../model/annotation.js";
import { safe } from "../text.js";

const COMMANDS = { critical: "error", high: "warning", medium: "notice", ok: "notice" };

const data = (text: string): string => safe(text.replace(/[%\r\n]/g, encodeURIComponent));

const property = (text: string): string => data(text).replace(/[:,]/g, encodeURIComponent);

/** Workflow commands, which GitHub Actions shows as annotations. */
export function githubOf(annotations: readonly Annotation[], failures: readonly string[] = []): string {
  const placed = annotations.map(({ rule, id, severity, message, location: { file, line } }) => {
    const properties = `file=${property(file)},line=${line},title=${property(`heal: ${rule}`)}`;
    return `::${COMMANDS[severity ?? "ok"]} ${properties}::${data(`${message} (${id})`)}`;
  });
  return [...failures.map((message) => `::error title=heal::${data(message)}`), ...placed].join("\n");
}
