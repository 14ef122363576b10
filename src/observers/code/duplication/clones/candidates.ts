import { obtain, sum } from "../../../../model/collections.js";
import type { FunctionFacts } from "../../../../model/facts.js";
import { mix } from "../../../../model/hash.js";
import { extensionOf } from "../../../../model/paths.js";
import type { CodeFile, Project } from "../../../../model/project.js";
import { sharedTokens } from "./edited.js";
import { bundlesOf, matchesOf, type Bundle, type Match } from "./matches.js";
import { holderAt, isThinAt, logicAt, overlapOf, placeOf, type Place } from "./place.js";
import { findLeaders, type Leader } from "./shared-prints.js";

export interface Copy extends Place {
  /** An index into the project's code; in the cache, into the leader's followers, with -1 for the leader. */
  file: number;
  start: number;
  end: number;
}

export interface CloneGroup {
  /** What each copy shares with the first; for edited copies, the mean. */
  tokens: number;
  /** Of the copies' tokens. */
  hash: number;
  /** Whole functions that differ here and there. */
  edited: boolean;
  /** The cognitive that the first copy holds. */
  logic: number;
  /** A row of accessors or forwarders. */
  thin: boolean;
  /** In order of file and position. */
  copies: Copy[];
}

const LEADER = -1;

/** The file of a copy in the cache's terms. */
type FileAt = (follower: number) => CodeFile;

const hashAt = (file: CodeFile, start: number, end: number): number =>
  file.tokens().hashes.subarray(start, end).reduce(mix, 0);

function exactGroup({ start, end, matches }: Bundle, fileAt: FileAt): CloneGroup {
  const copyAt = (file: number, shift: number): Copy => ({
    file,
    start: start + shift,
    end: end + shift,
    ...placeOf(fileAt(file), start + shift, end + shift),
  });
  const others = matches.toSorted((a, b) => a.follower - b.follower || a.shift - b.shift);
  return {
    tokens: end - start,
    hash: hashAt(fileAt(LEADER), start, end),
    edited: false,
    logic: logicAt(fileAt(LEADER), start, end),
    thin: isThinAt(fileAt(LEADER), start, end),
    copies: [copyAt(LEADER, 0), ...others.map(({ follower, shift }) => copyAt(follower, shift))],
  };
}

/** A function that has a run of one of the leader's. */
interface Relative {
  follower: number;
  unit: FunctionFacts;
  longestRun: number;
}

/** For each of the leader's functions. */
function relativesOf(matches: readonly Match[], fileAt: FileAt): Map<FunctionFacts, Map<string, Relative>> {
  const relatives = new Map<FunctionFacts, Map<string, Relative>>();
  for (const { follower, start, end, shift } of matches) {
    const [own, unit] = [holderAt(fileAt(LEADER), start, end), holderAt(fileAt(follower), start + shift, end + shift)];
    if (!own || !unit || (fileAt(follower) === fileAt(LEADER) && overlapOf(own, ...unit.tokens) > 0)) continue;
    const known = obtain(relatives, own, () => new Map<string, Relative>());
    const relative = obtain(known, `${follower} ${unit.tokens[0]}`, () => ({ follower, unit, longestRun: 0 }));
    relative.longestRun = Math.max(relative.longestRun, end - start);
  }
  return relatives;
}

/** Where one run is nearly all that two functions share, it tells more exactly what was copied. */
const MIN_GAIN = 1.2;
/** Wiring and tables look alike without one being a copy of the other. */
const MIN_EDITED_LOGIC = 2;

function editedGroup(own: FunctionFacts, relatives: readonly Relative[], fileAt: FileAt): CloneGroup[] {
  const first = { file: fileAt(LEADER), unit: own };
  const logic = logicAt(first.file, ...own.tokens);
  if (logic < MIN_EDITED_LOGIC) return [];
  const similar = relatives
    .map((one) => ({ ...one, shared: sharedTokens(first, { file: fileAt(one.follower), unit: one.unit }) }))
    .filter(({ shared }) => shared > 0);
  if (similar.every(({ shared, longestRun }) => shared < MIN_GAIN * longestRun)) return [];
  const copies = [{ follower: LEADER, unit: own }, ...similar].map(
    ({ follower, unit: { tokens, line, endLine, symbol } }): Copy => ({
      file: follower,
      start: tokens[0],
      end: tokens[1],
      line,
      endLine,
      symbol,
    }),
  );
  // The same whichever copy comes first, so that an acceptance outlives a renamed file.
  const hash = similar.reduce((total, { unit }) => (total + unit.body) | 0, own.body);
  return [
    {
      tokens: Math.round(sum(similar.map(({ shared }) => shared)) / similar.length),
      hash,
      edited: true,
      logic,
      thin: false,
      copies,
    },
  ];
}

function groupsOf(leader: Leader, code: readonly CodeFile[]): CloneGroup[] {
  const fileAt: FileAt = (follower) => code[leader.followers[follower] ?? leader.file]!;
  const matches = matchesOf(leader, (file) => code[file]!.tokens().hashes);
  return [
    ...bundlesOf(matches).map((bundle) => exactGroup(bundle, fileAt)),
    ...[...relativesOf(matches, fileAt)].flatMap(([own, all]) => editedGroup(own, [...all.values()], fileAt)),
  ];
}

/** Groups that may overlap. Only a leader that changed, or one whose followers did, has any tokens read. */
export function candidatesIn(project: Project): CloneGroup[] {
  const { code } = project;
  const memo = project.memo<CloneGroup[]>("clones");
  return findLeaders(code).flatMap((leader) => {
    const { blob, path } = code[leader.file]!;
    const groups = memo.get(`${blob}${extensionOf(path)} ${leader.low} ${leader.high}`, () => groupsOf(leader, code));
    const inProject = (copy: Copy): Copy => ({ ...copy, file: leader.followers[copy.file] ?? leader.file });
    return groups.map((group) => ({ ...group, copies: group.copies.map(inProject) }));
  });
}
