import { sum } from "../../../model/collections.js";
import { clustersOf, isAccessor, namesOf, type Cluster } from "../cohesion/clusters.js";
import { hasUnmarkedOverrides, type Member, type Subject } from "../cohesion/subjects.js";

/** One method alone is an operation, not a second class. */
export const MIN_COMPONENT = 2;

/** Of a class's operations. A few that stand apart in a large class are no second class, unless they are many. */
const MIN_SEPARATE_SHARE = 0.4;
const MANY_SEPARATE = 8;

/** Stands for a base class or an interface: its state is one piece, and the methods it demands cannot be parted. */
const INHERITED = "<inherited>";

/** With more fields than this for each operation, a class is mostly data. */
const MAX_FIELDS_AN_OPERATION = 3;

export const sizeOf = ({ members }: Cluster): number => namesOf(members).length;

/** Whether other code works on its fields, so that its methods do not show which of them belong together. */
function isRecord({ type, file, fields }: Subject, methods: Member[]): boolean {
  const used = new Set(methods.filter((member) => !isAccessor(member)).flatMap(({ uses }) => uses));
  if (used.has("*") || [...fields].filter((field) => used.has(field)).length * 2 < fields.size) return true;
  const outside = file
    .facts()
    .functions.filter(({ kind, owner, test }) => kind === "method" && owner !== type!.name && !test);
  // In `self.inner.count.add()`, another type reaches through its own field into this one's.
  const reached = outside.flatMap(({ calls }) => calls.flatMap(({ receiver }) => receiver?.split(".").slice(2) ?? []));
  return reached.some((name) => fields.has(name));
}

/** A component of these already is a type of its own, which the class only stands in front of. */
const forwards = ({ unit, statements }: Member): boolean =>
  statements === 1 && unit.calls.some(({ name, receiver }) => name === unit.name && receiver !== null);

/** Accessors only expose data, and a private helper is part of its caller: extracting one changes nothing. */
function operationsOf(methods: Member[]): Member[] {
  const called = new Set(methods.flatMap(({ uses }) => uses));
  return methods.filter((member) => !isAccessor(member) && (member.unit.exported || !called.has(member.unit.name)));
}

function linker(subject: Subject): (member: Member) => string[] {
  const known = new Set([...subject.fields, ...namesOf(subject.members)]);
  const inherits = subject.type!.bases.length > 0;
  const unmarked = hasUnmarkedOverrides(subject);
  return ({ unit, uses }) => [
    ...uses.map((name) => (inherits && !known.has(name) ? INHERITED : name)),
    ...(unit.overrides || (unmarked && unit.exported) ? [INHERITED] : []),
  ];
}

/** The classes that a class really is, the largest first; none if it is one, or if that cannot be told. */
export function componentsOf(subject: Subject): Cluster[] {
  const methods = subject.members.filter(({ unit }) => unit.kind === "method");
  const operations = operationsOf(methods);
  if (!subject.whole || subject.type!.abstract || subject.fields.size > operations.length * MAX_FIELDS_AN_OPERATION)
    return [];
  const stateful = new Set(operations.filter(({ uses }) => uses.length > 0));
  const components = clustersOf(subject, methods, linker(subject))
    .map((cluster) => ({ ...cluster, members: cluster.members.filter((member) => stateful.has(member)) }))
    .filter(
      (cluster) => cluster.fields.length > 0 && sizeOf(cluster) >= MIN_COMPONENT && !cluster.members.every(forwards),
    )
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  const separate = sum(components.slice(1).map(sizeOf));
  const enough = separate > 0 && separate >= Math.min(MANY_SEPARATE, namesOf(operations).length * MIN_SEPARATE_SHARE);
  return enough && !isRecord(subject, methods) ? components : [];
}
