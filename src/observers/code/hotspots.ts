import type { Hotspot } from "../../model/finding.js";
import type { HotspotCandidates } from "../../model/observer.js";
import type { CodeFile, Project } from "../../model/project.js";
import { hasGrammar } from "../../languages/index.js";

/** Two commits to a function at the lower floor of ccn. */
const MIN_SCORE = 22;

export function codeHotspots({ code, history }: Project): HotspotCandidates {
  const candidate = ({ path, digest: { complexity } }: CodeFile): Hotspot => {
    const commits = history.countOf(path);
    const hotspot: Hotspot = { family: "code", file: path, score: commits * complexity, commits, complexity };
    return hasGrammar(path) ? hotspot : { ...hotspot, basis: "indentation" };
  };
  return { files: code.map(candidate), minScore: MIN_SCORE };
}
