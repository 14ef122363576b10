import { updateAccepted } from "../inputs/accepted.js";
import type { Repository } from "../inputs/git/repository.js";
import { HealError } from "../model/error.js";
import type { Scan } from "../model/scan.js";
import type { Acceptance } from "../model/settings.js";
import { acceptanceOf, matchAcceptances } from "../rank/acceptances.js";
import { findById, matchingId } from "../scan/lookup.js";

/** Accepting a finding again replaces its reason, and sets its ceiling to what it is now. */
export function accept(repository: Repository, scan: Scan, id: string, reason: string): Acceptance {
  if (reason.trim() === "") throw new HealError('say why the team will live with it: --reason "…"');
  const { project, report, observers, settings } = scan;
  const finding = findById(report.findings, id);
  const observer = observers.find(({ metric }) => metric === finding.metric)!;
  const acceptance = acceptanceOf(finding, observer, reason.trim());
  const replaced = [acceptance.id, matchAcceptances(settings.acceptances, report.findings, project).get(finding)?.id];
  updateAccepted(repository, (all) => [...all.filter((one) => !replaced.includes(one.id)), acceptance]);
  return acceptance;
}

/** By the id it was accepted under, or by the one that its finding has now. */
export function withdraw(repository: Repository, { project, report, settings }: Scan, id: string): Acceptance {
  const matched = [...matchAcceptances(settings.acceptances, report.findings, project)];
  const renamed = matched.filter(([finding, acceptance]) => finding.id !== acceptance.id);
  const named = [
    ...settings.acceptances.map((acceptance) => ({ id: acceptance.id, acceptance })),
    ...renamed.map(([finding, acceptance]) => ({ id: finding.id, acceptance })),
  ];
  if (matchingId(named, id).length === 0) throw new HealError(`nothing is accepted under the id "${id}"`);
  const { acceptance } = findById(named, id);
  updateAccepted(repository, (all) => all.filter((one) => one.id !== acceptance.id));
  return acceptance;
}
