import { groupBy, sum } from "../model/collections.js";
import { stepsTaken, type Explanation, type FileView, type FunctionView, type Standing } from "../model/explanation.js";
import { isAtLeast, SEVERITIES, type Finding } from "../model/finding.js";
import { capitalised, count, grouped, listed, percent } from "../model/words.js";
import { FIRE, fullRows, labelOf, paint, reasonOf, rowOf, where } from "./findings.js";
import { paragraph, passage, renderSections, titled } from "./sections.js";
import { cut, pad, PLAIN, safe, type Screen } from "./text.js";

type Point = FunctionView["points"][number];

const CONSTRUCT_WIDTH = 14;

const added = (amount: number): string => (amount > 0 ? `+${amount}` : "");

function gutter(points: readonly Point[]): string {
  const constructs = cut([...new Set(points.map(({ construct }) => construct))].join(", "), CONSTRUCT_WIDTH);
  const [ccn, cognitive] = [sum(points.map((point) => point.ccn)), sum(points.map((point) => point.cognitive))];
  return ` ${added(ccn).padStart(3)} ${added(cognitive).padStart(3)}  ${pad(constructs, CONSTRUCT_WIDTH)}`;
}

/** With the rest of an explanation, this much source comes to about 10 KB. */
const SOURCE_BYTES = 6000;
const OUTLINE_WIDTH = 100;

/** The lines to keep of a function that is too long to show: the first, and the decisions that hold most. */
function outlineOf({ line, points }: FunctionView, sizeOf: (line: number) => number): Set<number> {
  const heldBy = (opener: Point, at: number): number => {
    const end = points.findIndex(
      (point, other) => other > at && point.line > opener.line && point.depth <= opener.depth,
    );
    return sum(points.slice(at, end < 0 ? undefined : end).map(({ ccn, cognitive }) => ccn + cognitive));
  };
  const ranked = points
    .map((point, at) => ({ line: point.line, held: heldBy(point, at) }))
    .sort((a, b) => b.held - a.held);
  const kept = new Set<number>();
  let room = SOURCE_BYTES;
  for (const next of new Set([line, ...ranked.map((one) => one.line)])) if ((room -= sizeOf(next)) >= 0) kept.add(next);
  return kept;
}

/** Source lines, each beside what it adds to ccn and to cognitive. */
function renderSource({ source, function: unit }: Explanation, screen: Screen, all: boolean): string[] {
  if (source.length === 0) return [];
  const { dim, yellow } = screen.colours;
  const byLine = groupBy(unit?.points ?? [], ({ line }) => line);
  const texts = source.map(({ text }) => text.replaceAll("\t", "  "));
  const indent = texts.reduce((least, text) => (text.trim() ? Math.min(least, text.search(/\S/)) : least), Infinity);
  const digits = Math.max(4, String(source.at(-1)!.line).length);
  const rowAt = (line: number, width: number, colours = { dim, yellow }): string => {
    const marks = unit ? gutter(byLine.get(line) ?? []) : "";
    const code = cut(safe(texts[line - source[0]!.line]?.slice(indent) ?? ""), width - digits - marks.length - 3);
    return `${colours.dim(String(line).padStart(digits))}${colours.yellow(marks)} ${colours.dim("│")} ${code}`.trimEnd();
  };
  const sizeAt = (line: number, width: number): number => Buffer.byteLength(rowAt(line, width, PLAIN.colours)) + 1;
  const heading = ["", ...(unit ? [dim(`${"line".padStart(digits)} ccn cog`)] : [])];
  if (all || !unit || sum(source.map(({ line }) => sizeAt(line, screen.width))) <= SOURCE_BYTES)
    return [...heading, ...source.map(({ line }) => rowAt(line, screen.width))];
  const width = Math.min(screen.width, OUTLINE_WIDTH);
  const kept = outlineOf(unit, (line) => sizeAt(line, width));
  return [
    ...heading,
    ...source.flatMap(({ line }) => (kept.has(line) ? rowAt(line, width) : [])),
    dim(`  ${kept.size} of ${count(source.length, "line")}: the decisions that hold most. --all shows every line`),
  ];
}

const FINDINGS_SHOWN = 10;

export function findingHead(finding: Finding, screen: Screen): string[] {
  const { severity, location, id, tier } = finding;
  const name = screen.colours.bold(safe(location.symbol ?? ""));
  return [
    `${paint(screen, severity, labelOf(finding))}  ${where(location)}  ${name}`.trimEnd(),
    ...paragraph(reasonOf(finding), screen),
    screen.colours.dim(`  ${id} · tier ${tier}`),
  ];
}

function head({ finding, location, function: unit, file, rule }: Explanation, screen: Screen): string[] {
  const { bold } = screen.colours;
  if (finding) return findingHead(finding, screen);
  if (unit)
    return [
      `${where(location!)}  ${bold(safe(unit.symbol))}`,
      `  ccn ${unit.ccn}, cognitive ${unit.cognitive}: not on the list`,
    ];
  return file ? [bold(safe(file.file))] : [bold(rule!.id), ...paragraph(rule!.what, screen)];
}

const ORIGINS = { workspace: "this workspace's", repository: "this repository's", reference: "heal's reference" };

