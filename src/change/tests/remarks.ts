// What the note on weakened tests says of each file.
import { outlineOf } from "../../languages/outline.js";
import type { EditedFile, FileText } from "../../model/change.js";
import { groupBy, once, oncePer, sum } from "../../model/collections.js";
import type { Location } from "../../model/finding.js";
import type { Pairing } from "../../model/pairing.js";
import type { FileVersion, Sides, TestVersion } from "../../model/versions.js";
import { count } from "../../model/words.js";
import { addedLines, type ChangeRemark, type Edited } from "../notes/detector.js";
import type { CodeEdits } from "./code-edits.js";
import { gainsOf, mayBeRestyled, unexplained } from "./excuses.js";
import { weakenings, type Fault, type Weakening } from "./faults.js";
import { pairTests } from "./pairing.js";
import { FOCUSES, testsStart } from "./suspects.js";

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

async function testsIn(edited: Edited, files: EditedFile[]): Promise<[Pairing<TestVersion>, Sides<FileVersion[]>]> {
  const sources: Sides<FileVersion[]> = { before: [], after: [] };
  for (const file of files) {
    edited.checkTime();
    const before = file.before && (await versionOf(file.before));
    const after = file.after?.file.language ? await versionOf(file.after) : null;
    if (before && isReadable(before, after)) sources.before.push(before);
    if (after) sources.after.push(after);
  }
  return [pairTests(edited.change, sources), sources];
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

/** Two long checks are shown from just before the place where they part. */
function contrast(earlier: string, later: string): string {
  const [old, now] = [clipped(earlier, Infinity), clipped(later, Infinity)];
  const parting = [...old].findIndex((letter, at) => letter !== now[at]);
  const start = Math.max(old.length, now.length) > 60 && parting > 30 ? parting - 20 : 0;
  return [old, now].map((text) => (start > 0 ? "…" : "") + clipped(text.slice(start), 60)).join(" → ");
}

const titleOf = ({ name }: TestVersion): string => `"${clipped(name.split(" > ").at(-1)!, 60)}"`;

function testsOf([first, ...others]: Weakening[]): string {
  return others.length === 0
    ? `test ${titleOf(first!.earlier)}`
    : `${others.length + 1} tests (${titleOf(first!.earlier)}, …)`;
}

const lostIn = (found: Weakening[]): number => sum(found.map(({ lost }) => lost.length));

/** The worst first. */
const WORDING: Partial<Record<Fault, (found: Weakening[]) => string>> = {
  removed: (found) => `${testsOf(found)} removed, and the code under test was not`,
  skipped: (found) => `${testsOf(found)} skipped, or no longer required to pass`,
  guarded: (found) => `${testsOf(found)} can now pass without reaching ${clipped(found[0]!.shown!.code, 50)}`,
  hollowed: (found) =>
    `${count(lostIn(found), "assertion")} removed from ${testsOf(found)}: ${clipped(found[0]!.lost[0]!.code, 60)}`,
  loosened: (found) =>
    `${count(lostIn(found), "assertion")} loosened: ${contrast(found[0]!.lost[0]!.code, found[0]!.shown!.code)}`,
  thinned: (found) => `${count(lostIn(found), "case")} removed from ${testsOf(found)}`,
};

/** A comment in the place of what was removed says why, and is not that code itself. */
function isRemarkedOn({ edits }: EditedFile, { fault, lost: [first] }: Weakening): boolean {
  if (!first || (fault !== "hollowed" && fault !== "removed")) return false;
  const { added = [] } = edits.findLast(({ oldLine }) => oldLine <= first.line) ?? {};
  const comments = added.filter((line) => /^\s*(\/\/|# )/.test(line)).join("\n");
  return /\b(no longer|removed|obsolete|moved|covered)\b/i.test(comments) && !/TODO|FIXME|flak/i.test(comments);
}

function remarkOn(file: EditedFile, found: Weakening[]): ChangeRemark {
  const byFault = groupBy(found, ({ fault }) => fault);
  const sorts = (Object.keys(WORDING) as Fault[]).filter((fault) => byFault.has(fault));
  const [location, ...related] = sorts.flatMap((fault) => byFault.get(fault)!).map((one) => placeOf(file, one));
  const worst = byFault.get(sorts[0]!)!;
  const more = found.length > worst.length ? ` (and ${count(found.length - worst.length, "more test")} weakened)` : "";
  const doubtful = found.every((one) => mayBeRestyled(one) || isRemarkedOn(file, one));
  return { location: location!, message: WORDING[sorts[0]!]!(worst) + more, key: "", related, doubtful };
}

/** It is a fault even where no other test is left out yet. */
function remarkOnFocus(file: EditedFile, { after, previous }: Pairing<TestVersion>): ChangeRemark | undefined {
  const own = after.filter((test) => test.file.path === file.after?.file.path);
  const focused = own.find((test) => test.focused && !previous.get(test)?.focused);
  if (!focused) return undefined;
  const { line } = addedLines(file).find(({ text }) => FOCUSES.test(text)) ?? focused;
  const others = own.filter(({ skipped }) => skipped === "unfocused").length;
  return {
    location: { file: focused.file.path, line, end_line: line, symbol: null },
    message: `test ${titleOf(focused)} is focused, which keeps ${others > 0 ? count(others, "other test") : "any other test"} from running`,
    key: "",
  };
}

/** One remark a file. The change's other tests are read only if something may have moved to them. */
export async function remarksOnTests(edited: Edited, suspects: EditedFile[], code: CodeEdits): Promise<ChangeRemark[]> {
  const remarksAmong = async (files: EditedFile[]): Promise<ChangeRemark[]> => {
    const [tests, sources] = await testsIn(edited, files);
    const byFile = groupBy(weakenings(tests, sources), ({ earlier }) => earlier.file.path);
    const gains = once(() => gainsOf(tests));
    return suspects.flatMap((file) => {
      const all = byFile.get(file.before?.file.path ?? "");
      const found = all ? unexplained(all, file.after?.text ?? "", code, gains()) : [];
      return remarkOnFocus(file, tests) ?? (found.length > 0 ? remarkOn(file, found) : []);
    });
  };
  const first = await remarksAmong(suspects);
  const holders = edited.files.filter((file) => suspects.includes(file) || testsStart(file.after) < Infinity);
  return first.length > 0 && holders.length > suspects.length ? remarksAmong(holders) : first;
}
