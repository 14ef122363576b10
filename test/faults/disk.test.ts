import { statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { tangle } from "../support/programs.js";
import { HEAL, PROJECT, type Repo } from "../support/repo.js";
import { acceptedIn, contentsOf, copyOf, filesUnder, project } from "./support.js";

function withFault(repo: Repo, fault: string, at: number, args: string[], under = ".") {
  const env = { FAULT: fault, FAULT_AT: String(at), FAULT_UNDER: repo.path(under) };
  return repo.run(process.execPath, ["--require", join(PROJECT, "test/faults/disk.cjs"), HEAL, ...args], { env });
}

// The cache is one commit behind, and one finding has been accepted.
let base: Repo;
let expected: any;
let [first, second] = ["", ""];

beforeAll(() => {
  base = project();
  [first, second] = base.findings("complexity").map(({ id }) => id);
  base.heal("accept", first, "--reason", "first");
  base.commit({ "src/new.ts": tangle("fresh", 9) });
  expected = copyOf(base).json("status", "--refresh");
});

/** Kills heal in its changes to the disk in turn, until a run gets through. Returns how far it came. */
async function killEverywhere(
  prepare: () => Repo,
  args: string[],
  check: (repo: Repo) => void,
  { under = ".", stride = 1 } = {},
) {
  for (let at = 0; ; at += stride) {
    const repo = prepare();
    if (withFault(repo, "SIGKILL", at, args, under).status === 0) return at;
    check(repo);
    // On a slow machine, vitest gives up a worker that has not answered for a minute.
    await new Promise(setImmediate);
  }
}

describe("kill -9", () => {
  function isUnharmed(repo: Repo) {
    expect(JSON.parse(repo.read(".heal/todo.json")).version).toBe(1);
    expect(repo.git("status", "--porcelain")).toBe("");
    expect(repo.json("status")).toEqual(expected);
    expect(JSON.parse(repo.read(".heal/todo.json"))).toEqual(expected);
    expect(filesUnder(repo.path(".heal")).filter((path) => path.endsWith(".tmp"))).toEqual([]);
  }

  it("in any write of the hook changes no later result", async () => {
    expect(await killEverywhere(() => copyOf(base), ["hook", "commit"], isUnharmed)).toBeGreaterThan(4);
  });

  it("all through a first status changes no later result", async () => {
    const cold = () => copyOf(base).write({ ".git/heal": null });
    expect(await killEverywhere(cold, ["status"], isUnharmed, { stride: 3 })).toBeGreaterThan(6);
  });

  it("in any write of accept loses no acceptance, and leaves no lock in the way", async () => {
    const args = ["accept", second, "--reason", "second"];
    const check = (repo: Repo) => {
      expect([[first], [first, second].sort()]).toContainEqual(acceptedIn(repo));
      expect(repo.heal(...args).status).toBe(0);
      expect(acceptedIn(repo)).toEqual([first, second].sort());
      expect(filesUnder(repo.path(".heal")).filter((path) => path.endsWith(".tmp"))).toEqual([]);
    };
    expect(await killEverywhere(() => copyOf(base), args, check, { under: ".heal" })).toBeGreaterThan(2);
  });

  it("cannot leave git's index locked, since heal never writes it", () => {
    // In a copy every file's timestamps are new, which a plain git status would record.
    const repo = copyOf(base);
    const before = statSync(repo.path(".git/index")).ino;
    repo.heal("status");
    expect(statSync(repo.path(".git/index")).ino).toBe(before);
  });
});

describe.each(["ENOSPC", "EROFS"])("a disk that answers %s", (code) => {
  it("still gives the list, says what it could not write, and leaves no file changed or half-written", () => {
    const repo = copyOf(base);
    const before = contentsOf(repo.root, /^\.git\/heal\/.*(?<!\.tmp)$/);
    const status = withFault(repo, code, 0, ["status", "--json"]);
    expect(JSON.parse(status.stdout)).toEqual(expected);
    expect(status).toMatchObject({ status: 0, stderr: expect.stringMatching(`could not write .*todo.json: ${code}`) });
    expect(withFault(repo, code, 0, ["hook", "commit"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("fresh"),
    });
    for (const args of [
      ["accept", second, "--reason", "r"],
      ["calibrate", "--force"],
    ]) {
      const refused = withFault(repo, code, 0, args);
      expect(refused).toMatchObject({
        status: 2,
        stdout: "",
        stderr: expect.stringMatching(`could not write .*: ${code}`),
      });
    }
    expect(contentsOf(repo.root, /^\.git\/heal\/.*(?<!\.tmp)$/)).toEqual(before);
  });
});

it("a disk that fills halfway leaves a cache that is right", () => {
  const repo = copyOf(base).write({ ".git/heal": null });
  expect(JSON.parse(withFault(repo, "ENOSPC", 12, ["status", "--json"]).stdout)).toEqual(expected);
  const [half, whole] = [repo, base].map((one) => filesUnder(one.path(".git/heal")).length);
  expect(half).toBeGreaterThan(0);
  expect(half).toBeLessThan(whole!);
  repo.write({ ".heal/todo.json": null });
  const limited = repo.run("sh", ["-c", 'ulimit -f 1; exec "$@"', "sh", process.execPath, HEAL, "status", "--json"]);
  expect(JSON.parse(limited.stdout)).toEqual(expected);
  expect(limited.stderr).toContain("EFBIG");
  expect(repo.json("status")).toEqual(expected);
});

it("a read-only git directory stops nothing, and is not mentioned", () => {
  const repo = copyOf(base).write({ ".git/heal": null });
  const status = withFault(repo, "EROFS", 0, ["status", "--json"], ".git");
  expect([JSON.parse(status.stdout), status.stderr]).toEqual([expected, ""]);
  expect(withFault(repo, "EROFS", 0, ["accept", second, "--reason", "r"], ".git").status).toBe(0);
  expect(acceptedIn(repo)).toHaveLength(2);
  expect(repo.has(".git/heal")).toBe(false);
});
