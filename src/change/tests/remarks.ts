// What the note on weakened tests says of each file.
import { outlineOf } from "../../languages/outline.js";
import type { EditedFile, FileText } from "../../model/change.js";
import { groupBy, oncePer, sum } from "../../model/collections.js";
import type { Location } from "../../model/finding.js";
import type { FileVersion, TestVersion } from "../../model/versions.js";
import { count } from "../../model/words.js";
import type { ChangeRemark, Edited } from "../notes/detector.js";
import { CodeEdits, gainOf, unexplained } from "./excuses.js";
import { weakenings, type Fault, type Weakening } from "./faults.js";
import { pairTests } from "./pairing.js";
import { testsStart } from "./suspects.js";

const versionOf = oncePer(async ({ file: { path, role }, text }: FileText): Promise<FileVersion> => ({
  path,
  role,
  text,
  measured: role === "production",
  outline: await outlineOf(path, text, { withTests: true }),
}));

/** What does not parse has not lost its tests. */
const isReadable = (before: FileVersion | null, after: FileVersion | null): boolean =>
  !before?.outline || !after || (after.outline?.errorLines.length ?? Infinity) <= before.outline.errorLines.length;

async function faultsIn(edited: Edited, files: EditedFile[], code: CodeEdits): Promise<Map<string, Weakening[]>> {
  const sources = { before: [] as FileVersion[], after: [] as FileVersion[] };
  for (const file of files) {
    edited.checkTime();
    const before = file.before && (await versionOf(file.before));
    const after = file.after?.file.language ? await versionOf(file.after) : null;
    if (before && isReadable(before, after)) sources.before.push(before);
    if (after) sources.after.push(after);
  }
  const tests = pairTests(edited.change, sources);
  const gain = gainOf(tests, () => true);
  const byFile = groupBy(weakenings(tests, sources), ({ earlier }) => earlier.file.path);
  return new Map(
    [...byFile]
      .map(([path, found]) => [path, unexplained(found, code, gain)] as const)
      .filter(([, found]) => found.length > 0),
  );
}

/** Where a line of the earlier text stands afterwards or, if it was removed, where it stood. */
function lineAfter({ edits, after }: EditedFile, line: number): number {
  const edit = edits.findLast(({ oldLine }) => oldLine <= line);
  if (!after || !edit) return line;
  const past = line - edit.oldLine - edit.removed.length;
  return Math.max(
    1,
    Math.min(edit.newLine + (past < 0 ? 0 : edit.added.length + past), after.text.trimEnd().split("\n").length),
  );
}

function placeOf(file: EditedFile, { earlier, later, lost, shown }: Weakening): Location {
  const { path } = (file.after ?? file.before)!.file;
  const moved = later && later.file.path !== path ? later : undefined;
  const edit = later && file.edits.find(({ newLine }) => newLine >= later.firstLine && newLine <= later.endLine);
  const own =
    later && lost.length === 0 ? (edit?.newLine ?? later.line) : lineAfter(file, (later ? lost[0]! : earlier).line);
  const line = lost.length > 0 && shown ? shown.line : (moved?.line ?? own);
  return { file: moved?.file.path ?? path, line, end_line: line, symbol: null };
}

const clipped = (text: string, most: number): string => {
  const flat = text.replace(/\s+/g, " ");
  return flat.length > most ? `${flat.slice(0, most - 1)}…` : flat;
};
const titleOf = ({ name }: TestVersion): string => `"${clipped(name.split(" > ").at(-1)!, 60)}"`;

function testsOf([first, ...others]: Weakening[]): string {
  return others.length === 0
    ? `test ${titleOf(first!.earlier)}`
    : `${others.length + 1} tests (${titleOf(first!.earlier)}, …)`;
}

const lostIn = (found: Weakening[]): number => sum(found.map(({ lost }) => lost.length));

/** The worst first. */
const WORDING: Partial<Record<Fault, (found: Weakening[]) => string>> = {
  unfocused: (found) => `a focused test keeps ${count(found.length, "other test")} from running`,
  removed: (found) => `${testsOf(found)} removed, and the code under test is still there`,
  skipped: (found) => `${testsOf(found)} skipped, or no longer required to pass`,
  guarded: (found) => `${testsOf(found)} can now pass without reaching ${clipped(found[0]!.shown!.code, 50)}`,
  hollowed: (found) =>
    `${count(lostIn(found), "assertion")} removed from ${testsOf(found)}: ${clipped(found[0]!.lost[0]!.code, 60)}`,
  loosened: (found) =>
    `${count(lostIn(found), "assertion")} loosened: ${clipped(found[0]!.lost[0]!.code, 60)} → ${clipped(found[0]!.shown!.code, 60)}`,
  thinned: (found) => `${count(lostIn(found), "case")} removed from ${testsOf(found)}`,
};

function remarkOn(file: EditedFile, found: Weakening[]): ChangeRemark {
  const byFault = groupBy(found, ({ fault }) => fault);
  const sorts = (Object.keys(WORDING) as Fault[]).filter((fault) => byFault.has(fault));
  const [first, ...others] = sorts.flatMap((fault) =>
    byFault.get(fault)!.slice(0, fault === "unfocused" ? 1 : undefined),
  );
  const more = found.length - byFault.get(sorts[0]!)!.length;
  const focus = file.edits.find(({ added }) => added.some((line) => /\.only\b|\bf(it|describe)\(/.test(line)));
  const location = placeOf(file, first!);
  const line = first!.fault === "unfocused" && focus ? focus.newLine : location.line;
  return {
    location: { ...location, line, end_line: line },
    message:
      WORDING[sorts[0]!]!(byFault.get(sorts[0]!)!) + (more > 0 ? ` (and ${count(more, "more test")} weakened)` : ""),
    key: "",
    related: others.map((one) => placeOf(file, one)),
  };
}

/** One remark a file. The change's other tests are read only if something may have moved to them. */
export async function remarksOnTests(edited: Edited, suspects: EditedFile[]): Promise<ChangeRemark[]> {
  const code = new CodeEdits(edited);
  if ((await faultsIn(edited, suspects, code)).size === 0) return [];
  const holders = edited.files.filter(
    (file) => suspects.includes(file) || testsStart(edited.change.after.project, file.after) < Infinity,
  );
  const faults = await faultsIn(edited, holders, code);
  return suspects.flatMap((file) => {
    const found = faults.get(file.before!.file.path);
    return found ? remarkOn(file, found) : [];
  });
}
