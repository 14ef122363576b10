import type { Annotation } from "../../model/annotation.js";
import { safe } from "../text.js";

const COMMANDS = { critical: "error", high: "warning", medium: "notice", ok: "notice" };

const data = (text: string): string => safe(text.replace(/[%\r\n]/g, encodeURIComponent));

const property = (text: string): string => data(text).replace(/[:,]/g, encodeURIComponent);

export const githubError = (message: string): string => `::error title=heal::${data(message)}`;

/** Workflow commands, which GitHub Actions shows as annotations. */
export function githubOf(annotations: readonly Annotation[]): string[] {
  return annotations.map(({ rule, id, severity, message, location: { file, line } }) => {
    const properties = `file=${property(file)},line=${line},title=${property(`heal: ${rule}`)}`;
    return `::${COMMANDS[severity ?? "ok"]} ${properties}::${data(`${message} (${id})`)}`;
  });
}
