// Runs `heal verify` on the commits that verify-labels.txt calls real refactorings.
//
//   npx tsx studies/oracles/verify-labelled.ts <folder with a full clone of each repository, named owner+name>
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { openRepository } from "../../src/inputs/git/repository.js";
import { verifyFix } from "../../src/verify/index.js";
import { withSession } from "../../src/scan/session.js";

async function verifyCommit(origin: string, commit: string, id: string) {
  const clone = mkdtempSync(join(tmpdir(), "heal-verify-"));
  try {
    execFileSync("git", ["clone", "-q", "--shared", "--no-checkout", origin, clone]);
    execFileSync("git", ["checkout", "-qf", commit], { cwd: clone });
    return await withSession(openRepository(clone), {}, (session) => verifyFix(session, id, { base: "HEAD~1" }));
  } finally {
    rmSync(clone, { recursive: true, force: true });
  }
}

const refactorings = readFileSync(new URL("verify-labels.txt", import.meta.url), "utf8")
  .split("\n")
  .map((line) => line.split(" "))
  .filter(([first, , , label]) => first !== "#" && label === "yes");

let passed = 0;
for (const [repository, commit, id] of refactorings) {
  const origin = resolve(process.argv[2] ?? ".", repository!.replace("/", "+"));
  const { verdict, reasons } = await verifyCommit(origin, commit!, id!);
  if (verdict === "pass") passed++;
  console.log(verdict, repository, commit);
  for (const { code, message } of reasons) console.log(`    ${code}: ${message}`);
}
console.log(`${passed} of ${refactorings.length} passed`);
