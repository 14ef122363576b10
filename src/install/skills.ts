import { readdirSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../inputs/package.js";
import { byText } from "../model/collections.js";
import type { SkillReport, SkillState } from "../model/setup.js";
import { count, listed } from "../model/words.js";
import { isFolder, isPresent } from "./disk.js";
import { editedFiles, MANIFEST, outdatedFiles, readCopy, removeCopy, syncCopy, type SkillCopy } from "./skill-copy.js";
import { attention, done, type Result } from "./steps.js";

export const SKILL_FOLDERS = { claude: ".claude/skills", codex: ".agents/skills" } as const;
export type Target = keyof typeof SKILL_FOLDERS;
export const TARGETS = Object.keys(SKILL_FOLDERS) as Target[];

export const SKILL_ACTIONS = ["install", "update", "status", "uninstall"] as const;
export type SkillAction = (typeof SKILL_ACTIONS)[number];

/** Claude Code, and Codex where the repository shows signs of it. */
export function usualTargets(root: string): Target[] {
  return ["AGENTS.md", ".agents", ".codex"].some((sign) => isPresent(join(root, sign))) ? TARGETS : ["claude"];
}

function namesIn(folder: string, marker: string): string[] {
  return isFolder(folder) ? readdirSync(folder).filter((name) => isPresent(join(folder, name, marker))) : [];
}

const installedNames = (root: string, target: Target): string[] => namesIn(join(root, SKILL_FOLDERS[target]), MANIFEST);

export const installedTargets = (root: string): Target[] =>
  TARGETS.filter((target) => installedNames(root, target).length > 0);

/** The edits that hold someone's words, which a deletion does not. */
const rewrittenFiles = (copy: SkillCopy): string[] => editedFiles(copy).filter((file) => copy.present.has(file));

/** A skill of the same name that heal did not write. */
const isForeign = (copy: SkillCopy): boolean => !copy.written && rewrittenFiles(copy).length > 0;

function stateOf(copy: SkillCopy): SkillState {
  if (!copy.written) return isForeign(copy) ? "foreign" : "absent";
  if (editedFiles(copy).length > 0) return "edited";
  return outdatedFiles(copy).length > 0 ? "outdated" : "current";
}

/** Each returns whether it changed anything. */
const ACTIONS: Record<SkillAction, (copy: SkillCopy, force: boolean) => boolean> = {
  status: () => false,
  install: (copy, force) => bringUp(copy, force, rewrittenFiles(copy)),
  update: (copy, force) => bringUp(copy, force, editedFiles(copy)),
  uninstall(copy, force) {
    // Half a skill would not work, so an edited one stays whole.
    if (!copy.written || (!force && rewrittenFiles(copy).length > 0)) return false;
    removeCopy(copy);
    return true;
  },
};

function bringUp(copy: SkillCopy, force: boolean, edits: string[]): boolean {
  if (force) return syncCopy(copy, []);
  return !isForeign(copy) && syncCopy(copy, edits);
}

function actOn(action: SkillAction, read: () => SkillCopy, force: boolean): Omit<SkillReport, "target"> {
  const changed = ACTIONS[action](read(), force);
  const copy = read();
  const edited = copy.written ? editedFiles(copy) : [];
  const superseded = outdatedFiles(copy).filter((file) => edited.includes(file));
  return { name: copy.name, folder: copy.folder, state: stateOf(copy), changed, edited, superseded };
}

/** Applies an action to every skill that heal ships or once installed, and reports the state it leaves. */
export function applyToSkills(root: string, action: SkillAction, targets: Target[], force = false): SkillReport[] {
  return targets.flatMap((target) => {
    const names = new Set([...namesIn(packagePath("skills"), "SKILL.md"), ...installedNames(root, target)]);
    const reader = (name: string) => () => readCopy(root, SKILL_FOLDERS[target], name);
    return [...names].sort(byText).map((name) => ({ target, ...actOn(action, reader(name), force) }));
  });
}

const foldersOf = (targets: readonly Target[]): string => targets.map((target) => SKILL_FOLDERS[target]).join(" and ");

const inState = (reports: SkillReport[], ...states: SkillState[]): SkillReport[] =>
  reports.filter(({ state }) => states.includes(state));

function summary(reports: SkillReport[], targets: Target[]): Result {
  const names = new Set(inState(reports, "current", "outdated", "edited").map(({ name }) => name));
  const changed = reports.some((report) => report.changed);
  return done(changed, `${count(names.size, "skill")} in ${foldersOf(targets)}`);
}

function remark(reports: SkillReport[], text: string): Result[] {
  return reports.length > 0 ? [attention(`${listed(reports.map(({ folder }) => folder))}: ${text}`)] : [];
}

const FOREIGN = "not installed by heal, and left alone";

export function installSkills(root: string): Result[] {
  const targets = usualTargets(root);
  const reports = applyToSkills(root, "install", targets);
  return [summary(reports, targets), ...remark(inState(reports, "foreign"), FOREIGN)];
}

export function checkSkills(root: string): Result[] {
  const targets = installedTargets(root);
  if (targets.length === 0) return [done(false, "none; heal skills install adds them")];
  const reports = applyToSkills(root, "status", targets);
  const behind = inState(reports, "absent", "outdated");
  return [
    summary(reports, targets),
    ...remark(behind, "missing or out of date; run heal skills update"),
    ...remark(inState(reports, "foreign"), FOREIGN),
  ];
}

export function uninstallSkills(root: string): Result[] {
  const targets = installedTargets(root);
  const reports = applyToSkills(root, "uninstall", targets);
  return [
    ...(reports.some(({ changed }) => changed) ? [done(true, `taken out of ${foldersOf(targets)}`)] : []),
    ...remark(inState(reports, "edited"), "kept for your edits; see heal skills uninstall --force"),
  ];
}
