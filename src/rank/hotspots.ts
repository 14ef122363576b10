import { byText } from "../model/collections.js";
import type { Hotspot } from "../model/finding.js";
import type { HotspotCandidates } from "../model/observer.js";

export const MIN_HOT_COMMITS = 3;

/** The files that get 🔥, hottest first. */
export function topTenth({ files, minScore }: HotspotCandidates): Hotspot[] {
  return files
    .filter(({ score }) => score >= minScore)
    .sort((a, b) => b.score - a.score || byText(a.file, b.file))
    .slice(0, Math.ceil(files.length / 10))
    .filter(({ commits }) => commits >= MIN_HOT_COMMITS);
}
