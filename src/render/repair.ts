import type { Action, Preview, RepairEvent } from "../model/repair.js";
import { cells, labelOf, where } from "./findings.js";
import { commitSubject } from "./repair-texts.js";
import { safe, table } from "./text.js";

const OUTPUT_LINES = 8;

function targetOf({ strategy, finding }: Action): string {
  if (!finding) return safe(strategy.run);
  const { location, summary, id } = finding;
  return safe(cells(labelOf(finding), where(location), location.symbol, summary, id));
}

export function renderPreview(
  { base, copy, virtualenv, setup, test, strict, actions, notices }: Preview,
  all: boolean,
): string[] {
  const preparation = [
    ...copy.map((path) => ["copy", path]),
    ...(virtualenv ? [["use", virtualenv]] : []),
    ...setup.map((command) => ["set-up", command]),
    ["tests", test ?? "none"],
    ...(strict ? [["strict", "a fix is kept only if its behaviour is the same"]] : []),
  ];
  const rows = actions.map((one) => [`  ${safe(one.strategy.name)}`, one.strategy.safety, targetOf(one)]);
  const needsConsent = !all && actions.some(({ strategy }) => strategy.safety === "risky");
  return [
    `heal-repair  dry run from ${base.slice(0, 7)}: nothing was run or changed`,
    ...table(preparation.map(([step, what]) => [`  ${step}`, safe(what!)])),
    "",
    ...(rows.length > 0 ? ["Actions, safest first", ...table(rows)] : ["There is no action to take."]),
    ...(needsConsent ? ["", "A risky action needs --all, or a yes at the prompt."] : []),
    ...notices.flatMap((notice) => ["", safe(notice)]),
  ];
}

type Lines = { [E in RepairEvent as E["event"]]?: (event: E) => string[] };

const PROGRESS: Lines = {
  cleared: ({ worktree }) => [`cleared what a killed run left in ${worktree}`],
  start: ({ worktree, plan }) => [`working on ${plan.base.slice(0, 7)} in ${worktree}`],
  copy: ({ path }) => [`  copy: ${path}`],
  run: ({ purpose, command }) => [`  ${purpose}: ${command}`],
  action: (action) => [commitSubject(action)],
  try: ({ reasons }) =>
    reasons.flatMap(({ code, message, output }) => [
      `  ${code}: ${message}`,
      ...(output ? output.split(/\r?\n/).slice(-OUTPUT_LINES) : []).map((line) => `    ${line.replaceAll("\t", "  ")}`),
    ]),
  commit: ({ commit, branch }) => [`  committed ${commit.slice(0, 7)} on ${branch}`],
  unchanged: () => ["  nothing to change"],
  rollback: () => ["  rolled back"],
};

export function progressLines(event: RepairEvent): string[] {
  const linesOf = PROGRESS[event.event] as ((event: RepairEvent) => string[]) | undefined;
  return linesOf?.(event).map(safe) ?? [];
}
