import scales from "../../../calibration/code.json";
import { resolvesImports } from "../../languages/imports.js";
import { groupBy, round } from "../../model/collections.js";
import type { Measurement } from "../../model/finding.js";
import type { Observer } from "../../model/observer.js";
import { extensionOf, nameOf } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import { count, percent } from "../../model/words.js";
import { textRows, wholeFile } from "../sections.js";
import { couplingPartners, MIN_LIFT, MIN_SHARED_COMMITS, strengthOf, type Partner } from "./co-changes.js";
import { importGraph } from "./graph/imports.js";

/** Files that all change together make n² pairs. Each file's closest few tell the story. */
const PARTNERS_SHOWN = 2;

/** Two busy files meet in many commits and are still mostly changed apart. */
const ONE_SIDED_WEIGHT = 0.05;

const scoreOf = (partner: Partner): number => round(strengthOf(partner), 1);

const stemOf = (path: string): string => nameOf(path).split(".")[0]!;

/** A header with its implementation, or a module with its declarations. */
const areHalves = (a: string, b: string): boolean =>
  stemOf(a) === stemOf(b) && nameOf(a) !== nameOf(b) && (extensionOf(a) !== extensionOf(b) || /\.d\.\w+$/.test(a + b));

/** Each pair once, from the file that sorts first. */
function closestPairs(project: Project): [string, Partner][] {
  const partners = couplingPartners(project);
  const backTo = (file: string, from: Partner): Partner => partners.get(from.file)!.find((one) => one.file === file)!;
  const pairs = new Map<Partner, string>();
  for (const [file, all] of partners) {
    for (const partner of all.slice(0, PARTNERS_SHOWN)) {
      if (file < partner.file) pairs.set(partner, file);
      else pairs.set(backTo(file, partner), partner.file);
    }
  }
  return [...pairs].map(([partner, file]): [string, Partner] => [file, partner]);
}

function measure(file: string, partner: Partner, imported: boolean | null, project: Project): Measurement {
  const symmetric = Math.min(partner.share, partner.partnerShare) >= 0.5;
  const crosses = project.file(file)!.workspace !== project.file(partner.file)!.workspace;
  const marks = [symmetric && "symmetric", imported === false && "no import", crosses && "across workspaces"];
  return {
    key: partner.file,
    location: wholeFile(file),
    related: [wholeFile(partner.file)],
    summary: [`changes with ${partner.file} in ${partner.shared} commits`, ...marks.filter(Boolean)].join(", "),
    values: {
      shared_commits: partner.shared,
      lift: partner.lift,
      share: round(partner.share),
      partner_share: round(partner.partnerShare),
      symmetric,
      explained_by_import: imported,
      crosses_workspaces: crosses,
    },
    scores: { change_coupling: scoreOf(partner) },
    // A file that changes with one it imports is doing what the import says.
    maxSeverity: symmetric && (!imported || crosses) ? "high" : "medium",
    weight: symmetric ? 1 : ONE_SIDED_WEIGHT,
  };
}

export const changeCoupling: Observer = {
  metric: "change_coupling",
  family: "code",
  reads: ["history", "code", "manifests"],
  what: `Two files with ${MIN_SHARED_COMMITS} or more shared commits, ${MIN_LIFT} or more times as many as chance would give.`,
  held: "the tie is one-sided, or an import explains it",
  why: "Files that must change together share a decision, and whoever edits one can miss the other.",
  remedy: "Read the shared commits to find what both files know, and give that knowledge one home.",
  task: { action: () => "gather what changes together", places: "partners" },
  maxSeverity: "high",
  scales: { change_coupling: scales.change_coupling },
  peers: true,
  wholeFile: true,
  async observe(project, floorsOf) {
    const floor = floorsOf("change_coupling").ok;
    const pairs = closestPairs(project).filter(([file, one]) => scoreOf(one) >= floor && !areHalves(file, one.file));
    if (pairs.length === 0) return [];
    const graph = await importGraph(project);
    const linked = (a: string, b: string): boolean | null =>
      [a, b].every((path) => resolvesImports(project.codeFile(path)!.language)) ? graph.areLinked(a, b) : null;
    return pairs.map(([file, partner]) => measure(file, partner, linked(file, partner.file), project));
  },
  samples(project) {
    const byWorkspace = groupBy(closestPairs(project), ([file]) => project.file(file)!.workspace);
    return [...byWorkspace].map(([workspace, pairs]) => ({
      scale: "change_coupling",
      workspace,
      values: pairs.map(([, one]) => scoreOf(one)),
    }));
  },
  explain({ location, related, values }, { history }) {
    const other = related[0]!.file;
    const shared = history.commitsOf(location.file).filter(({ files }) => files.includes(other));
    const latest = shared.slice(-5).map(({ sha }) => sha.slice(0, 10));
    const imported = { true: "an import links them", false: "no import links them", null: "imports not known" };
    const rows = [
      `${percent(Number(values.share))} of the commits to ${location.file} also change ${other}`,
      `${percent(Number(values.partner_share))} the other way round; ${values.lift} times what chance would give`,
      imported[String(values.explained_by_import) as keyof typeof imported],
      `latest of ${count(shared.length, "shared commit")}: ${latest.join(" ")}`,
    ];
    return [{ title: "Coupling", rows: textRows(rows) }];
  },
  verify: async () => ({ not_improved: (await import("./splitting.js")).ofPastCommits }),
};
