import scales from "../../../../calibration/structure.json";
import { isIndex } from "../../../languages/imports.js";
import { byText, round, sum } from "../../../model/collections.js";
import type { Finding, Measurement } from "../../../model/finding.js";
import type { Observer, Section } from "../../../model/observer.js";
import { folderOf } from "../../../model/paths.js";
import type { CodeFile, Project } from "../../../model/project.js";
import type { Floors } from "../../../model/settings.js";
import { count } from "../../../model/words.js";
import { atLine, shortSection } from "../../sections.js";
import { couplingPartners, type Partner } from "../co-changes.js";
import { fingerprintOf } from "../graph/fingerprint.js";
import { importGraph, importRateSection, relinks, type ImportEdge } from "../graph/imports.js";
import { isMostlyOld } from "../inherited.js";
import { fansOf, MIN_TIES, usesCode, wideFans, type Fan } from "./fans.js";

/** With less logic than this for each file it uses, an index only passes them on. */
const MIN_CCN_A_DEPENDENCY = 2;

/** An entry point or a build script has many partners too, and nothing ripples from it. */
const PARTNERS_ONLY_WEIGHT = 0.05;

const filesOf = (project: Project, { path, members }: Fan): CodeFile[] =>
  (members ?? [path]).map((member) => project.codeFile(member)!);

/** A file of types or constants has no behaviour to ripple either. */
function isBarrel(project: Project, fan: Fan): boolean {
  const logic = sum(filesOf(project, fan).map(({ digest }) => digest.complexity));
  return logic === 0 || (isIndex(fan.path) && logic <= fan.efferent * MIN_CCN_A_DEPENDENCY);
}

/** Files that all change together are a family with no centre. A hub is much the busier of each of its pairs. */
const isSatellite = ({ share, partnerShare }: Partner): boolean => partnerShare >= 0.5 && share <= partnerShare / 2;

/** null where the history is too incomplete to say. */
function partnersOf(project: Project, path: string): Partner[] | null {
  return project.history.complete ? (couplingPartners(project).get(path)?.filter(isSatellite) ?? []) : null;
}

/** The files and packages with enough ties of either kind to be measured. */
async function centres(project: Project): Promise<Fan[]> {
  const wide = await wideFans(project);
  const known = new Set(wide.map(({ path }) => path));
  const coupled = project.history.complete ? [...couplingPartners(project)] : [];
  const others = coupled.filter(([path, all]) => !known.has(path) && all.filter(isSatellite).length >= MIN_TIES);
  if (others.length === 0) return wide;
  const fans = await fansOf(project);
  return [...wide, ...others.map(([path]) => fanOf(fans, path))];
}

/** Imports say nothing of one file of a package that is imported whole. */
const fanOf = (fans: Map<string, Fan>, path: string): Fan =>
  fans.get(path) ?? { path, members: null, afferent: 0, efferent: 0 };

function summaryOf({ members, afferent, efferent }: Fan, instability: number | null, partners: number): string {
  const whose = members ? `its package of ${count(members.length, "file")} is ` : "";
  const imports =
    instability === null ? [] : [`${whose}imported by ${afferent}, uses ${efferent}, instability ${instability}`];
  return [...imports, ...(partners >= MIN_TIES ? [`changes with ${count(partners, "file")}`] : [])].join(", ");
}

function measure(project: Project, fan: Fan, floors: Floors): Measurement {
  const { path, afferent, efferent } = fan;
  const partners = partnersOf(project, path)?.length ?? null;
  const scores = { hub: Math.min(afferent, efferent), hub_partners: partners ?? 0 };
  const instability = afferent + efferent > 0 ? round(efferent / (afferent + efferent)) : null;
  return {
    key: "",
    location: atLine(path, 1),
    summary: summaryOf(fan, instability, scores.hub_partners),
    values: { ca: afferent, ce: efferent, instability, partners },
    scores: Object.fromEntries(Object.entries(scores).filter(([, score]) => score >= MIN_TIES)),
    // Every design has a centre, so being near the top of its own repository does not make a file High.
    maxSeverity: scores.hub >= floors.critical ? "high" : "medium",
    weight: scores.hub >= floors.ok ? 1 : PARTNERS_ONLY_WEIGHT,
    fingerprint: fingerprintOf(filesOf(project, fan)),
  };
}

/** One edge for each file or package at the far end. The busiest come first, as most changes pass along them. */
function busiestFirst({ history }: Project, fan: Fan, edges: ImportEdge[], end: "from" | "to"): [string, ImportEdge][] {
  const whole = fan.members !== null;
  const counted = edges.filter(({ kind, viaPackage }) => kind !== "module" && viaPackage === whole);
  const commits = (edge: ImportEdge): number => history.countOf(edge[end]);
  const byUnit = new Map(counted.map((edge) => [whole ? `${folderOf(edge[end])}/` : edge[end], edge]));
  return [...byUnit].sort(([a, first], [b, second]) => commits(second) - commits(first) || byText(a, b));
}

async function explain({ location }: Finding, project: Project): Promise<Section[]> {
  const graph = await importGraph(project);
  const fan = fanOf(await fansOf(project), location.file);
  const importers = busiestFirst(project, fan, graph.importersOf(fan.path), "from").map(([, { from, line, kind }]) => ({
    text: kind === "type" ? "for its types" : "for its code",
    location: atLine(from, line),
  }));
  const imports = filesOf(project, fan).flatMap(({ path }) => graph.importsOf(path));
  const ofCode = imports.filter(({ kind }) => usesCode(kind));
  const used = busiestFirst(project, fan, ofCode, "to").map(([text]) => ({ text }));
  const partners = partnersOf(project, fan.path)?.map(({ file, shared }) => ({
    text: `${file}, in ${shared} commits`,
  }));
  return [
    ...shortSection(`Imported by (Ca ${fan.afferent})`, importers),
    ...shortSection(`Uses (Ce ${fan.efferent})`, used),
    ...shortSection("Seldom changed without it", partners ?? [{ text: "not known: the history is incomplete" }]),
    importRateSection(graph.rate),
  ];
}

export const hub: Observer = {
  metric: "hub",
  family: "code",
  reads: ["code", "manifests", "co-changes"],
  what: "A file that many others import (Ca) and that uses many itself (Ce), or that many files are seldom changed without. Barrels are left out. It is High only when both Ca and Ce reach floor_critical.",
  held: "every design has a centre: High takes both Ca and Ce at floor_critical, however many partners it has",
  why: "Changes to anything it uses pass through it to everything that imports it, so it is edited often and each edit is risky.",
  remedy:
    "Split what its importers need (types, constants, small functions) from the part that drives other modules, and point the importers at the small half.",
  task: { action: () => "narrow the hub" },
  maxSeverity: "high",
  scales: { hub: scales.hub, hub_partners: scales.hub_partners },
  wholeFile: true,
  async observe(project, floorsOf) {
    if (!project.history.complete)
      project.notice("Hubs are judged by their imports alone, as the history is incomplete.");
    const measured = (await centres(project)).filter((fan) => !isBarrel(project, fan));
    return measured.map((fan) => measure(project, fan, floorsOf("hub")));
  },
  // A barrel becomes a hub by gaining logic.
  mayWorsen: (edit) => relinks(edit) || isIndex(edit.after.path) || edit.before.digest.complexity === 0,
  explain,
  compare: { isInherited: isMostlyOld },
  verify: async () => (await import("./verify.js")).rules,
};
