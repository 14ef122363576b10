import scales from "../../../calibration/structure.json";
import { sum } from "../../model/collections.js";
import type { Observer } from "../../model/observer.js";
import { count, listed } from "../../model/words.js";
import { clustersOf, isAccessor, namesOf, type Cluster } from "./cohesion/clusters.js";
import type { Member, Subject } from "./cohesion/subjects.js";
import { classCandidates, subjectOf, survey, type Verdict } from "./cohesion/survey.js";
import { atFunction, shortSection } from "./graph/sections.js";

/** One method alone is an operation, not a second class. */
const MIN_CLUSTER = 2;

/** Stands for a base class or an interface: its state is one piece, and the methods it demands cannot be parted. */
const INHERITED = "<inherited>";

/** Of a class's operations. A few that stand apart in a large class are no second class, unless they are many. */
const MIN_SHARE_APART = 0.4;
const MANY_APART = 8;

/** Accessors only expose data, and a private helper is part of its caller: extracting one changes nothing. */
function operationsOf(methods: Member[]): Set<Member> {
  const called = new Set(methods.flatMap(({ uses }) => uses));
  return new Set(
    methods.filter((member) => !isAccessor(member) && (member.unit.exported || !called.has(member.unit.name))),
  );
}

const sizeOf = ({ members }: Cluster): number => namesOf(members).length;

function clustersIn(subject: Subject, methods: Member[], operations: Set<Member>): Cluster[] {
  const known = new Set([...subject.fields, ...namesOf(subject.members)]);
  const inherits = subject.type!.bases.length > 0;
  const linksOf = ({ unit, uses }: Member): string[] => [
    ...uses.map((name) => (inherits && !known.has(name) ? INHERITED : name)),
    ...(unit.overrides ? [INHERITED] : []),
  ];
  const counts = (member: Member): boolean => operations.has(member) && member.uses.length > 0;
  return clustersOf(subject, methods, linksOf)
    .map((cluster) => ({ ...cluster, members: cluster.members.filter(counts) }))
    .filter((cluster) => cluster.fields.length > 0 && sizeOf(cluster) >= MIN_CLUSTER)
    .sort((a, b) => sizeOf(b) - sizeOf(a));
}

/** The classes that a class really is, the largest first; none if it is one. */
function splitOf(subject: Subject): Cluster[] {
  const methods = subject.members.filter(({ unit }) => unit.kind === "method");
  // Whoever is handed the whole object may use any of it.
  if (!subject.whole || subject.type!.abstract || methods.some(({ uses }) => uses.includes("*"))) return [];
  const operations = operationsOf(methods);
  const clusters = clustersIn(subject, methods, operations);
  const apart = sum(clusters.slice(1).map(sizeOf));
  return apart > 0 && apart >= Math.min(MANY_APART, namesOf([...operations]).length * MIN_SHARE_APART) ? clusters : [];
}

function judge(subject: Subject): Verdict | null {
  const sizes = splitOf(subject).map(sizeOf);
  if (sizes.length === 0) return null;
  return {
    summary: `${sizes.length} groups of methods share no field or call (${listed(sizes.map(String), 5)} methods)`,
    values: { clusters: sizes.length, methods: sum(sizes), apart: sum(sizes.slice(1)) },
    scores: { lcom: sum(sizes.slice(1)) },
  };
}

export const lcom: Observer = {
  metric: "lcom",
  family: "code",
  what: "A class whose methods fall into groups that share no field and no call. Constructors, accessors and stateless methods are left out.",
  why: "It is several classes under one name: whoever needs one of them depends on all, and must read all to change one.",
  remedy: "Move each smaller group, with its fields, into a type of its own, and have callers use that type.",
  maxSeverity: "high",
  scales: { lcom: scales.lcom },
  structural: true,
  observe(project) {
    const candidates = classCandidates(project).filter(({ members }) => members >= 2 * MIN_CLUSTER);
    return survey(project, "lcom", candidates, judge);
  },
  explain(finding, project) {
    const subject = subjectOf(project, finding);
    return (subject ? splitOf(subject) : []).flatMap(({ members, fields }) =>
      shortSection(
        `${count(members.length, "method")} around ${listed(fields, 5)}`,
        members.map(({ file, unit }) => ({ text: unit.name, location: atFunction(file, unit) })),
      ),
    );
  },
};
