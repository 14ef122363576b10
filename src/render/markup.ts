import { safe } from "./text.js";

/** Text from a repository as a Markdown code span, in which nothing is a link, a mention or HTML. */
export function codeSpan(text: string): string {
  const fence = "`".repeat(1 + (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0));
  const gap = fence.length > 1 ? " " : "";
  return text === "" ? "" : `${fence}${gap}${safe(text)}${gap}${fence}`;
}

/** Prose that may quote a repository, with everything that Markdown would act on escaped. */
export function markdownText(text: string): string {
  return safe(text)
    .replace(/[\\`*_[\]<>|~&#!$]/g, "\\$&")
    .replace(/@|:(?=\/\/)|(?<=www)\./gi, "$&\u2060");
}
