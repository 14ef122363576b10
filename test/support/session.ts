import { openRepository } from "../../src/inputs/git/repository.js";
import { WORKTREE } from "../../src/model/scan.js";
import { scanWithRegressions } from "../../src/change/regressions.js";
import { withSession } from "../../src/scan/session.js";
import type { Repo } from "./repo.js";

/** Scans the working tree in this process, which is several times quicker than starting heal. */
export const scanOf = (repo: Repo, refresh = false) =>
  withSession(openRepository(repo.root), { refresh }, (session) => scanWithRegressions(session, WORKTREE));

export const findingsOf = async (repo: Repo, metric: string) =>
  (await scanOf(repo)).report.findings.filter((finding) => finding.metric === metric);

/** A block of about 16 tokens a line that is like no block of another name. */
export const block = (name: string, lines: number) =>
  Array.from({ length: lines }, (_, at) => `  total = ${name}${at}(total, input.${name}[${at}]) + ${at};\n`).join("");

export const holding = (name: string, body: string) =>
  `export function ${name}(input: any) {\n  let total = ${name}Start();\n${body}  ${name}End(total);\n}\n`;

/** A function of checks, with its own words in every fourth where `edit` is given. A check is 24 tokens. */
export function checking(name: string, checks: number, edit = "") {
  const check = (at: number) =>
    `  if (order.rule${at} > ${at}) total = charge${at}(total, order.${at % 4 === 3 ? `rate${edit}` : "rate"}[${at}]);\n`;
  return `export function ${name}(order: any, total = 0) {\n${Array.from({ length: checks }, (_, at) => check(at)).join("")}  return total;\n}\n`;
}
