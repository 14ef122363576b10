// What the notes on added lines share: which files to parse, and which of their lapses the change brought.
import { parsedLanguageOf } from "../../languages/index.js";
import { firstWhere, groupBy, oncePer } from "../../model/collections.js";
import type { Location } from "../../model/finding.js";
import { hashText } from "../../model/hash.js";
import type { LineEdit } from "../../model/line-diff.js";
import type { ChangeNoteName, Lapse } from "../../model/notes.js";
import type { ProjectFile } from "../../model/project.js";
import { isLiveSettings, isOneOff, isTestData } from "../../observers/notes/scope.js";
import type { Reach } from "../../syntax/notes/file.js";
import { secretsIn } from "../../syntax/notes/secrets.js";
import type { ChangeRemark, Edited, EditedFile, FileText } from "./detector.js";

type Side = "before" | "after";

interface Placed extends Lapse {
  edited: EditedFile;
}

/** A commit with more candidates than this is an import or a rewrite, and only its first files are read. */
const MOST_FILES = 200;
/** A handler's first line may stand this far above the edit that emptied it. */
const LINES_ABOVE = 2;

const STUB_OR_QUERY =
  /TODO|FIXME|[iI]mplemented|[iI]mplement (me|this|later)|real implementation|[fF]or now|\b([sS]tub|[pP]laceholder)\b|["'`]\s*(select|insert|update|delete|SELECT|INSERT|UPDATE|DELETE)\s|\b(WHERE|VALUES)\b/;
const DEBUGGING = /debug|dbg|breakpoint|_trace|\.trace|stack|spew|\b(ic|embed|here|xxx+|te?mp|trace)\b|>>>|###|@@@/i;
const LONE_CALL = /^[ \t]*(?:let _ = )?((?:[\w$]+(?:\??\.|::))*([\w$]+))\(/gm;

const spanOf = (edit: LineEdit, side: Side): [first: number, count: number] =>
  side === "after" ? [edit.newLine, edit.added.length] : [edit.oldLine, edit.removed.length];

/** Whether a call that stands alone is of something that the file declares async, or awaits. */
function mayDropPromise(lines: string, { before, after }: EditedFile): boolean {
  const text = `${before?.text}${after?.text}`;
  const calls = new Map([...lines.matchAll(LONE_CALL)].map(([, callee, name]) => [callee!, name!]));
  if (calls.size === 0 || !text.includes("async")) return false;
  const waits = (before?.text ?? "")
    .split("\n")
    .filter((line) => line.includes("await") || line.includes("promises"))
    .join("\n");
  const declared = new Set([...text.matchAll(/\basync (?:\w+ )?([\w$]+)/g)].map(([, name]) => name));
  return [...calls].some(
    ([callee, name]) =>
      declared.has(name) ||
      text.includes(`${name} = async`) ||
      waits.includes(`${callee}(`) ||
      waits.includes(` ${callee} `) ||
      waits.includes(` ${callee},`),
  );
}

/** Whether a call stands alone that was part of a longer line, which may have checked it. */
const baresCall = ({ added, removed }: LineEdit): boolean =>
  removed.length > 0 &&
  added.length < 50 &&
  added.some((line) => /^\s*[\w.]+\(.*\)$/.test(line) && removed.some((old) => old.includes(`= ${line.trim()}`)));

/** Mocks are full of both casts and `debug`. In a debug print the word stands in the call, or in a comment above it. */
function mayDebug(lines: readonly string[], cue: RegExp): boolean {
  return lines.some((line, at) => {
    const above = /^\s*(\/[/*]|#)/.test(lines[at - 1] ?? "") ? lines[at - 1] : "";
    const rest = /[(,]\s*$/.test(line) ? lines[at + 1] : "";
    return cue.test(line) && DEBUGGING.test(`${above}\n${line}\n${rest}`);
  });
}

/** The test that every edit pays for. It reads the edited lines, and nothing else unless they hold a call. */
function isCandidate(edited: EditedFile, side: Side): boolean {
  const { file, text } = edited[side] ?? {};
  if (!file || !text || !isRead(file)) return false;
  const all = text.split("\n");
  const lines = edited.edits
    .map((edit) => spanOf(edit, side))
    .flatMap(([first, count]) => all.slice(Math.max(0, first - 1 - LINES_ABOVE), first + count))
    .join("\n");
  const language = parsedLanguageOf(file.path);
  const cue = language?.lapses?.cue;
  if (isTest(file)) return cue !== undefined && cue.test(lines) && mayDebug(lines.split("\n"), cue);
  if (cue?.test(lines)) return true;
  return (
    (language !== undefined &&
      (STUB_OR_QUERY.test(lines) ||
        mayDropPromise(lines, edited) ||
        edited.edits.some((edit) => baresCall(edit) || language.lapses?.mayLoosen?.(edit)))) ||
    secretsIn(lines).length > 0
  );
}

/** Tests that are run by hand, as in `test-scripts/`, have the role of production code. */
const isTest = ({ role, path }: ProjectFile): boolean => role === "test" || /(^|\/)tests?[-_]\w+\//.test(path);

const isRead = (file: ProjectFile): boolean =>
  isTest(file)
    ? file.language !== null && !isTestData(file.path)
    : file.role === "production" && (file.language !== null || isLiveSettings(file));

async function lapsesOn({ file, text }: FileText, reaches?: Reach): Promise<Lapse[]> {
  const { lapsesIn } = await import("../../languages/lapses.js");
  return lapsesIn(file.path, { text, isTest: isTest(file), reaches });
}

const lapsesOf = oncePer((side: FileText): Promise<Lapse[]> => lapsesOn(side));

/** Lines that were only taken out touch what stands on both sides of them. */
const isTouched = ({ line, endLine }: Lapse, { edits }: EditedFile, side: Side): boolean =>
  edits.some((edit) => {
    const [first, count] = spanOf(edit, side);
    return count > 0 ? first <= endLine && line < first + count : line < first && first <= endLine;
  });

/** The edited lines with a margin. It is asked of every line of the file. */
function reachOf({ edits }: EditedFile, side: Side): Reach {
  const spans = edits.map((edit) => spanOf(edit, side));
  const starts = spans.map(([first]) => first - LINES_ABOVE - 1);
  const ends = spans.map(([first, count]) => first + count + LINES_ABOVE);
  return (line, endLine) => (starts[firstWhere(ends.length, (at) => ends[at]! >= line)] ?? Infinity) <= endLine;
}

async function touchedIn(files: readonly EditedFile[], side: Side, { checkTime }: Edited): Promise<Placed[]> {
  const found: Placed[][] = [];
  for (const edited of files) {
    checkTime();
    const lapses = await lapsesOn(edited[side]!, reachOf(edited, side));
    found.push(lapses.filter((lapse) => isTouched(lapse, edited, side)).map((lapse) => ({ ...lapse, edited })));
  }
  return found.flat();
}

const squeezed = (code: string): string => code.replace(/[\s;,]+/g, "").replaceAll("'", '"');
const wordsOf = oncePer(({ code }: Placed): Set<string> => new Set(code.slice(0, 2000).match(/\w+/g)));

function isAlike(a: Placed, b: Placed): boolean {
  const shared = [...wordsOf(a)].filter((word) => wordsOf(b).has(word)).length;
  return shared >= 0.6 * Math.max(wordsOf(a).size, wordsOf(b).size);
}

const codeOf = oncePer(({ code }: Placed): string => squeezed(code));

/** How a lapse is known for an earlier one, by the surest evidence first. */
const SAME: ((now: Placed, old: Placed) => boolean)[] = [
  (now, old) => now.edited === old.edited && codeOf(now) === codeOf(old),
  (now, old) => codeOf(now) === codeOf(old),
  (now, old) => now.edited === old.edited && now.symbol === old.symbol,
  isAlike,
];

function withoutOld(later: readonly Placed[], earlier: readonly Placed[], { checkTime }: Edited): Placed[] {
  const kindOf = ({ note, form }: Placed): string => `${note} ${form}`;
  const left = groupBy(earlier, kindOf);
  const takes = (now: Placed, isSame: (typeof SAME)[number]): boolean => {
    checkTime();
    const olds = left.get(kindOf(now)) ?? [];
    const at = olds.findIndex((old) => isSame(now, old));
    return at >= 0 && olds.splice(at, 1).length > 0;
  };
  return SAME.reduce((rest, isSame) => rest.filter((now) => !takes(now, isSame)), [...later]);
}

const squeezedText = oncePer(({ text }: FileText): string => squeezed(text));

/** Whether the code that it leaves unchecked was there before, with its check. */
function isRegression({ ifItHad, ifItLost = [], edited: { before, after } }: Placed): boolean {
  if (before === null) return false;
  const times = (side: FileText, code: string): number => squeezedText(side).split(squeezed(code)).length - 1;
  if (ifItHad !== undefined) return times(before, ifItHad) >= Math.max(1, times(after!, ifItHad));
  return ifItLost.reduce((lost, code) => lost + times(before, code) - times(after!, code), 0) > 0;
}

const meetsCondition = oncePer(
  (lapse: Placed): boolean => (lapse.ifItHad ?? lapse.ifItLost) === undefined || isRegression(lapse),
);

const isDoubtful = (lapse: Placed): boolean => lapse.doubtful === true || !meetsCondition(lapse);

async function isFirst({ edited: { before }, form }: Placed): Promise<boolean> {
  return before !== null && !(await lapsesOf(before)).some((old) => old.form === form);
}

const isScript = (path: string): boolean =>
  isOneOff(path) || /(^|\/)(commands?|cmd|build|\.\w+)\/|^\w+file\.|\.config\./.test(path);

/** How many files are read to learn a habit, and the share of them that makes one. */
const SAMPLE = 80;
const HABIT = { share: 0.15, shareOfKind: 0.25, files: 4, inOneFile: 3 };

const samplesOf = oncePer<Edited, Map<string | null, Promise<string[]>>>(() => new Map());

function sampleOf(edited: Edited, language: string | null): Promise<string[]> {
  const { project } = edited.change.before;
  const read = async (): Promise<string[]> => {
    const files = project.files.filter(
      (file) => file.role === "production" && file.language === language && !isOneOff(file.path),
    );
    const spread = files.filter((_, at) => at % Math.ceil(files.length / SAMPLE) === 0);
    return [...(await project.read(spread, { quiet: true })).values()];
  };
  if (!samplesOf(edited).has(language)) samplesOf(edited).set(language, read());
  return samplesOf(edited).get(language)!;
}

async function isHabit(edited: Edited, { habit, kindHabit, edited: { before, after } }: Placed): Promise<boolean> {
  if (habit === undefined) return false;
  if ((before?.text ?? "").split(habit).length > HABIT.inOneFile) return true;
  const texts = await sampleOf(edited, after!.file.language);
  const isCommon = (has: (text: string) => boolean, share: number): boolean =>
    texts.filter(has).length >= Math.max(HABIT.files, share * texts.length);
  return (
    isCommon((text) => text.includes(habit), HABIT.share) ||
    (kindHabit !== undefined && isCommon((text) => kindHabit.test(text), HABIT.shareOfKind))
  );
}

/** A script prints as it goes, has no other task to hold up, and closes its handles when it ends. */
const isFineInScript = ({ note, form, habit, edited }: Placed): boolean =>
  ((form === "print" && habit !== undefined) || note === "blocking_call" || note === "unclosed_resource") &&
  isScript(edited.after!.file.path);

/** Whether the change made the function that it calls a plain one, which there is no need to wait for. */
function isNoLongerAsync({ note, form }: Placed, { files }: Edited): boolean {
  if (note !== "dropped_promise") return false;
  const name = /[\w$]*$/.exec(form)![0];
  const declares = (line: string): boolean =>
    /\basync\b|\bPromise\b(?!\.)/.test(line) && line.split(/[^\w$]+/).includes(name);
  const edits = files.flatMap((file) => file.edits);
  return edits.some(({ removed }) => removed.some(declares)) && !edits.some(({ added }) => added.some(declares));
}

const addedLapses = oncePer(async (edited: Edited): Promise<Placed[]> => {
  const candidates = edited.files.filter((file) => isCandidate(file, "after"));
  const counts = (lapse: Placed): boolean =>
    !lapse.excused && !isFineInScript(lapse) && (lapse.elseDoubtful === true || meetsCondition(lapse));
  const later = await touchedIn(candidates.slice(0, MOST_FILES), "after", edited);
  if (!later.some(counts)) return [];
  const suspects = new Set(later.filter(counts).map((lapse) => lapse.edited));
  const sources = edited.files.filter((file) => (file.before && suspects.has(file)) || isCandidate(file, "before"));
  const earlier = await touchedIn(sources, "before", edited);
  const added: Placed[] = [];
  for (const lapse of withoutOld(later, earlier, edited).filter(counts)) {
    edited.checkTime();
    if (isNoLongerAsync(lapse, edited)) continue;
    if ((!lapse.ifFirst || (await isFirst(lapse))) && !(await isHabit(edited, lapse))) added.push(lapse);
  }
  return added;
});

const placeOf = ({ edited, line, symbol }: Placed): Location => ({
  file: edited.after!.file.path,
  line,
  end_line: line,
  symbol: symbol || null,
});

/** The remarks of one note on the lapses that a change added. Those in one file are one remark, apart from stubs, which can wait. */
export async function remarksOnLapses(edited: Edited, name: ChangeNoteName): Promise<ChangeRemark[]> {
  const lapses = (await addedLapses(edited)).filter(({ note }) => note === name).sort((a, b) => a.line - b.line);
  const sortOf = ({ note, form }: Placed): string => (form === "stub" ? form : note);
  const inFiles = groupBy(lapses, ({ edited: file }) => file);
  return edited.files.flatMap((file) =>
    [...groupBy(inFiles.get(file) ?? [], sortOf)].map(([sort, all]): ChangeRemark => {
      const sure = all.filter((lapse) => !isDoubtful(lapse));
      const [first, ...others] = [...groupBy(sure.length > 0 ? sure : all, ({ line }) => line).values()].map(
        ([one]) => one!,
      );
      return {
        location: placeOf(first!),
        message: first!.message + (others.length > 0 ? ` (and ${others.length} more in this file)` : ""),
        key: hashText(sort),
        related: others.map(placeOf),
        provisional: sort === "stub",
        doubtful: sure.length === 0,
      };
    }),
  );
}
