// Makes the first cut that `heal next --json` proposes for each tangled function, from the top of the queue down, and
// asks whether the scores are those predicted and the behaviour is the same. For TypeScript, JavaScript and Python.
// Usage: npx tsx studies/behaviour/cuts.ts <cuts in all> <clone>… [--verify] [--keep=<folder>]
// The clones take turns until there are that many cuts. --verify also makes all the cuts of each work order in the
// clone, runs `heal verify` and puts the file back. --keep writes both versions of each miss.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { scanWithRegressions } from "../../src/change/regressions.js";
import { verify } from "../../src/index.js";
import { openRepository } from "../../src/inputs/git/repository.js";
import { analyse } from "../../src/languages/analyse.js";
import type { WorkOrder } from "../../src/model/explanation.js";
import type { Finding } from "../../src/model/finding.js";
import type { Cut } from "../../src/model/moves.js";
import { WORKTREE, type Scan } from "../../src/model/scan.js";
import { withSession } from "../../src/scan/session.js";
import { workOrder } from "../../src/views/next.js";
import { upNext } from "../../src/views/queue.js";
import { compareTexts } from "../../test/behaviour/texts.js";
import { applyCut, HELPER } from "../../test/views/moves/apply.js";

const [wanted, ...clones] = process.argv.slice(2).filter((arg) => !arg.startsWith("--"));
const keep = process.argv.find((arg) => arg.startsWith("--keep="))?.slice("--keep=".length);

const cutsOf = ({ moves }: WorkOrder) => moves.filter((move): move is Cut => move.kind === "extract");

interface Clone {
  root: string;
  scan: Scan;
  /** The ids of the findings still to try. */
  queue: string[];
}

/** A scan can be asked for work orders only while its session lasts. */
function withClones([root, ...rest]: string[], work: (open: Clone[]) => Promise<void>): Promise<void> {
  if (root === undefined) return work([]);
  return withSession(openRepository(root), {}, async (session) => {
    const scan = await scanWithRegressions(session, WORKTREE);
    const isWanted = ({ metric, location }: Finding) =>
      metric === "complexity" && /\.(py|[cm]?[jt]sx?)$/.test(location.file);
    const queue = upNext(scan).flatMap((finding) => (isWanted(finding) ? finding.id : []));
    return withClones(rest, (open) => work([{ root, scan, queue }, ...open]));
  });
}

async function trial(root: string, order: WorkOrder, cut: Cut) {
  const { location, key } = order.finding!;
  const before = readFileSync(join(root, location.file), "utf8");
  const after = await applyCut(location.file, before, cut);
  const analysis = await analyse(location.file, after);
  const functions = "skipped" in analysis || analysis.facts.errorLines.length > 0 ? [] : analysis.facts.functions;
  const found = [functions.find((unit) => unit.key === key), functions.find(({ name }) => name === HELPER)];
  const [measured, predicted] = [found, [cut.leaves, cut.extracted]].map((pair) =>
    pair.map((scores) => `${scores?.ccn}/${scores?.cognitive}`).join(" and "),
  );
  const { verdict, differences, not_compared } = await compareTexts(
    { [location.file]: before },
    { [location.file]: after },
  );
  if (measured !== predicted || verdict !== "same") {
    const name = `${basename(root)} ${location.file}:${cut.line}-${cut.end_line} ${cut.call}`;
    const [reason] = [...differences, ...not_compared];
    console.log(`${name}: predicted ${predicted}, measured ${measured}; ${verdict} ${reason?.message ?? ""}`);
    for (const [side, text] of keep ? Object.entries({ before, after }) : []) {
      mkdirSync(keep!, { recursive: true });
      writeFileSync(join(keep!, `${order.finding!.id}-${cut.line}.${side}${extname(location.file)}`), text);
    }
  }
  return { isPredicted: measured === predicted, verdict };
}

const JOBS = ["gather_inputs", "check_entries", "apply_changes", "report_results", "settle_state"];

/** The cuts are made from the last up. Each puts its helper above the function or below it, and shifts the rest alike. */
async function reasonsAgainst(root: string, order: WorkOrder): Promise<string[]> {
  const { id, location } = order.finding!;
  const path = join(root, location.file);
  const before = readFileSync(path, "utf8");
  const cuts = cutsOf(order).sort((a, b) => b.line - a.line);
  const marks = before
    .split("\n")
    .map((line, at) => (cuts.some((cut) => cut.end_line === at + 1) ? `${line}\v` : line));
  let text = marks.join("\n");
  for (const [at, cut] of cuts.entries()) {
    const mark = text.lastIndexOf("\v");
    const shift = text.slice(0, mark).split("\n").length - cut.end_line;
    const moved = {
      ...cut,
      line: cut.line + shift,
      end_line: cut.end_line + shift,
      imports: cut.imports.map((line) => line + shift),
    };
    text = await applyCut(path, text.slice(0, mark) + text.slice(mark + 1), moved);
    text = text.replaceAll(HELPER, JOBS[at]).replaceAll(/\boutcome_\b/g, `${JOBS[at]}_result`);
  }
  try {
    writeFileSync(path, text);
    const { reasons } = await verify(id, { cwd: root });
    for (const { code, message } of reasons) console.log(`${basename(root)} ${id}: ${code} ${message}`);
    return reasons.map(({ code }) => code);
  } finally {
    writeFileSync(path, before);
  }
}

const tally = { findings: 0, no_cut: 0, no_move: 0, cuts: 0, predicted: 0, same: 0, unknown: 0, changed: 0, both: 0 };
/** The work orders whose cuts alone are said to be enough. */
const promised: [root: string, order: WorkOrder][] = [];

async function tryNext({ root, scan, queue }: Clone): Promise<void> {
  const order: WorkOrder = JSON.parse(JSON.stringify(await workOrder(scan, { id: queue.shift() })));
  const [cut] = cutsOf(order);
  tally.findings++;
  tally[cut ? "cuts" : "no_cut"]++;
  tally.no_move += Number(order.moves.length === 0);
  if (!cut) return;
  const { isPredicted, verdict } = await trial(root, order, cut);
  tally[verdict]++;
  tally.predicted += Number(isPredicted);
  tally.both += Number(isPredicted && verdict === "same");
  if (order.after_moves!.outcome !== "short" && !order.moves.some(({ kind }) => kind === "guard"))
    promised.push([root, order]);
}

await withClones(clones, async (open) => {
  const isDue = ({ queue }: Clone) => queue.length > 0 && tally.cuts < Number(wanted);
  while (open.some(isDue)) for (const clone of open) if (isDue(clone)) await tryNext(clone);
});
console.log(JSON.stringify(tally));

if (process.argv.includes("--verify")) {
  let passed = 0;
  for (const [root, order] of promised) passed += Number((await reasonsAgainst(root, order)).length === 0);
  console.log(JSON.stringify({ verified: promised.length, passed }));
}
