import scales from "../../../../calibration/structure.json";
import { sum } from "../../../model/collections.js";
import type { Severity, Values } from "../../../model/finding.js";
import type { Observer, Section } from "../../../model/observer.js";
import type { Config, Preset } from "../../../model/settings.js";
import { count, grouped, listed } from "../../../model/words.js";
import { atFunction, shortSection } from "../../sections.js";
import { classCandidates, measureCandidates, moduleCandidate, subjectOf, type Scored } from "../cohesion/candidates.js";
import { isAccessor, namesOf } from "../cohesion/clusters.js";
import { hasOneJob, responsibilitiesOf } from "../cohesion/responsibilities.js";
import { hasUnmarkedOverrides, type Member, type Subject } from "../cohesion/subjects.js";
import { isMostlyOld } from "../inherited.js";
import { suggestSplit, type Piece } from "./split.js";

type Sizes = Record<"methods" | "fields" | "responsibilities" | "statements" | "ccn", number>;

const BULK = ["methods", "statements", "ccn"] as const;

function limitsFor(isClass: boolean, preset: Preset): Sizes {
  const { presets, class: forClass, module } = scales.god_object;
  const scaled = Object.entries(isClass ? forClass : module).map(([size, limit]) => [
    size,
    Math.round(limit * presets[preset]),
  ]);
  return { fields: Infinity, ...Object.fromEntries(scaled) } as Sizes;
}

/** Accessors only expose data, and overrides are demanded by another type. Overloads are one method. */
const isOwnWork = (member: Member): boolean =>
  member.unit.kind === "function" || (member.unit.kind === "method" && !member.unit.overrides && !isAccessor(member));

function sizesOf({ members, fields }: Subject): Sizes {
  const own = members.filter(isOwnWork);
  const working = members.filter((member) => !isAccessor(member));
  return {
    methods: namesOf(own).length,
    fields: fields.size,
    responsibilities: responsibilitiesOf(own).size,
    statements: sum(working.map(({ statements }) => statements)),
    ccn: sum(working.map(({ ccn }) => ccn)),
  };
}

const namesIn = (sizes: Sizes): (keyof Sizes)[] => Object.keys(sizes) as (keyof Sizes)[];

/** How many times its limit a size must be to be far over it. */
const FAR = 1.5;
const MIN_FAR_LIMITS = 3;

function severityOf(sizes: Sizes, limits: Sizes, exceeded: number, times: number): Severity {
  if (exceeded === 5 && times >= 4) return "critical";
  // A large class with little state is more often one wide interface than several jobs.
  const isInterface = limits.fields < Infinity && sizes.fields <= limits.fields;
  const isDouble = times >= 1 && BULK.some((size) => sizes[size] >= 2 * limits[size]);
  return times >= 3 || (isDouble && !isInterface) ? "high" : "medium";
}

/** Its size comes from one job, or may come from what its interface demands. */
function isExcused(subject: Subject, times: number): boolean {
  return hasOneJob(subject.members.filter(isOwnWork)) || (times < 2 && hasUnmarkedOverrides(subject));
}

/** Many methods, fields and jobs make a god class even when each method is short. */
const isBroad = (sizes: Sizes, limits: Sizes): boolean =>
  sizes.methods >= FAR * limits.methods &&
  sizes.fields > limits.fields &&
  sizes.responsibilities > limits.responsibilities;

function judge(subject: Subject, preset: Preset): Scored | null {
  const sizes = sizesOf(subject);
  const limits = limitsFor(subject.type !== null, preset);
  const ratios = namesIn(sizes).flatMap((size) => (limits[size] < Infinity ? sizes[size] / limits[size] : []));
  const exceeded = ratios.filter((ratio) => ratio > 1).length;
  const all = exceeded === ratios.length;
  const far = ratios.filter((ratio) => ratio >= FAR).length >= MIN_FAR_LIMITS;
  const times = Math.floor(Math.min(...BULK.map((size) => sizes[size] / limits[size])));
  const isOver = all || far || isBroad(sizes, limits);
  if (sizes.methods <= limits.methods || !isOver || isExcused(subject, times)) return null;
  const { type } = subject;
  const shown = [count(sizes.methods, type ? "method" : "function"), ...(type ? [count(sizes.fields, "field")] : [])];
  return {
    summary: [...shown, count(sizes.statements, "statement"), `ccn ${grouped(sizes.ccn)} in all`].join(", "),
    values: { kind: type ? "class" : "module", ...sizes, limits_exceeded: exceeded },
    // In whole steps, so that one more branch or an extracted helper does not make it worse.
    scores: { limits_exceeded: exceeded, times_over: times },
    severity: severityOf(sizes, limits, exceeded, times),
  };
}

function pieceRow({ bond, members }: Piece): Section["rows"][number] {
  const lines = sum(members.map(({ unit }) => unit.endLine - unit.line + 1));
  const largest = members.toSorted((a, b) => b.statements - a.statements);
  return {
    text: `${listed(namesOf(largest), 4)} ${bond} (${count(lines, "line")})`,
    location: atFunction(largest[0]!.file, largest[0]!.unit),
  };
}

function limitRows(subject: Subject, preset: Preset): Section["rows"] {
  const sizes = sizesOf(subject);
  const limits = limitsFor(subject.type !== null, preset);
  return namesIn(sizes)
    .filter((size) => limits[size] < Infinity)
    .map((size) => ({
      text: `${size} ${grouped(sizes[size])}, ${sizes[size] > limits[size] ? "over" : "within"} the limit of ${limits[size]}`,
    }));
}

/** Its scores go in whole steps, so its debt follows its statements. The curve keeps two halves below their whole. */
function excess({ kind, statements, limits_exceeded }: Values, { preset }: Config): number {
  const times = Number(statements) / limitsFor(kind === "class", preset).statements;
  return (times < 1 ? times ** 2 / 2 : times - 1 / 2) / 3 + Number(limits_exceeded) / 50;
}

export const godObject: Observer = {
  metric: "god_object",
  family: "code",
  reads: ["code"],
  what: "A class or module over several size limits at once: methods, fields, responsibilities, statements and summed ccn.",
  why: "Unrelated changes all land in it, so they collide, and nobody can hold it in mind or test a part of it alone.",
  remedy:
    "Move one group of the suggested split at a time into a class or module of its own, with the fields only it uses. Keep the old names as thin forwards where they are public.",
  task: { action: (findings) => `split ${findings[0]!.location.symbol ?? "the module"}`, leads: true },
  observe(project) {
    const { preset } = project.config;
    const [forClass, forModule] = [limitsFor(true, preset), limitsFor(false, preset)];
    const candidates = [
      ...classCandidates(project).filter(({ members }) => members > forClass.methods),
      ...project.code.filter(({ digest }) => digest.freeFunctions > forModule.methods).map(moduleCandidate),
    ];
    return measureCandidates(project, `god-object-${preset}`, candidates, (subject) => judge(subject, preset));
  },
  excess,
  explain(finding, project) {
    const subject = subjectOf(project, finding);
    if (!subject) return [];
    return [
      { title: "Limits", rows: limitRows(subject, project.config.preset) },
      ...shortSection("Suggested split", suggestSplit(subject).map(pieceRow)),
    ];
  },
  compare: { isInherited: isMostlyOld },
  verify: async () => (await import("./verify.js")).rules,
};
