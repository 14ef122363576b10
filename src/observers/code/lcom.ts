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

function splitOf(subject: Subject): Cluster[] {
  const { type, fields, whole } = subject;
  const methods = subject.members.filter(({ unit }) => unit.kind === "method");
  const known = new Set([...fields, ...namesOf(subject.members)]);
  if (!whole || type!.abstract) return [];
  const inherits = type!.bases.length > 0;
  const linksOf = ({ unit, uses }: Member): string[] => [
    ...uses.map((name) => (inherits && !known.has(name) ? INHERITED : name)),
    ...(unit.overrides ? [INHERITED] : []),
  ];
  const called = new Set(methods.flatMap(({ uses }) => uses));
  // A private helper is part of its caller, so extracting one changes nothing.
  const counts = (member: Member): boolean =>
    member.uses.length > 0 && !isAccessor(member) && (member.unit.exported || !called.has(member.unit.name));
  return clustersOf(subject, methods, linksOf)
    .map((cluster) => ({ ...cluster, members: cluster.members.filter(counts) }))
    .filter((cluster) => cluster.fields.length > 0 && namesOf(cluster.members).length >= MIN_CLUSTER)
    .sort((a, b) => namesOf(b.members).length - namesOf(a.members).length);
}

function judge(subject: Subject): Verdict | null {
  const sizes = splitOf(subject).map(({ members }) => namesOf(members).length);
  if (sizes.length < 2) return null;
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
