import type { Annotation, Rule } from "../../model/annotation.js";
import type { Finding } from "../../model/finding.js";
import { toJson } from "../text.js";
import { githubOf } from "./github.js";
import { gitlabOf } from "./gitlab.js";
import { markdownPage, markdownTable } from "./markdown.js";
import { sarifOf } from "./sarif.js";

export const FORMATS = ["terminal", "json", "markdown", "sarif", "github", "gitlab"] as const;
export type Format = (typeof FORMATS)[number];
export type CiFormat = Exclude<Format, "terminal" | "json">;

export function annotationOf(
  { metric, id, severity, hotspot, location, related }: Finding,
  detail: string,
): Annotation {
  const message = `${location.symbol ? `${location.symbol}: ` : ""}${detail}${hotspot ? " (hotspot)" : ""}`;
  return { rule: metric, id, severity, message, location, related };
}

export function renderAnnotations(
  format: CiFormat,
  rules: readonly Rule[],
  annotations: readonly Annotation[],
): string {
  if (format === "sarif") return toJson(sarifOf(rules, annotations));
  if (format === "gitlab") return toJson(gitlabOf(annotations));
  if (format === "github") return githubOf(annotations).join("\n");
  return markdownPage("heal", [annotations.length > 0 ? markdownTable(annotations) : ["Nothing to report."]]);
}
