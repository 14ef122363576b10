// The directives and roles of Sphinx, which reStructuredText and MyST Markdown spell differently and mean alike.
import type { LinkKind } from "../../model/docs.js";
import { labelOf, type Draft } from "./draft.js";

export interface Directive {
  name: string;
  argument: string;
  /** The lines below its first, options included. */
  body: readonly string[];
  line: number;
}

export interface Role {
  role: string;
  text: string;
  line: number;
  /** The text of the paragraph that holds it. */
  context: string;
}

const FILE_DIRECTIVES = new Map<string, LinkKind>([
  ["include", "include"],
  ["mdinclude", "include"],
  ["literalinclude", "file"],
  ["image", "file"],
  ["figure", "file"],
]);
const LINK_ROLES = new Map<string, LinkKind>([
  ["doc", "page"],
  ["ref", "label"],
  ["download", "file"],
]);
const VERBATIM =
  /^(?:code|code-block|code-cell|sourcecode|parsed-literal|literalinclude|raw|math|doctest|test\w+|ipython|jupyter-\w+|graphviz|digraph|mermaid|uml|plot|tikz|productionlist|autosummary|toctree|[\w-]*(?:console|prompt|example|exec)[\w-]*)$/;
const ABOUT_THE_PAST = /^(?:deprecated|version(?:changed|removed))/;
const CODE_ROLE =
  /^(?:\w+:)?(?:func|meth|class|attr|data|const|exc|obj|type|member|macro|struct|var|code|literal|envvar)$/;
const OPTION = /^\s*:([\w-]+):(?:\s+(.*))?$/;

/** The target of `title <target>`, or else the whole text. */
export const targetOf = (text: string): string => /<([^<>]*)>\s*$/.exec(text)?.[1] ?? text;

function readEntries({ body, line }: Directive, draft: Draft): void {
  body.forEach((text, at) => {
    const entry = targetOf(text).trim();
    if (!/^(?::|---|\.\.(?: |$)|\w+: |self$|(?:gen|mod|py-mod)index$|search$)/.test(entry))
      draft.link("entry", entry, line + 1 + at);
  });
}

function readOptions({ body, line }: Directive, draft: Draft): void {
  const options = body.slice(
    0,
    [...body, ""].findIndex((text) => !OPTION.test(text)),
  );
  options.forEach((text, at) => {
    const [, option, value = ""] = OPTION.exec(text)!;
    if (option === "name") draft.label(value);
    if (option === "target" && !value.endsWith("_")) draft.link("address", value, line + 1 + at);
  });
}

/** Returns whether the directive's body is prose, which the caller reads in its own markup. */
export function readDirective(directive: Directive, draft: Draft): boolean {
  const { name, argument, body, line } = directive;
  const kind = FILE_DIRECTIVES.get(name);
  // A name in angle brackets is one of the files that come with docutils.
  if (kind && !argument.startsWith("<")) draft.link(kind, argument, line);
  if (name === "toctree") readEntries(directive, draft);
  if (name === "todo") draft.facts.markers.push(line);
  if (/^auto|:|^(?:raw|option|confval|envvar|function|class|method|glossary)$/.test(name)) draft.facts.expands = true;
  readOptions(directive, draft);
  if (VERBATIM.test(name)) draft.sample(body.join("\n"));
  return !VERBATIM.test(name) && !ABOUT_THE_PAST.test(name);
}

export function readRole({ role, text, line, context }: Role, draft: Draft): void {
  const target = targetOf(text);
  const kind = LINK_ROLES.get(role.replace(/^std:/, ""));
  // A leading "!" asks for no link.
  if (kind && !text.startsWith("!")) draft.link(kind, kind === "label" ? labelOf(target) : target, line);
  if (role === "" || CODE_ROLE.test(role)) draft.span(target, line, context);
  else draft.prose(text.replace(/<[^<>]*>\s*$/, ""), line);
}
