import type { DocFacts } from "../../model/docs.js";
import { extensionOf } from "../../model/paths.js";

export type Markup = "markdown" | "mdx" | "rst";

const MARKUPS = new Map<string, Markup>([
  ["md", "markdown"],
  ["markdown", "markdown"],
  ["mdx", "mdx"],
  ["rst", "rst"],
]);

export const DOC_EXTENSIONS = [...MARKUPS.keys()];

/** undefined for a file that is not a doc. */
export const markupOf = (path: string): Markup | undefined => MARKUPS.get(extensionOf(path));

/** The readers load only here: most commits change no doc. */
export async function readDoc(text: string, markup: Markup): Promise<DocFacts> {
  const { slug } = await import("github-slugger");
  const { Draft } = await import("./draft.js");
  const lines = text.split("\n");
  const draft = new Draft(lines, slug);
  try {
    if (markup === "rst") (await import("./rst.js")).readRst(lines, 1, draft);
    else await (await import("./markdown.js")).readMarkdown(text, markup === "mdx", draft);
  } catch (error) {
    // Blocks nested by the thousand overflow the stack. What such a page holds is unknown, not absent.
    if (!(error instanceof RangeError)) throw error;
    draft.facts.expands = true;
  }
  return draft.finish();
}
