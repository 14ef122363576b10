// Prints the notes on each of a repository's last commits, and the findings for which the gate fails it, as JSON
// lines. Merges are left out. The settings are the clone's own, or the defaults.
// Usage: npx tsx studies/change-notes/replay.ts <clone> [commits=100] [--show] [--only detector,gate,…] [--from ref]
// --show prints each as text, with the evidence that a packet would give.
import { basename, resolve } from "node:path";
import { parseArgs } from "node:util";
import { changeBetween } from "../../src/change/change.js";
import { failuresOf } from "../../src/change/check.js";
import { whereAdded } from "../../src/change/growth.js";
import { CHANGE_DETECTORS, notesOn } from "../../src/change/notes/index.js";
import { openRepository } from "../../src/inputs/git/repository.js";
import type { Change } from "../../src/model/change.js";
import { atCommit } from "../../src/model/scan.js";
import { changeOf } from "../../src/render/changes.js";
import { scanDifferences, scanTree } from "../../src/scan/scan.js";
import { withSession, type Session } from "../../src/scan/session.js";
import { GATE, git, scratchClone, type Item } from "./clone.js";
import { evidenceOf } from "./evidence.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { show: { type: "boolean" }, only: { type: "string" }, from: { type: "string", default: "HEAD" } },
});
const [clone, count = "100"] = positionals;
const only = options.only?.split(",");
const unknown = only?.filter((name) => name !== GATE && !CHANGE_DETECTORS.some((one) => one.name === name)) ?? [];
if (!clone || unknown.length > 0) throw new Error(clone ? `no detector ${unknown.join()}` : "name a clone to replay");

async function blocksOf({ settings }: Session, change: Change): Promise<Omit<Item, "commit">[]> {
  if (only && !only.includes(GATE)) return [];
  const { findings } = failuresOf(change, [], settings.config.check);
  return (await Promise.all(findings.map((finding) => whereAdded(change, finding)))).map(({ finding }) => {
    const { id, location, related } = finding;
    const message = [location.symbol, changeOf(finding)].filter(Boolean).join(": ");
    return { id, detector: GATE, message, location, related };
  });
}

const scratch = scratchClone(clone, "replay");
const log = git(clone, "log", "--no-merges", "--min-parents=1", `-${count}`, "--format=%H %P", options.from);

function shown(item: Item): string {
  const { commit, detector, location, message } = item;
  const head = `## ${basename(resolve(clone!))} ${commit.slice(0, 10)}\n${detector} ${location.file}:${location.line} ${message}`;
  return `${head}\n${evidenceOf(scratch, item).replace(/^/gm, "    ")}`;
}

// Run from source, heal has no build id to tell it that a cache is of older code.
await withSession(openRepository(scratch), { refresh: true }, async (session) => {
  for (const entry of log.split("\n").filter(Boolean)) {
    const [commit, parent] = entry.split(" ") as [string, string];
    const after = await scanTree(session, atCommit(commit), { withoutHistorical: true });
    const change = changeBetween(await scanDifferences(session, atCommit(parent), after), after);
    for (const found of [...(await notesOn(session, change, { only })), ...(await blocksOf(session, change))])
      console.log(options.show ? shown({ commit, ...found }) : JSON.stringify({ commit, ...found }));
  }
});
