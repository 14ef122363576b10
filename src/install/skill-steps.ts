import type { SkillReport, SkillState } from "../model/setup.js";
import { count, listed } from "../model/words.js";
import { applyToSkills, installedTargets, SKILL_FOLDERS, usualTargets, type Target } from "./skills.js";
import { attention, done, type Result } from "./steps.js";

const foldersOf = (targets: readonly Target[]): string => targets.map((target) => SKILL_FOLDERS[target]).join(" and ");

const inState = (reports: SkillReport[], ...states: SkillState[]): SkillReport[] =>
  reports.filter(({ state }) => states.includes(state));

function summary(reports: SkillReport[], targets: Target[]): Result {
  const names = new Set(inState(reports, "current", "outdated", "edited").map(({ name }) => name));
  const changed = reports.some((report) => report.changed);
  return done(changed, `${count(names.size, "skill")} in ${foldersOf(targets)}`);
}

function remark(reports: SkillReport[], wording: (folders: string) => string): Result[] {
  return reports.length > 0 ? [attention(wording(listed(reports.map(({ folder }) => folder))))] : [];
}

const foreignRemark = (reports: SkillReport[]): Result[] =>
  remark(inState(reports, "foreign"), (folders) => `${folders}: not installed by heal, and left alone`);

export function installSkills(root: string): Result[] {
  const targets = usualTargets(root);
  const reports = applyToSkills(root, "install", targets);
  return [summary(reports, targets), ...foreignRemark(reports)];
}

export function checkSkills(root: string): Result[] {
  const targets = installedTargets(root);
  if (targets.length === 0) return [done(false, "none; heal skills install adds them")];
  const reports = applyToSkills(root, "status", targets);
  const behind = inState(reports, "absent", "outdated");
  return [
    summary(reports, targets),
    ...remark(behind, (folders) => `${folders}: missing or out of date; run heal skills update`),
    ...foreignRemark(reports),
  ];
}

export function uninstallSkills(root: string): Result[] {
  const targets = installedTargets(root);
  const reports = applyToSkills(root, "uninstall", targets);
  return [
    ...(reports.some(({ changed }) => changed) ? [done(true, `taken out of ${foldersOf(targets)}`)] : []),
    ...remark(
      inState(reports, "edited"),
      (folders) => `${folders}: kept for your edits; see heal skills uninstall --force`,
    ),
  ];
}
