// npm run bench -- <clone>… [--no-scale] [--replay <commits>] [--peers <folder>] [--against <heal.cjs>]
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { installPeers } from "./peers.js";
import { benchAgainst, benchClone, checkReplay } from "./real.js";
import { benchScale } from "./scale.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    "no-scale": { type: "boolean" },
    replay: { type: "string" },
    peers: { type: "string" },
    against: { type: "string" },
  },
});
const clones = (positionals.length > 0 ? positionals : ["."]).map((path) => resolve(process.env.INIT_CWD ?? ".", path));
const folder = mkdtempSync(join(tmpdir(), "heal-bench-"));

try {
  console.log(
    `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}. Times are medians.`,
  );
  const peer = values.replay || values.against ? null : installPeers(values.peers);
  for (const clone of clones) {
    console.log(`\n${clone}`);
    if (peer) benchClone(clone, folder, peer);
    else if (values.against) benchAgainst(clone, folder, resolve(process.env.INIT_CWD ?? ".", values.against));
    else checkReplay(clone, folder, Number(values.replay));
  }
  if (peer && !values["no-scale"]) {
    console.log("\nGenerated: 1,000,000 lines and 50,000 commits (this takes minutes; --no-scale leaves it out)");
    benchScale(folder);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
