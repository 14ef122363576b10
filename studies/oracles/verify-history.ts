// Runs `heal verify` on the real refactoring commits of a repository, and prints each verdict.
//
//   npx tsx studies/oracles/verify-history.ts <repository> <even|odd|all> [most commits to judge] [--blind]
//
// --blind prints the commits and their findings and no verdict, so that they can be labelled first.
//
// The sample is every commit, newest first, that
// - is no merge, and changes at most 10 files;
// - says refactor, simplify, extract or dedup in its subject, and not feat, fix, add, remove, drop or revert;
// - has an id whose first digit is even, or odd: one half to tune on, and one to measure on;
// - and by `heal diff` resolves a complexity finding or takes a fifth off one of its scores. Where the subject says
//   dedup, a duplication finding counts too. Of several, the first that `heal diff` lists is verified.
// A commit is "traded" if `heal diff` also shows what verify is meant to refuse: something new or worse at High or above,
// or a new finding of the same metric with four fifths of each score, which was then moved and not lowered.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { changeBetween } from "../../src/change/change.js";
import { openRepository } from "../../src/inputs/git/repository.js";
import { analyse } from "../../src/languages/analyse.js";
import { hasGrammar } from "../../src/languages/index.js";
import { conventionalRole } from "../../src/languages/roles.js";
import { isAtLeast, type ChangedFinding, type Finding } from "../../src/model/finding.js";
import { atCommit, WORKTREE } from "../../src/model/scan.js";
import { scanOlder, scanTree } from "../../src/scan/scan.js";
import { withSession, type Session } from "../../src/scan/session.js";
import { verifyFix } from "../../src/verify/index.js";

const { values, positionals } = parseArgs({ options: { blind: { type: "boolean" } }, allowPositionals: true });
const [origin = ".", half = "even", most = "10"] = positionals;
const clone = mkdtempSync(join(tmpdir(), "heal-verify-"));
const git = (...args: string[]) => execFileSync("git", args, { cwd: clone, encoding: "utf8", maxBuffer: 2 ** 28 });

function candidates() {
  return git("log", "--no-merges", "--min-parents=1", "--format=%H %P %s")
    .split("\n")
    .map((line) => ({ sha: line.slice(0, 40), base: line.slice(41, 81), subject: line.slice(82) }))
    .filter(({ subject }) => /refactor|simplif|extract|dedup/i.test(subject))
    .filter(({ subject }) => !/\b(feat|fix|add|remov|drop|revert)/i.test(subject))
    .filter(({ sha }) => half === "all" || parseInt(sha[0]!, 16) % 2 === Number(half === "odd"));
}

async function notableIn(path: string, blob: string) {
  const analysis = /^0+$/.test(blob) ? null : await analyse(path, git("cat-file", "blob", blob));
  return analysis && "digest" in analysis ? analysis.digest.notable : [];
}

/** Spares most commits a checkout and two scans. */
async function mayLower(changes: string[]) {
  for (const [, , old, now, , path] of changes.map((change) => change.split(/\s/))) {
    if (!hasGrammar(path!) || conventionalRole(path!) !== "production") continue;
    const earlier = (await notableIn(path!, old!)).filter(({ ccn, cognitive }) => ccn >= 11 || cognitive >= 8);
    const later = earlier.length > 0 ? await notableIn(path!, now!) : [];
    const stands = (unit: (typeof earlier)[number]) =>
      later.some(({ key, ccn, cognitive }) => key === unit.key && ccn >= unit.ccn && cognitive >= unit.cognitive);
    if (!earlier.every(stands)) return true;
  }
  return false;
}

const fellByAFifth = ({ scores, before }: ChangedFinding) =>
  Object.keys(scores).some((scale) => scores[scale]! <= before.scores[scale]! * 0.8);

async function judge(session: Session, base: string, metrics: RegExp) {
  const after = await scanTree(session, WORKTREE, { withoutHistorical: true });
  const changes = changeBetween(await scanOlder(session, atCommit(base), after), after).findings;
  const lowered = [...changes.resolved, ...changes.improved.filter(fellByAFifth).map((each) => each.before)];
  const target = lowered.find(({ id }) => metrics.test(id));
  if (!target) return null;
  if (values.blind) return { finding: target, verdict: "unjudged", reasons: [], traded: false };
  const isTwin = ({ scores }: Finding) =>
    Object.entries(target.scores).every(([scale, was]) => scores[scale]! >= was * 0.8);
  const traded =
    changes.new.some(isTwin) || [...changes.new, ...changes.worse].some(({ severity }) => isAtLeast(severity, "high"));
  return { ...(await verifyFix(session, target.id, { base })), traded };
}

try {
  git("clone", "-q", "--shared", "--no-checkout", resolve(origin), ".");
  const results = [];
  for (const { sha, base, subject } of candidates()) {
    if (results.length >= Number(most)) break;
    const changes = git("diff-tree", "-r", base, sha).trim().split("\n").filter(Boolean);
    const merging = /dedup/i.test(subject);
    if (changes.length > 10 || !(merging || (await mayLower(changes)))) continue;
    git("checkout", "-qf", sha);
    const metrics = merging ? /^(complexity|duplication)-/ : /^complexity-/;
    const result = await withSession(openRepository(clone), {}, (session) => judge(session, base, metrics));
    if (!result) continue;
    results.push(result);
    const { id, location } = result.finding;
    const lead = values.blind
      ? `${location.file}:${location.line}`
      : `${result.verdict} ${result.traded ? "traded" : "plain "}`;
    console.log(lead, sha.slice(0, 10), id, subject);
    for (const { code, message } of result.reasons) console.log(`    ${code}: ${message}`);
  }
  const tally = (some: { verdict: string }[]) =>
    `${some.filter(({ verdict }) => verdict === "pass").length} of ${some.length}`;
  if (!values.blind)
    console.log(
      `${tally(results)} passed; of those that traded nothing, ${tally(results.filter(({ traded }) => !traded))}`,
    );
} finally {
  rmSync(clone, { recursive: true, force: true });
}
