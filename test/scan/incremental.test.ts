import fc from "fast-check";
import { cpSync, rmSync } from "node:fs";
import { expect, it } from "vitest";
import { tangle } from "../support/programs.js";
import { Repo, tempFolder } from "../support/repo.js";
import { block, checking, holding, scanOf } from "../support/session.js";

const FILES = 9;
const nameOf = (file: number) => `src/m${file}.ts`;

function splitClass(name: string, methods: number) {
  const method = (at: number) => `  ${at % 2 ? "send" : "parse"}${at}(x: number) {
    if (x > this.f${at % 2}) this.f${at % 2} += x * ${at};
    for (const y of this.g${at % 2}) if (y > x) this.f${at % 2} -= y + ${name}${at};
    return this.f${at % 2};
  }\n`;
  return `export class ${name} {\n  f0 = 0;\n  f1 = 0;\n  g0 = [1];\n  g1 = [2];\n${Array.from({ length: methods }, (_, at) => method(at)).join("")}}\n`;
}

/** Each bit of the seed adds something that one of the metrics looks for. */
function content(file: number, seed: number) {
  const others = Array.from({ length: FILES }, (_, at) => at).filter((at) => at !== file && (seed >> (at % 3)) & 1);
  return [
    ...others.map((at) => `import { use${at} } from "./m${at}.js";\n`),
    `export const use${file} = () => [${others.map((at) => `use${at}()`).join(", ")}];\n`,
    seed & 8 ? "// heal-ignore[complexity] -- on purpose\n" : "",
    tangle(`knot${file}`, 1 + (seed % 13)),
    seed & 16 ? holding(`copy${file}`, block("shared", 6 + (seed % 5))) : "",
    seed & 4 ? checking(`twin${file}`, 10 + (seed % 3), `${file}`) : "",
    seed & 32 ? splitClass(`Both${file}`, seed & 64 ? 64 : 10) : "",
  ].join("");
}

const file = fc.nat(FILES - 1);
const step = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(fc.constant("edit"), file, fc.nat(127)) },
  { weight: 3, arbitrary: fc.tuple(fc.constant("pair"), file, fc.nat(127)) },
  fc.tuple(
    fc.constantFrom("rename", "delete", "amend", "switch", "merge", "reset", "leap", "dirty", "accept"),
    file,
    fc.nat(127),
  ),
  fc.tuple(fc.constantFrom("switch", "merge", "rename"), file, fc.nat(127)),
);

function act(repo: Repo, [kind, at, seed]: [string, number, number]) {
  const other = () => (repo.git("branch", "--show-current") === "main" ? "side" : "main");
  const edit = { [nameOf(at)]: content(at, seed) };
  const actions: Record<string, () => unknown> = {
    edit: () => repo.commit(edit, seed % 2 ? "fix it" : "change"),
    pair: () =>
      [0, 1, 2].map((n) => repo.commit({ [nameOf(0)]: content(0, seed + n), [nameOf(1)]: content(1, seed + n) })),
    rename: () => repo.run("git", ["mv", nameOf(at), `src/moved${seed % 3}.ts`]) && seed % 2 && repo.commit(),
    delete: () => repo.commit({ [nameOf(at)]: null }),
    amend: () => repo.write(edit).git("commit", "-qa", "--allow-empty", "--amend", "-m", "amended"),
    switch: () => repo.git("checkout", "-qf", other()),
    merge: () => repo.run("git", ["merge", "-q", "--no-ff", "-X", "theirs", "-m", "merge", other()]),
    reset: () => repo.run("git", ["reset", "-q", "--hard", "HEAD~1"]),
    leap: () => (repo.clock += (seed - 20) * 4 * 86_400) && repo.commit(edit),
    dirty: () => repo.write(edit),
    accept: () => repo.heal("accept", repo.findings()[0]?.id ?? "none", "--reason", "fine"),
  };
  actions[kind]!();
  // A merge that stopped at a conflict is finished as it stands.
  if (repo.has(".git/MERGE_HEAD")) repo.commit();
}

/** A full scan of a copy, so that the cache under test is never reset by it. */
async function fromScratch(repo: Repo, folder: string) {
  rmSync(folder, { recursive: true });
  cpSync(repo.root, folder, { recursive: true });
  return (await scanOf(new Repo(folder), true)).report;
}

it("gives the same report from the cache as from nothing, whatever happened to the repository", async () => {
  const seen = new Set<string>();
  const spare = tempFolder();
  const floors = "[metrics.hub]\nfloor_ok = 1\nfloor_critical = 4\n[metrics.lcom]\nfloor_ok = 1\nfloor_critical = 2\n";
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(step, fc.boolean()), { minLength: 14, maxLength: 18 }), async (steps) => {
      const start = Array.from({ length: FILES }, (_, at) => [nameOf(at), content(at, at * 14 + 7)]);
      const repo = Repo.create({ ...Object.fromEntries(start), ".heal/config.toml": floors });
      repo.git("branch", "side");
      await scanOf(repo);
      for (const [action, hook] of steps) {
        act(repo, action as [string, number, number]);
        if (hook) expect(repo.heal("hook", "commit").stderr).toBe("");
        const { report } = await scanOf(repo);
        expect(report).toEqual(await fromScratch(repo, spare));
        for (const { metric, values } of report.findings) seen.add(values.edited ? "edited copies" : metric);
      }
    }),
    { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 3), endOnFailure: true },
  );
  expect([...seen].sort()).toEqual([
    "change_coupling",
    "complexity",
    "duplication",
    "edited copies",
    "god_object",
    "hub",
    "import_cycle",
    "lcom",
  ]);
}, 900_000);

it("reads from git only the blobs and commits that are new", () => {
  const copy = block("shared", 12);
  const repo = Repo.create({ "old.ts": holding("original", copy), "other.ts": tangle("knot", 3) });
  repo.commit({ "other.ts": tangle("knot", 4) });
  repo.heal("hook", "commit");
  // With these objects gone, a run that read them again would say so, or fail.
  const gone = ["HEAD:old.ts", "HEAD:other.ts", "HEAD~1^{tree}"].map((name) => repo.git("rev-parse", name));
  repo.commit({ "new.ts": holding("pasted", copy) });
  for (const id of gone) rmSync(repo.path(`.git/objects/${id.slice(0, 2)}/${id.slice(2)}`));
  expect(repo.heal("hook", "commit").output).toMatch(/new\.ts:3 +pasted +new, 2 copies of 12 lines.*also at old\.ts:3/);
  expect(JSON.parse(repo.read(".heal/todo.json"))).toMatchObject({
    skipped: [],
    history: { complete: true, commits: 3 },
  });
});

it("measures alike in workers and on the main thread", async () => {
  const repo = Repo.create(
    Object.fromEntries(Array.from({ length: 400 }, (_, at) => [nameOf(at), tangle(`knot${at}`, 1 + (at % 9))])),
  );
  const { files } = repo.json("metrics");
  expect(files).toHaveLength(400);
  for (const { file, functions } of files) expect(functions[0].ccn).toBe(3 + 2 * (Number(/\d+/.exec(file)) % 9));
});