function ladderLines(standing: Standing, screen: Screen): string[] {
  const { scale, value, severity, max_severity, ladder } = standing;
  const starts = stepsTaken(standing)
    .map(([name, from]) => `${capitalised(name)} from ${grouped(from)}`)
    .join(", ");
  const reached = severity && isAtLeast(max_severity, severity) ? severity : max_severity;
  const place = value === null ? `${scale}:` : `${scale} ${grouped(value)} reaches ${capitalised(reached)}:`;
  const { p75, p90, p95, floors, least, origin } = ladder;
  const minimums = Object.values(least).flatMap((from: number | null) =>
    from === null ? [] : Math.min(floors.critical, Math.max(floors.ok, from)),
  );
  const bounds = `at least ${[...new Set(minimums)].map(grouped).join(", ")} and at most ${grouped(floors.critical)}`;
  const basis = `from ${ORIGINS[origin]} p75 ${p75}, p90 ${p90}, p95 ${p95}, but ${bounds}`;
  return [...paragraph(`${place} ${starts}`, screen), screen.colours.dim(`    ${basis}`)];
}

function limitOf({ finding, ladders, max_severity, held }: Explanation): string | null {
  const isHeld =
    finding &&
    finding.severity !== (max_severity ?? "critical") &&
    ladders.some(({ severity }) => !isAtLeast(finding.severity, severity!));
  if (isHeld) return `It is held at ${capitalised(finding.severity)}${held ? `, because ${held}` : ""}.`;
  const most = SEVERITIES.findLast((severity) => ladders.some((one) => one.max_severity === severity))!;
  return most === "critical" ? null : `A finding of this kind is at most ${capitalised(most)}.`;
}

/** Some metrics, and some findings, stop short of where their ladder would put them. */
function ladderSection(explanation: Explanation, screen: Screen): string[] {
  const lines = explanation.ladders.flatMap((standing) => ladderLines(standing, screen));
  const limit = lines.length > 0 && limitOf(explanation);
  return titled("Ladder", limit ? [...lines, ...paragraph(limit, screen)] : lines, screen);
}

function discountLines({ discount, effective, ccn, cognitive, points }: FunctionView): string[] {
  if (!discount) return [];
  const shapes = new Set([discount.shape, ...points.flatMap(({ shape }) => shape ?? [])]);
  const judged = `ccn ${ccn} is judged as ${effective.ccn}, and cognitive ${cognitive} as ${effective.cognitive}`;
  return [`Discount for ${[...shapes].join(", ")}: ${judged}`];
}

function sizeLines(unit: FunctionView): string[] {
  const { size } = unit;
  const parts = {
    logic: size.logic,
    "recognised patterns": size.patterns,
    layout: size.layout,
    "nested functions": size.nested,
  };
  const spent = Object.entries(parts).flatMap(([name, lines]) => (lines > 0 ? [`${lines} ${name}`] : []));
  return [
    `${count(size.lines, "line")} for ${count(size.statements, "statement")}: ${spent.join(", ")}`,
    ...discountLines(unit),
  ];
}

function kindLine({ language, role, workspace, skipped, partial }: FileView): string {
  const queued = role === "production" || !language ? "" : ", which the Code family does not queue";
  const state = [workspace && `workspace ${workspace}`, skipped && `skipped: ${skipped}`, partial && "partly parsed"];
  return [language ? `${language}, ${role}${queued}` : "not source code", ...state].filter(Boolean).join(" · ");
}

function historyLines(file: FileView): string[] {
  const { commits, fixes, fix_share, window_days, complexity, hotspot, age_days, authors } = file;
  if (commits === null) return ["unknown: this clone lacks the history"];
  const share = fix_share === null ? "" : `, ${count(fixes!, "fix", "fixes")} (${percent(fix_share)})`;
  const names = listed(authors.map(({ name, commits }) => `${name} ${commits}`));
  const age = age_days === null ? "" : `${count(age_days, "day")} old, `;
  return [
    `${count(commits, "commit")} in ${window_days} days${share}`,
    complexity
      ? `hotspot score ${commits} × ${grouped(complexity)} = ${grouped(commits * complexity)}${hotspot ? ` ${FIRE}` : ""}`
      : "",
    authors.length > 0 ? `${age}${count(authors.length, "author")}: ${names}` : "",
  ];
}

function findingList({ findings }: Explanation, screen: Screen): string[] {
  const rows = fullRows(findings.slice(0, FINDINGS_SHOWN).map(rowOf), screen).flat();
  return titled(`Findings (${Math.min(findings.length, FINDINGS_SHOWN)} of ${findings.length})`, rows, screen);
}

export function renderExplanation(explanation: Explanation, screen: Screen, all = false): string[] {
  const { function: unit, file, rule, sections, acceptance } = explanation;

  return [
    ...head(explanation, screen),
    ...passage("Accepted", [acceptance], screen),
    ...renderSource(explanation, screen, all),
    ...ladderSection(explanation, screen),
    ...passage("Size", unit ? sizeLines(unit) : [], screen),
    ...passage("File", file ? [kindLine(file), ...historyLines(file)] : [], screen),
    ...findingList(explanation, screen),
    ...renderSections(sections, screen),
    ...passage("Why it matters", [rule?.why], screen),
    ...passage("Remedy", [rule?.remedy], screen),
  ];
}
