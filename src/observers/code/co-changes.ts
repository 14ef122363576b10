import { byText, round } from "../../model/collections.js";
import { perProject, type Project } from "../../model/project.js";

/** A larger commit is a sweep, and says nothing about any two of its files. */
export const MAX_COMMIT_FILES = 50;
export const MIN_SHARED_COMMITS = 3;
export const MIN_LIFT = 2;

export interface Partner {
  file: string;
  shared: number;
  /** How many times more often the two change together than chance would have it. */
  lift: number;
  /** The share of this file's commits that changed the partner, and of the partner's that changed this file. */
  share: number;
  partnerShare: number;
}

interface Sheet {
  /** For each commit that counts, the indexes of the production files that it changed. */
  commits: number[][];
  /** For each production file, its commits that count. */
  byFile: number[][][];
}

function sheetOf({ code, history }: Project): Sheet {
  const indexes = new Map(code.map(({ path }, at) => [path, at]));
  const sheet: Sheet = { commits: [], byFile: code.map(() => []) };
  for (const { files } of history.commits) {
    if (files.length === 0 || files.length > MAX_COMMIT_FILES) continue;
    const changed = files.map((path) => indexes.get(path) ?? -1).filter((index) => index >= 0);
    sheet.commits.push(changed);
    for (const index of changed) sheet.byFile[index]!.push(changed);
  }
  return sheet;
}

/** Counts into `tally`, which is left for the caller to clear, and returns the files that reached the minimum. */
function frequentWith(commits: readonly number[][], tally: Int32Array): number[] {
  const frequent: number[] = [];
  for (const files of commits) for (const file of files) if (++tally[file]! === MIN_SHARED_COMMITS) frequent.push(file);
  return frequent;
}

/** Each production file's partners, the closest first. One file's counts are held at a time, so memory stays flat. */
export const couplingPartners = perProject((project): Map<string, Partner[]> => {
  const { commits, byFile } = sheetOf(project);
  const tally = new Int32Array(byFile.length);
  const partners = new Map<string, Partner[]>();
  byFile.forEach((own, index) => {
    if (own.length < MIN_SHARED_COMMITS) return;
    const partnerOf = (other: number): Partner => {
      const [shared, theirs] = [tally[other]!, byFile[other]!.length];
      const lift = round((shared * commits.length) / (own.length * theirs));
      return {
        file: project.code[other]!.path,
        shared,
        lift,
        share: shared / own.length,
        partnerShare: shared / theirs,
      };
    };
    const found = frequentWith(own, tally)
      .filter((other) => other !== index)
      .map(partnerOf)
      .filter(({ lift }) => lift >= MIN_LIFT);
    tally.fill(0);
    found.sort((a, b) => strengthOf(b) - strengthOf(a) || byText(a.file, b.file));
    if (found.length > 0) partners.set(project.code[index]!.path, found);
  });
  return partners;
});

/** Shared commits, weighed by how much of the busier file's life they are. */
export const strengthOf = ({ shared, share, partnerShare }: Partner): number => shared * Math.min(share, partnerShare);
