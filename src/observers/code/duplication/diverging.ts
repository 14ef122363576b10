import { minus } from "../../../model/bags.js";
import type { Trees } from "../../../model/change.js";
import { TOKEN, type Tokens } from "../../../model/facts.js";
import { locationsOf, type Finding, type Location } from "../../../model/finding.js";
import { isBare, spanOn } from "../../../model/normal-form.js";
import { rollingHashes } from "../../../model/prints.js";

// An edit to one copy makes the copies less alike, and their finding smaller. No code was merged.

const RUN = 4;
/** A copy is still there unless its file lost this share of its runs, or shrank by this share of its length. */
const GONE = { runs: 0.5, length: 0.2 };

function runsIn({ hashes, kinds }: Tokens, start = 0, end = hashes.length): number[] {
  const unnamed = hashes.slice(start, end).map((hash, at) => (isBare(kinds[start + at]) ? TOKEN.name : hash));
  return [...rollingHashes(unnamed, RUN)];
}

function isStillThere({ file, line, end_line }: Location, { before, after, newPath }: Trees): boolean {
  const [old, now] = [before.project.codeFile(file)!, after.project.codeFile(newPath(file))];
  if (!now || old.blob === now.blob) return now !== undefined;
  const copy = runsIn(old.tokens(), ...spanOn(old.tokens(), line, end_line - line + 1));
  const lost = copy.length - minus(copy, minus(runsIn(old.tokens()), runsIn(now.tokens()))).length;
  const shrunk = old.tokens().hashes.length - now.tokens().hashes.length;
  return lost < GONE.runs * copy.length && Math.min(lost, shrunk) < GONE.length * copy.length;
}

/** Whether every copy is still there, though some were edited. */
export const onlyDiverged = (old: Finding, trees: Trees): boolean =>
  locationsOf(old).every((place) => isStillThere(place, trees));
