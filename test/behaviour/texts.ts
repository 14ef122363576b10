// Compares the behaviour of texts, without a repository.
import { posix } from "node:path";
import { analyse } from "../../src/languages/analyse.js";
import { compareBehaviour, type Source } from "../../src/verify/behaviour/index.js";

export type Files = Record<string, string>;

const stemOf = (path: string) => posix.basename(path).replace(/\.\w+$/, "");

/** An import leads to the files or the folder that its last word names. */
async function sourcesOf(files: Files): Promise<Source[]> {
  const sources: Source[] = [];
  for (const [path, text] of Object.entries(files)) {
    const analysis = await analyse(path, text);
    const imports = ("skipped" in analysis ? [] : analysis.facts.imports).map((imported) => {
      const last = imported.specifier
        .replace(/\.[jt]sx?$/, "")
        .split(/[./:]+/)
        .at(-1);
      const isNamed = (other: string) =>
        other !== path && [stemOf(other), stemOf(posix.dirname(other))].includes(last!);
      return { imported, targets: Object.keys(files).filter(isNamed) };
    });
    sources.push({ path, text, imports });
  }
  return sources;
}

export const compareTexts = async (before: Files, after: Files) =>
  compareBehaviour({ before: await sourcesOf(before), after: await sourcesOf(after) });
