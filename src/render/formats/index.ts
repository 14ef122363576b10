import type { Annotation, Rule } from "../../model/annotation.js";
import { toJson, type Screen } from "../text.js";
import { githubOf } from "./github.js";
import { gitlabOf } from "./gitlab.js";
import { markdownOf } from "./markdown.js";
import { sarifOf } from "./sarif.js";

/** A command's result in each shape that a format may ask for. Only the one that is asked for is made. */
export interface Printable {
  json: unknown;
  terminal(screen: Screen): string[];
  /** By default, a table of the annotations. */
  markdown?(): string;
  annotations(): Annotation[];
  rules: readonly Rule[];
  /** What failed and has no place in the code, such as a limit. */
  failures?: string[];
}

interface Formatter {
  render(result: Printable, screen: Screen): string;
  /** Someone is watching, who may be given hints. */
  interactive?: true;
  needsRules?: true;
  /** It can hold nothing that has no place in the code. */
  annotationsOnly?: true;
}

const TABLE = {
  terminal: { render: (result, screen) => result.terminal(screen).join("\n"), interactive: true },
  json: { render: (result) => toJson(result.json) },
  markdown: { render: (result) => result.markdown?.() ?? markdownOf(result.annotations()) },
  sarif: {
    render: (result) => toJson(sarifOf(result.rules, result.annotations())),
    needsRules: true,
    annotationsOnly: true,
  },
  github: { render: (result) => githubOf(result.annotations(), result.failures) },
  gitlab: { render: (result) => toJson(gitlabOf(result.annotations())), annotationsOnly: true },
} satisfies Record<string, Formatter>;

export type Format = keyof typeof TABLE;
export const FORMATS: Record<Format, Formatter> = TABLE;
