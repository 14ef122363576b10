import type { Tally } from "../../model/coverage.js";
import type { Section } from "../../model/observer.js";
import { nameOf } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import { count, grouped } from "../../model/words.js";
import { atFunction, shortSection, textRows } from "../sections.js";
import { absences } from "./absent.js";
import { coverageOf } from "./coverage.js";
import { REPORTS_KEY } from "./locate.js";
import { entriesFor, gapsOf } from "./measured.js";
import { reportsOf, type MappedReport } from "./reports.js";
import { statOf } from "./versions.js";

type Gap = readonly [first: number, last: number];

/** Rounded down, so that 79.9% is not said to reach 80%. */
export const coveredText = (share: number): string => `${Math.floor(share * 100 + 1e-9)}% covered`;

export const tallyText = ({ hit, total }: Tally, unit: string): string => `${grouped(hit)} of ${count(total, unit)}`;

const MOST_GAPS = 20;
const EXCERPT_LENGTH = 60;

/** Each run of uncovered lines, with how it begins. */
export async function gapRows(project: Project, file: string, gaps: readonly Gap[]): Promise<Section[]> {
  if (gaps.length === 0) return [];
  const lines = (await project.read([project.file(file)!])).get(file)?.split("\n") ?? [];
  const rows = gaps.map(([line, last]) => ({
    text: `${count(last - line + 1, "line")}: ${(lines[line - 1] ?? "").trim().slice(0, EXCERPT_LENGTH)}`,
    location: { file, line, end_line: last, symbol: null },
  }));
  return shortSection("Uncovered lines", rows, MOST_GAPS);
}

async function reasonUnknown(project: Project, path: string): Promise<string> {
  const { all, claims } = await reportsOf(project);
  if (!project.codeFile(path)) return "it is not production code that heal measures";
  if (all.length === 0) return `no report was found; write one, or set ${REPORTS_KEY}`;
  return claims.has(path)
    ? "it had no line that can run when it was measured"
    : (await absences(project)).get(path)!.reason;
}

async function verdictOn(project: Project, path: string): Promise<string[]> {
  const file = (await coverageOf(project)).file(path);
  if (!file) return [`unknown: ${await reasonUnknown(project, path)}`];
  if (file.absent) return [`0% covered: ${(await absences(project)).get(path)!.reason}`];
  const stale = "stale: the file changed after it was measured, and these are the figures of that version";
  return [`${coveredText(file.share)}: ${tallyText(file, file.unit)}`, ...(file.stale ? [stale] : [])];
}

/** Why a report that does not describe a file does not. */
function nearMiss({ matches, problem }: MappedReport, path: string): string {
  const namesakes = matches.filter(({ written }) => nameOf(written.replaceAll("\\", "/")) === nameOf(path));
  const unclear = namesakes.find((match) => match.kind === "ambiguous" && match.candidates.includes(path));
  if (unclear?.kind === "ambiguous")
    return `${unclear.written} is ambiguous: it could be ${unclear.candidates.slice(0, 5).join(" or ")}`;
  const other = namesakes.find(({ kind }) => kind !== "matched") ?? namesakes[0];
  if (other?.kind === "matched") return `does not list it; its ${other.written} is ${other.file}`;
  if (other) return `does not list it; its ${other.written} leads to no file here`;
  return problem ?? `lists ${count(matches.length, "file")}, none of this name`;
}

async function matchRows(project: Project, path: string): Promise<string[]> {
  const reports = await reportsOf(project);
  const claims = reports.claims.get(path) ?? [];
  if (claims.length === 0) return reports.all.map((report) => `${report.path}: ${nearMiss(report, path)}`);
  const used = await entriesFor(reports, path, statOf(project.root, path)?.mtimeMs ?? null);
  return claims.map((claim) => {
    const { report, at, how } = claim;
    const leftOut = used.has(claim) ? "" : "; left out, because a newer report counts other lines";
    return `${report.path} (${report.format}) lists it as ${report.matches[at]!.written}: ${how}${leftOut}`;
  });
}

/** A file's coverage, how the reports were matched to it or why they were not, and what no test reaches. */
export async function explainCoverage(project: Project, path: string): Promise<Section[]> {
  const coverage = await coverageOf(project);
  const lines = await coverage.lines(path);

  const partly = coverage
    .functions(path)
    .filter(({ share }) => share < 1)
    .sort((a, b) => a.share - b.share);
  return [
    { title: "Coverage", rows: textRows(await verdictOn(project, path)) },
    ...shortSection("Reports", textRows(await matchRows(project, path))),
    ...shortSection(
      "Complex functions",
      partly.map(({ unit, share }) => ({
        text: `${unit.symbol}, ${coveredText(share)}`,
        location: atFunction(path, unit),
      })),
    ),
    ...(await gapRows(project, path, lines ? gapsOf(lines) : [])),
  ];
}
