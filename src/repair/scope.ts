import { posix } from "node:path";
import { locationsOf } from "../model/finding.js";
import { nameOf } from "../model/paths.js";
import type { Project } from "../model/project.js";
import type { Action, Objection } from "../model/repair.js";
import { listed } from "../model/words.js";
import type { Evidence } from "./evidence.js";
import type { Run } from "./run.js";

const HEAL_SETTINGS = /^(\.heal(\/|$)|\.healrc\.)/;

/** By name, and beside those of each toolchain: the files that decide how the tests run, and what git sees. */
const HARNESS = /^((GNUm|M|m)akefile|[Jj]ustfile|\.git(ignore|attributes|modules))$/;

/** Where layout is the point of the file. */
const SAMPLES = /(^|\/)(testdata|_*fixtures?_*|_*snapshots?_*)\//;

const ownFiles = ({ finding }: Action): string[] => (finding ? locationsOf(finding).map(({ file }) => file) : []);

/** Which of an action's changes count. The rest are undone without blame. */
export function scopeOf(action: Action, project: Project, volatile: ReadonlySet<string>): (path: string) => boolean {
  const { kind } = action.strategy;
  if (kind === "command") return () => true;
  // An agent may well run the tests, and what they rewrite is not its work.
  if (kind === "agent") return (path) => !volatile.has(path) || ownFiles(action).includes(path);
  return (path) => {
    const file = project.file(path);
    return !!file?.language && file.role !== "generated" && file.role !== "vendored" && !SAMPLES.test(path);
  };
}

/** The words of the test command and of the scripts behind it, any of which may be a path. */
export function wordsOfTests(test: string, project: Evidence): Set<string> {
  const scripts = project.toolchains.flatMap(({ testScripts }) => testScripts?.(project) ?? []);
  const words = [test, ...scripts].join(" ").split(/[\s"'=;&|()<>]+/);
  return new Set(words.map((word) => posix.normalize(word)));
}

/** The change touches what it is judged by. */
export function offLimits(
  action: Action,
  files: readonly string[],
  { project, testWords }: Pick<Run, "project" | "testWords">,
): Objection[] {
  const { strategy, finding } = action;
  // The remedy for a Test finding is to add to the tests, which the command may name.
  const isNamed = (path: string): boolean => finding?.family !== "test" && testWords.has(path);
  const names = [HARNESS, ...project.toolchains.flatMap(({ harness }) => harness ?? [])];
  const isHarness = (path: string): boolean => names.some((name) => name.test(nameOf(path))) || isNamed(path);
  const settings = files.filter((path) => HEAL_SETTINGS.test(path));
  const harness =
    strategy.kind === "agent" ? files.filter((path) => isHarness(path) && !ownFiles(action).includes(path)) : [];
  const objection = (paths: string[], what: string): Objection[] =>
    paths.length > 0
      ? [{ code: "off_limits", message: `It changed ${what}: ${listed(paths)}. Change the code instead.` }]
      : [];
  return [...objection(settings, "heal's settings"), ...objection(harness, "how the project is built or tested")];
}
