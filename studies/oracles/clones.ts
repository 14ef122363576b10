// npx tsx studies/oracles/clones.ts <jscpd> <repository>: how many of jscpd's production clones heal finds too.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { openRepository } from "../../src/inputs/git/repository.js";
import { locationsOf } from "../../src/model/finding.js";
import { MIN_CLONE_TOKENS } from "../../src/model/prints.js";
import { everyFinding, WORKTREE } from "../../src/model/scan.js";
import { scanTree } from "../../src/scan/scan.js";
import { withSession } from "../../src/scan/session.js";

const [jscpd, root] = process.argv.slice(2).map((path) => resolve(path)) as [string, string];
const folder = mkdtempSync(join(tmpdir(), "heal-clones-"));

await withSession(openRepository(root), {}, async (session) => {
  const scan = await scanTree(session, WORKTREE);
  const flags = [
    "--min-tokens",
    `${MIN_CLONE_TOKENS}`,
    "--min-lines",
    "1",
    "--mode",
    "weak",
    "--absolute",
    "--reporters",
    "json",
  ];
  execFileSync(jscpd, [...flags, "--output", folder, ...scan.project.code.map(({ path }) => path)], {
    cwd: root,
    stdio: "ignore",
  });
  const { duplicates } = JSON.parse(readFileSync(join(folder, "jscpd-report.json"), "utf8"));
  const copies = everyFinding(scan)
    .filter(({ metric }) => metric === "duplication")
    .flatMap(locationsOf);
  const pathOf = (side: any) => relative(root, side.name.replace(/:\w+$/, ""));
  // The two cut a run of copies into groups differently, so a clone is found if reported copies hold half its lines.
  const isFound = (side: any) => {
    const own = copies.filter(({ file }) => file === pathOf(side));
    const lines = Array.from({ length: side.end - side.start + 1 }, (_, at) => side.start + at);
    return (
      lines.filter((at) => own.some(({ line, end_line }) => line <= at && at <= end_line)).length >= lines.length / 2
    );
  };
  // heal leaves out imports, and counts a data table or a type as one token.
  const tokensIn = (side: any) =>
    scan.project
      .codeFile(pathOf(side))!
      .tokens()
      .lines.filter((line) => line >= side.start && line <= side.end).length;
  const missed = duplicates.filter((clone: any) => !isFound(clone.firstFile) || !isFound(clone.secondFile));
  for (const { firstFile: a, secondFile: b, tokens } of missed) {
    console.log(
      `${pathOf(a)}:${a.start}-${a.end} ${pathOf(b)}:${b.start}-${b.end}  jscpd ${tokens} tokens, heal ${Math.min(tokensIn(a), tokensIn(b))}`,
    );
  }
  console.log(`found ${duplicates.length - missed.length} of ${duplicates.length}`);
});
rmSync(folder, { recursive: true });
