import { statSync } from "node:fs";
import { join } from "node:path";
import { headMoves, textsAt } from "../../inputs/coverage/versions.js";
import { readBytes } from "../../inputs/files.js";
import { decode } from "../../inputs/text.js";
import { once } from "../../model/collections.js";
import type { Probe, ReportEntry } from "../../model/coverage.js";
import { perProject, type CodeFile, type Project } from "../../model/project.js";

/** How badly a report's lines sit on one version of a file. Reports carry no hash of what they measured. */
export interface Alignment {
  /** Probes on lines that hold no code, and functions whose name is not where the report says. */
  wrong: number;
  /** Lines that begin a statement, and that no probe covers. */
  unmeasured: number;
  /** The report goes on past the end of the file. */
  overruns: boolean;
}

const NO_CODE = /^(\/\/|\/\*|\*[ /]|\*$|# |$)/;
const STATEMENT = /^(if|for|while|return|throw|raise)\b/;

/** V8's reports list every line, blank or not, so only their length tells anything. */
const listsEveryLine = (probes: readonly Probe[]): boolean => probes.every(({ line }, at) => line === at + 1);

function probedLines(probes: readonly Probe[], length: number): Uint8Array {
  const probed = new Uint8Array(length + 1);
  for (const { line, endLine } of probes) probed.fill(1, line, endLine + 1);
  return probed;
}

function alignmentOf(text: string, probes: readonly Probe[], starts: ReportEntry["starts"]): Alignment {
  const lines = text
    .replace(/\n$/, "")
    .split("\n")
    .map((line) => line.trim());
  const textAt = (line: number): string => lines[line - 1] ?? "";
  const checked = listsEveryLine(probes) ? probes.slice(lines.length) : probes;
  const onNothing = checked.filter(({ line, endLine }) => NO_CODE.test(textAt(line)) || textAt(endLine) === "");
  const probed = probedLines(probes, lines.length);
  return {
    wrong: onNothing.length + starts.filter(([line, name]) => !textAt(line).includes(name)).length,
    unmeasured: lines.filter((line, at) => !probed[at + 1] && STATEMENT.test(line)).length,
    // Some tools count the empty line after the last line break.
    overruns: probes.some(({ endLine }) => endLine > lines.length + 1),
  };
}

const faultsOf = ({ wrong, unmeasured }: Alignment): number => wrong + unmeasured;

/** Tools put a few probes on comments and closing lines. Beyond this share, the lines are another version's. */
const MAX_WRONG_SHARE = 0.1;

const isClose = (alignment: Alignment, probes: readonly Probe[]): boolean =>
  !alignment.overruns && alignment.wrong <= probes.length * MAX_WRONG_SHARE;

/** What dates say of the version of a file that a report measured. */
export interface FileDates {
  /** When the file was last written, in epoch milliseconds; null if it is not on disk. */
  written: number | null;
  /** It was written after the report. */
  touched: boolean;
  /** Git has moved HEAD since the report, and rewrites files when it does. */
  moved: boolean;
  /** `commit:path` for the version that HEAD had when the report was written. */
  anchor: string | null;
  /** The same for the commits around that time, the likeliest first. */
  around: string[];
}

/** The version that a report measured. */
export interface Version {
  /** null if it is the tree's own. */
  text: string | null;
  stale: boolean;
  /** Whether the report's lines can be laid on it. */
  aligned: boolean;
}

/** Answers the questions of one turn of the event loop with one call: each would cost a process. */
function batched<K>(
  load: (keys: K[]) => Promise<Map<string, string>>,
): (keys: readonly K[]) => Promise<Map<string, string>> {
  let waiting: { keys: K[]; result: Promise<Map<string, string>> } | null = null;
  const flush = (): Promise<Map<string, string>> => {
    const { keys } = waiting!;
    waiting = null;
    return load(keys);
  };
  return (keys) => {
    waiting ??= { keys: [], result: new Promise((resolve) => setImmediate(resolve)).then(flush) };
    waiting.keys.push(...keys);
    return waiting.result;
  };
}

export function statOf(root: string, path: string): { mtimeMs: number; ctimeMs: number } | null {
  try {
    return statSync(join(root, path));
  } catch {
    return null;
  }
}

function textOnDisk(root: string, path: string): string | undefined {
  const bytes = readBytes(root, path);
  const content = bytes && !("skipped" in bytes) ? decode(bytes) : null;
  return content && "text" in content ? content.text : undefined;
}

const COMMITS_EACH_WAY = 3;

/** Finds the version of each file that its report measured, from dates and from how well the lines fit. */
export class Versions {
  private readonly moves = once(() => headMoves(this.project.root));
  private readonly readOwn = batched<CodeFile>((files) => this.project.read(files));
  private readonly readPast = batched<string>((names) => textsAt(this.project.root, names));

  constructor(private readonly project: Project) {}

  /** `then` is the file's path when the report was written, at `time`. */
  datesOf(path: string, then: string, time: number): FileDates {
    const written = statOf(this.project.root, path)?.mtimeMs ?? null;
    const touched = written === null || written > time;
    const commits = this.project.history.commitsOf(path);
    const earlier = commits.filter((commit) => commit.time * 1000 <= time);
    const later = commits.slice(earlier.length, earlier.length + COMMITS_EACH_WAY);
    const near = [...later, ...earlier.slice(-COMMITS_EACH_WAY).reverse()];
    const around = [...near, ...later.slice(0, 1).map(({ sha }) => ({ sha: `${sha}^` }))].map(
      ({ sha }) => `${sha}:${then}`,
    );
    if (!touched) return { written, touched, moved: false, anchor: null, around };
    const anchor = this.headAt(time);
    return {
      written,
      touched,
      moved: (this.moves()[0]?.time ?? Infinity) * 1000 > time,
      anchor: anchor ? `${anchor}:${then}` : null,
      around,
    };
  }

  async measuredVersion(
    file: CodeFile,
    dates: FileDates,
    probes: readonly Probe[],
    starts: ReportEntry["starts"],
  ): Promise<Version> {
    const own = (await this.readOwn([file])).get(file.path) ?? "";
    const candidate = (text: string): AlignedText => ({ text, alignment: alignmentOf(text, probes, starts) });
    const present = candidate(textOnDisk(this.project.root, file.path) ?? own);
    const needsPast = dates.touched || present.alignment.overruns || present.alignment.wrong > 1;
    const names = needsPast ? [dates.anchor ?? [], dates.around].flat() : [];
    const texts = needsPast ? await this.readPast(names) : new Map<string, string>();
    const past = [...new Set(names.flatMap((name) => texts.get(name) ?? []))].map(candidate);
    const { text, alignment } = dates.touched ? bestOf([...past, present]) : trustedOr(present, past);
    const isVouched = !dates.touched || (dates.moved && text === texts.get(dates.anchor ?? ""));
    return {
      text: text === own ? null : text,
      stale: text !== own || !isVouched,
      aligned: isVouched ? !alignment.overruns : isClose(alignment, probes),
    };
  }

  /** For a file that no report lists, and so no lines can place. null if it may not have existed yet. */
  async versionThen(file: CodeFile, { touched, moved, anchor }: FileDates): Promise<Version | null> {
    if (!touched) return { text: null, stale: false, aligned: true };
    const then = anchor ? (await this.readPast([anchor])).get(anchor) : undefined;
    if (then === undefined) return null;
    if (then !== (await this.readOwn([file])).get(file.path)) return { text: then, stale: true, aligned: true };
    return moved ? { text: null, stale: false, aligned: true } : null;
  }

  /** A clone has no record of the time before it was made, and there commit dates stand in. */
  private headAt(time: number): string | undefined {
    const isEarlier = (event: { time: number }): boolean => event.time * 1000 <= time;
    return this.moves().find(isEarlier)?.commit ?? this.project.history.commits.findLast(isEarlier)?.sha;
  }
}

export const versionsOf = perProject((project) => new Versions(project));

interface AlignedText {
  text: string;
  alignment: Alignment;
}

/** The first of those that fit best. */
const bestOf = (candidates: readonly AlignedText[]): AlignedText =>
  candidates.reduce((best, next) => (faultsOf(next.alignment) < faultsOf(best.alignment) ? next : best));

/** A report that was copied or checked out has a new date and old lines. Only a perfect fit overrules the date. */
const trustedOr = (present: AlignedText, past: readonly AlignedText[]): AlignedText =>
  past.find(({ alignment }) => alignment.wrong === 0 && alignment.unmeasured <= present.alignment.unmeasured) ??
  present;
