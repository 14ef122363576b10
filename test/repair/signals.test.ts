import { readdirSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { startTimeOf } from "../../src/repair/processes.js";
import { Shop, SPAWN } from "./project.js";

const PATIENCE = { timeout: 120_000, interval: 100 };

/** A run that has made one commit, and whose agent has made another and now hangs. */
async function hanging() {
  const shop = new Shop().agent(`git commit -q --allow-empty -m unverified\n${SPAWN}\nsleep 600`);
  const config = `${shop.repo.read(".heal/config.toml")}[[repair.commands]]\nname = "note"\nrun = "echo a > note.txt"\n`;
  shop.repo.write({ ".heal/config.toml": config });
  const run = shop.start("--all");
  await vi.waitFor(() => expect(shop.seen("pids")).toMatch(/\n$/), PATIENCE);
  const pids = shop.seen("pids").trim().split(" ").map(Number);
  const alive = () => pids.filter((pid) => startTimeOf(pid) !== null).length;
  const subjects = () => shop.repo.git("log", "--format=%s", `main..${shop.branches[0]}`);
  return { shop, run, alive, subjects };
}

it.each([
  ["SIGINT", -1, 130],
  ["SIGTERM", 1, 143],
])("ends in good order on %s", async (signal, target, code) => {
  const { shop, run, alive, subjects } = await hanging();
  expect(alive()).toBe(3);
  process.kill(target * run.pid, signal);
  const { status, stdout } = await run.ended;
  expect([status, alive(), subjects(), shop.worktrees]).toEqual([code, 0, "Run note", 1]);
  expect(stdout).toMatch(new RegExp(`1 commit on[^]*interrupted by ${signal}`));
  expect(readdirSync(shop.tmp)).toEqual([]);
});

it("leaves a live run alone, loses nothing to SIGKILL, and clears up in the next run", async () => {
  const { shop, run, alive, subjects } = await hanging();
  const beside = shop.json();
  expect([beside.branch, alive(), shop.worktrees]).toEqual([`${shop.branches[0]}-2`, 3, 2]);

  process.kill(-run.pid, "SIGKILL");
  await vi.waitFor(() => expect(alive()).toBe(0), PATIENCE);
  expect([subjects(), shop.worktrees]).toEqual(["Run note", 2]);

  expect(shop.run().stderr).toContain("cleared what a killed run left");
  expect([subjects(), shop.worktrees, readdirSync(shop.tmp)]).toEqual(["Run note", 1, []]);
});
