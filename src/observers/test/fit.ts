import type { Probe, ReportEntry } from "../../model/coverage.js";

/** How badly a report's lines sit on one version of a file. Reports carry no hash of what they measured. */
export interface Fit {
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

export function fitOf(text: string, probes: readonly Probe[], starts: ReportEntry["starts"]): Fit {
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

export const faultsOf = ({ wrong, unmeasured }: Fit): number => wrong + unmeasured;

/** Tools put a few probes on comments and closing lines. Beyond this share, the lines are another version's. */
const MAX_WRONG_SHARE = 0.1;

export const isClose = (fit: Fit, probes: readonly Probe[]): boolean =>
  !fit.overruns && fit.wrong <= probes.length * MAX_WRONG_SHARE;
