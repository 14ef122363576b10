import scales from "../../../../calibration/structure.json";
import { sum } from "../../../model/collections.js";
import type { Observer } from "../../../model/observer.js";
import { namesOfFindings } from "../../../model/plan.js";
import { count, listed } from "../../../model/words.js";
import { atFunction, shortSection } from "../../sections.js";
import { classCandidates, measureCandidates, subjectOf, type Scored } from "../cohesion/candidates.js";
import type { Subject } from "../cohesion/subjects.js";
import { isMostlyOld } from "../inherited.js";
import { componentsOf, MIN_COMPONENT, sizeOf } from "./components.js";

function judge(subject: Subject): Scored | null {
  const sizes = componentsOf(subject).map(sizeOf);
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
  reads: ["code"],
  what: "A class whose methods fall into groups that share no field and no call. Constructors, accessors and stateless methods are left out.",
  why: "It is several classes under one name: whoever needs one of them depends on all, and must read all to change one.",
  remedy: "Move each smaller group, with its fields, into a type of its own, and have callers use that type.",
  task: { action: (findings) => `split ${namesOfFindings(findings, "class", "classes")}` },
  maxSeverity: "high",
  scales: { lcom: scales.lcom },
  observe(project) {
    const candidates = classCandidates(project).filter(({ members }) => members >= 2 * MIN_COMPONENT);
    return measureCandidates(project, "lcom", candidates, judge);
  },
  explain(finding, project) {
    const subject = subjectOf(project, finding);
    return (subject ? componentsOf(subject) : []).flatMap(({ members, fields }) =>
      shortSection(
        `${count(members.length, "method")} around ${listed(fields, 5)}`,
        members.map(({ file, unit }) => ({ text: unit.name, location: atFunction(file, unit) })),
      ),
    );
  },
  compare: { isInherited: isMostlyOld },
  verify: async () => (await import("./verify.js")).rules,
};
