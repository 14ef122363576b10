import scales from "../../../calibration/structure.json";
import { byText, round, sum } from "../../model/collections.js";
import type { Finding, Measurement } from "../../model/finding.js";
import type { Observer, Section } from "../../model/observer.js";
import { folderOf } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import type { Floors } from "../../model/settings.js";
import { count } from "../../model/words.js";
import { isIndex } from "../../syntax/resolve/index.js";
import { couplingPartners, type Partner } from "./co-changes.js";
import { fansOf, type Fan } from "./graph/fans.js";
import { fingerprintOf } from "./graph/fingerprint.js";
import { importGraph, type ImportEdge } from "./graph/imports.js";
import { atLine, importRateSection, shortSection } from "./graph/sections.js";

/** Most files have a tie or two, which would pull every percentile down to the floor. */
const MIN_MEASURED = 5;

/** With less logic than this for each file it uses, an index only passes them on. */
const MIN_CCN_A_DEPENDENCY = 2;

/** A file of types or constants has no behaviour to ripple either. */
function isBarrel({ file, files, efferent }: Fan): boolean {
  const logic = sum(files.map(({ digest }) => digest.complexity));
  return logic === 0 || (isIndex(file.path) && logic <= efferent * MIN_CCN_A_DEPENDENCY);
}

/** Files that all change together are a family with no centre. A hub is much the busier of each of its pairs. */
const isSatellite = ({ share, partnerShare }: Partner): boolean => partnerShare >= 0.5 && share <= partnerShare / 2;

/** null where the history is too incomplete to say. */
function partnersOf(project: Project, { file }: Fan): Partner[] | null {
  return project.history.complete ? (couplingPartners(project).get(file.path)?.filter(isSatellite) ?? []) : null;
}

function measure(fan: Fan, partners: number | null, floorsOf: (scale: string) => Floors): Measurement {
  const { file, files, afferent, efferent } = fan;
  const ties = Math.min(afferent, efferent);
  const instability = afferent + efferent > 0 ? round(efferent / (afferent + efferent)) : null;
  const parts = [
    `${fan.isPackage ? "its package is " : ""}imported by ${afferent}, uses ${efferent}`,
    ...(instability === null ? [] : [`instability ${instability}`]),
    ...((partners ?? 0) >= MIN_MEASURED ? [`changes with ${count(partners!, "file")}`] : []),
  ];
  const scores = Object.entries({ hub: ties, hub_partners: partners ?? 0 }).filter(
    ([, score]) => score >= MIN_MEASURED,
  );
  return {
    key: "",
    location: atLine(file.path, 1),
    summary: parts.join(", "),
    values: { ca: afferent, ce: efferent, instability, partners },
    scores: Object.fromEntries(scores),
    // Every design has a centre, so being near the top of its own repository does not make a file High.
    maxSeverity: ties >= floorsOf("hub").critical ? "high" : "medium",
    fingerprint: fingerprintOf(files),
  };
}

async function explain({ location }: Finding, project: Project): Promise<Section[]> {
  const graph = await importGraph(project);
  const fan = (await fansOf(project)).find(({ file }) => file.path === location.file);
  if (!fan) return [];
  const unitOf = (path: string): string => (fan.isPackage ? `${folderOf(path)}/` : path);
  const busiestFirst = (edges: ImportEdge[], end: "from" | "to"): Section["rows"] => {
    const counted = edges.filter(({ kind, viaPackage }) => kind !== "module" && viaPackage === fan.isPackage);
    const commits = (edge: ImportEdge): number => project.history.commitsOf(edge[end]).length;
    return [...new Map(counted.map((edge) => [unitOf(edge[end]), edge]))]
      .sort(([a, first], [b, second]) => commits(second) - commits(first) || byText(a, b))
      .map(([unit, { from, line, kind }]) => ({
        text: end === "to" ? unit : `imports it${kind === "type" ? " for types only" : ""}`,
        location: atLine(from, line),
      }));
  };
  const used = fan.files
    .flatMap(({ path }) => graph.importsOf(path))
    .filter(({ kind }) => kind === "value" || kind === "lazy");
  const partners = partnersOf(project, fan)?.map(({ file, shared }) => ({ text: `${file}, in ${shared} commits` }));
  return [
    ...shortSection(`Imported by (Ca ${fan.afferent})`, busiestFirst(graph.importersOf(location.file), "from")),
    ...shortSection(`Uses (Ce ${fan.efferent})`, busiestFirst(used, "to")),
    ...shortSection("Its changes reach", partners ?? [{ text: "not known: the history is incomplete" }]),
    importRateSection(graph.rate),
  ];
}

export const hub: Observer = {
  metric: "hub",
  family: "code",
  what: "A file that many others import (Ca) and that uses many itself (Ce), or whose commits keep reaching many files. Barrels are left out.",
  why: "Changes to anything it uses pass through it to everything that imports it, so it is edited often and each edit is risky.",
  remedy:
    "Split what its importers need (types, constants, small functions) from the part that drives other modules, and point the importers at the small half.",
  maxSeverity: "high",
  scales: { hub: scales.hub, hub_partners: scales.hub_partners },
  wholeFile: true,
  async observe(project, floorsOf) {
    if (!project.history.complete)
      project.notice("Hubs are judged by their imports alone, as the history is incomplete.");
    const measurements: Measurement[] = [];
    for (const fan of await fansOf(project)) {
      const partners = partnersOf(project, fan)?.length ?? null;
      const ties = Math.max(Math.min(fan.afferent, fan.efferent), partners ?? 0);
      if (ties >= MIN_MEASURED && !isBarrel(fan)) measurements.push(measure(fan, partners, floorsOf));
    }
    return measurements;
  },
  explain,
};
