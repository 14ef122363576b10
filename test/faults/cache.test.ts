import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { tangle } from "../support/programs.js";
import { PROJECT, Repo, tempFolder } from "../support/repo.js";
import { scanOf } from "../support/session.js";
import { copyOf, filesUnder, project, reportOf } from "./support.js";

const flipped = (share: number) => (bytes: Buffer) => {
  const at = Math.floor((bytes.length - 1) * share);
  return Buffer.from(bytes.map((byte, index) => (index === at ? byte ^ 0x04 : byte)));
};

const DAMAGE: Record<string, (bytes: Buffer) => Buffer> = {
  emptied: () => Buffer.alloc(0),
  halved: (bytes) => bytes.subarray(0, bytes.length >> 1),
  "one byte short": (bytes) => bytes.subarray(0, -1),
  lengthened: (bytes) => Buffer.concat([bytes, bytes]),
  zeroed: (bytes) => Buffer.alloc(bytes.length),
  garbage: (bytes) => Buffer.from(bytes.map((_, at) => (at * 197 + 89) >> 2)),
  ...Object.fromEntries([0, 0.05, 0.2, 0.5, 0.8, 1].map((share) => [`flipped at ${share}`, flipped(share)])),
};

let repo: Repo;
beforeAll(() => void (repo = project()));

const damage = (path: string, how: string) => writeFileSync(path, DAMAGE[how]!(readFileSync(path)));
const cacheFiles = () => filesUnder(repo.path(".git/heal"));

describe("a damaged cache gives the result of none", () => {
  it("whichever file it is, and whatever the damage", async () => {
    const expected = await reportOf(repo, true);
    const whole = cacheFiles().map((path) => [path, readFileSync(path)] as const);
    expect(whole.length).toBeGreaterThan(5);
    for (const [at, [path]] of whole.entries()) {
      // All files share one format. The one with every part meets every damage, and the others take turns.
      const ways = Object.keys(DAMAGE).filter((_, way) => path.includes("code.content") || (way + at) % 6 === 0);
      for (const how of ways) {
        for (const file of cacheFiles()) rmSync(file);
        for (const [file, bytes] of whole) writeFileSync(file, bytes);
        damage(path, how);
        expect(await reportOf(repo), `${path} ${how}`).toEqual(expected);
      }
    }
  });

  it("where the damage shows only halfway through a command, which then prints once", () => {
    const commands = [
      ["metrics", "--json"],
      ["explain", "src/hot.ts"],
      ["diff", "HEAD~9"],
      ["hook", "commit"],
      ["status"],
    ];
    repo.write({ ".git/heal": null });
    for (const args of commands) {
      const expected = repo.heal(...args).output;
      for (const path of cacheFiles()) damage(path, path.endsWith(".pack") ? "flipped at 1" : "flipped at 0.5");
      expect(repo.heal(...args).output).toBe(expected);
    }
  });

  it("where a folder stands for each file, or a file for the folder", async () => {
    const expected = await reportOf(repo, true);
    for (const path of cacheFiles()) {
      rmSync(path);
      mkdirSync(path);
    }
    expect(await reportOf(repo)).toEqual(expected);
    repo.write({ ".git/heal": null }).write({ ".git/heal": "junk" });
    expect(await reportOf(repo)).toEqual(expected);
    repo.write({ ".git/heal": null });
  });
});

describe("a foreign cache", () => {
  it("of another repository with the same paths changes nothing", async () => {
    const other = Repo.create({ "src/hot.ts": tangle("hot", 5), "src/café.ts": tangle("knot", 7) });
    await scanOf(other);
    const expected = await reportOf(repo, true);
    repo.write({ ".git/heal": null });
    cpSync(other.path(".git/heal"), repo.path(".git/heal"), { recursive: true });
    expect(await reportOf(repo)).toEqual(expected);
  });

  it("of another version is not read, and not removed while that version may be in use", () => {
    const own = copyOf(repo).write({ ".git/heal": null });
    const expected = own.json("status");
    const name = readdirSync(own.path(".git/heal")).find((one) => one.startsWith("cache-"))!;
    renameSync(own.path(`.git/heal/${name}`), own.path(".git/heal/cache-other"));
    const theirs = filesUnder(own.path(".git/heal/cache-other"));
    for (const path of theirs) damage(path, "garbage");
    expect(own.json("status")).toEqual(expected);
    expect(filesUnder(own.path(".git/heal/cache-other"))).toEqual(theirs);
  });
});

it("damaged bytecode in heal's own folder is compiled again", () => {
  const home = tempFolder();
  for (const part of ["dist", "package.json"]) {
    cpSync(join(PROJECT, part), join(home, part), { recursive: true, filter: (path) => !path.endsWith(".bytecode") });
  }
  const status = () => repo.run(process.execPath, [join(home, "dist/heal.cjs"), "status", "--json"]);
  // A status that parses stores none.
  status();
  const expected = status();
  const [path] = filesUnder(home).filter((file) => file.endsWith(".bytecode"));
  const whole = readFileSync(path!);
  const holed = Buffer.from(whole).fill(0, 4096, 65_536);
  for (const bytes of [DAMAGE.emptied!(whole), DAMAGE.halved!(whole), DAMAGE.garbage!(whole), holed]) {
    writeFileSync(path!, bytes);
    expect(status().stdout).toBe(expected.stdout);
  }
});
