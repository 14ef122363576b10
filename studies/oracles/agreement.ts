// Scores the head of each repository's list against agreement-labels.txt, and names the findings that have no label.
//
//   npx tsx studies/oracles/agreement.ts <folder with a full clone of each repository, named owner+name> [config.toml]
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { openRepository } from "../../src/inputs/git/repository.js";
import { groupBy } from "../../src/model/collections.js";
import type { Finding } from "../../src/model/finding.js";
import { WORKTREE } from "../../src/model/scan.js";
import { scanTree } from "../../src/scan/scan.js";
import { withSession } from "../../src/scan/session.js";

const TOP = 20;
const MAJORITY = 2;
const [clones = ".", config] = process.argv.slice(2);

async function headOf(repository: string, commit: string): Promise<Finding[]> {
  const clone = mkdtempSync(join(tmpdir(), "heal-agreement-"));
  try {
    execFileSync("git", [
      "clone",
      "-q",
      "--shared",
      "--no-checkout",
      resolve(clones, repository.replace("/", "+")),
      clone,
    ]);
    execFileSync("git", ["checkout", "-qf", commit], { cwd: clone });
    if (config) cpSync(config, join(clone, ".heal/config.toml"));
    const { report } = await withSession(openRepository(clone), {}, (session) => scanTree(session, WORKTREE));
    return report.findings.slice(0, TOP);
  } finally {
    rmSync(clone, { recursive: true, force: true });
  }
}

type Judged = Finding & { votes: number | undefined };

const tally = (findings: Judged[]) =>
  `${findings.filter(({ votes = 0 }) => votes >= MAJORITY).length} of ${findings.length}`;

const talliesBy = (findings: Judged[], key: "metric" | "severity") =>
  [...groupBy(findings, (one) => one[key])].map(([name, own]) => `${name} ${tally(own)}`).join(", ");

const text = readFileSync(new URL("agreement-labels.txt", import.meta.url), "utf8").replace(/^#.*\n/gm, "");
const all: Judged[] = [];
for (const block of text.trim().split(/\n(?=\S)/)) {
  const [[repository, commit], ...labels] = block.split("\n").map((line) => line.trim().split(" ")) as [
    string[],
    ...string[][],
  ];
  const votes = new Map(labels.map(([id, amount]) => [id, Number(amount)]));
  const judged = (await headOf(repository!, commit!)).map((one) => ({ ...one, votes: votes.get(one.id) }));
  all.push(...judged);
  console.log(
    `${repository} ${tally(judged)}; first five ${tally(judged.slice(0, 5))}; ${talliesBy(judged, "metric")}`,
  );
  for (const { id, location } of judged.filter(({ votes }) => votes === undefined))
    console.log(`    no label, counted as wrong: ${id} ${location.file}:${location.line}`);
}
console.log(`all ${tally(all)}\n${talliesBy(all, "severity")}\n${talliesBy(all, "metric")}`);
