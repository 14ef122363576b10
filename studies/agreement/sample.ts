// A sample is a folder with key.txt, whose nth line is item n, and the readers' votes*.txt.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { isAtLeast, type Finding, type Report, type Severity } from "../../src/model/finding.js";

/** How much of each list is read. */
export const TOP = 20;

/** Where a build lists a finding, from 1. */
export interface Place {
  rank: number;
  severity: Severity;
}

export interface Entry {
  repository: string;
  commit: string;
  id: string;
  /** In the earlier build's list, and in the one under test. */
  before: Place | null;
  now: Place | null;
  /** A function's effective cognitive, if the build under test lists it. */
  cognitive: number | null;
}

export const isRead = (place: Place | null): boolean => place !== null && place.rank <= TOP;
export const isUrgent = (place: Place | null): boolean => place !== null && isAtLeast(place.severity, "high");

const placeText = (place: Place | null): string => (place ? `${place.rank}:${place.severity}` : "-");

function placeFrom(text: string): Place | null {
  const [rank, severity] = text.split(":");
  return severity ? { rank: Number(rank), severity: severity as Severity } : null;
}

export const keyLine = ({ repository, commit, id, before, now, cognitive }: Entry): string =>
  `${repository} ${commit} ${id} ${placeText(before)} ${placeText(now)} ${cognitive ?? "-"}\n`;

export function readKey(sample: string): Entry[] {
  const lines = readFileSync(join(sample, "key.txt"), "utf8").trim().split("\n");
  return lines.map((line) => {
    const [repository = "", commit = "", id = "", before = "-", now = "-", cognitive = "-"] = line.split(" ");
    const places = { before: placeFrom(before), now: placeFrom(now) };
    return { repository, commit, id, ...places, cognitive: cognitive === "-" ? null : Number(cognitive) };
  });
}

const run = (program: string, args: string[], cwd: string): string =>
  execFileSync(program, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 30, stdio: ["ignore", "pipe", "pipe"] });

export const commitOf = (clone: string): string => run("git", ["rev-parse", "HEAD"], clone).slice(0, 10);

export const ask = <T>(heal: string, clone: string, ...args: string[]): T =>
  JSON.parse(run("node", [resolve(heal), ...args, "--json"], clone)) as T;

export const listOf = (heal: string, clone: string): Finding[] => ask<Report>(heal, clone, "status").findings;

export function placeIn(list: readonly Finding[], id: string): Place | null {
  const at = list.findIndex((finding) => finding.id === id);
  return at < 0 ? null : { rank: at + 1, severity: list[at]!.severity };
}

export function standingIn(list: readonly Finding[], id: string): Pick<Entry, "now" | "cognitive"> {
  return { now: placeIn(list, id), cognitive: list.find((finding) => finding.id === id)?.scores.cognitive ?? null };
}
