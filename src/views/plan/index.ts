import { groupBy, sum } from "../../model/collections.js";
import { isUrgent, levelOf, locationsOf, TIERS, type Finding } from "../../model/finding.js";
import type { Observer } from "../../model/observer.js";
import type { Plan, Task } from "../../model/plan.js";
import type { Project } from "../../model/project.js";
import type { Scan } from "../../model/scan.js";
import { capitalised, count } from "../../model/words.js";
import { Extent, groupsOf, type Member } from "./groups.js";

/** A task with its findings in full, and how each kind of them is mended. */
export interface Work extends Omit<Task, "findings"> {
  findings: Finding[];
  remedies: string[];
}

function memberOf(finding: Finding, { task, peers, wholeFile }: Observer, project: Project): Member {
  const spans = (peers ? locationsOf(finding) : [finding.location]).map(({ file, line, end_line }) => {
    const lines = wholeFile && project.codeFile(file)?.digest.lines;
    return lines ? { file, first: 1, last: lines } : { file, first: line, last: end_line };
  });
  return { finding, rules: task, spans };
}

function placeOf([first, ...others]: readonly string[]): string {
  return others.length === 0
    ? first!
    : `${first} and ${others.length === 1 ? others[0] : count(others.length, "more file")}`;
}

/** Of the two kinds of work that come first. Across files, the one that holds them together says it all. */
function titleOf(members: readonly Member[], files: readonly string[]): string {
  const leads = ({ rules }: Member): number => Number(files.length > 1 ? rules.places === "copies" : !!rules.leads);
  const kinds = [...groupBy(members, ({ finding }) => finding.metric).values()].sort(
    (a, b) => leads(b[0]!) - leads(a[0]!),
  );
  const actions = new Set(kinds.map((own) => own[0]!.rules.action(own.map(({ finding }) => finding))));
  return capitalised(`${[...actions].slice(0, files.length > 1 ? 1 : 2).join(", and ")} in ${placeOf(files)}`);
}

/** By tier, and in the last of them what is Critical or High first. */
const turnOf = (finding: Finding): number => TIERS.indexOf(finding.tier) + Number(!isUrgent(finding));

/** Debt costs more where the code is often changed. */
const valueOf = ({ finding: { debt, commits } }: Member): number => debt * Math.sqrt(Math.max(commits ?? 0, 0.5));

function workOf(members: readonly Member[], observers: ReadonlyMap<string, Observer>): Work {
  const findings = members.map(({ finding }) => finding);
  const extent = new Extent().add(members.flatMap(({ spans }) => spans));
  const files = [...extent.files.keys()];
  const { severity, hotspot, tier } = findings[0]!;
  return {
    ...{ title: titleOf(members, files), severity, hotspot, tier, files, findings },
    debt: sum(findings.map(({ debt }) => debt)),
    lines_to_read: extent.lines,
    remedies: [...new Set(findings.map(({ metric }) => observers.get(metric)!.remedy))],
  };
}

/** The open findings as tasks, best first; only the first `most`, if no more are needed. */
export function tasksOf({ report, project, observers }: Scan, most?: number): Work[] {
  const byMetric = new Map(observers.map((observer) => [observer.metric, observer]));
  const open = report.findings.filter(({ accepted }) => !accepted).sort((a, b) => turnOf(a) - turnOf(b));
  const members = open.map((finding) => memberOf(finding, byMetric.get(finding.metric)!, project));
  const places = new Map(members.map((member, at) => [member, at]));
  const inOrder = (a: Member, b: Member): number =>
    turnOf(a.finding) - turnOf(b.finding) ||
    levelOf(b.finding.severity) - levelOf(a.finding.severity) ||
    places.get(a)! - places.get(b)!;
  return groupsOf(members)
    .map((own) => ({ own: own.sort(inOrder), turn: turnOf(own[0]!.finding), value: sum(own.map(valueOf)) }))
    .sort((a, b) => a.turn - b.turn || b.value - a.value || inOrder(a.own[0]!, b.own[0]!))
    .slice(0, most)
    .map(({ own }) => workOf(own, byMetric));
}

export function planJson(tasks: readonly Work[]): Plan {
  return {
    version: 1,
    tasks: tasks.map(({ title, severity, hotspot, tier, files, findings, debt, lines_to_read }) => ({
      ...{ title, severity, hotspot, tier, files },
      findings: findings.map(({ id }) => id),
      debt,
      lines_to_read,
    })),
  };
}
