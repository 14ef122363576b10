import fc from "fast-check";
import { cpSync, renameSync, rmSync, utimesSync } from "node:fs";
import { expect, it } from "vitest";
import { openRepository } from "../../src/inputs/git/repository.js";
import { atCommit, everyFinding, WORKTREE } from "../../src/model/scan.js";
import { scanDifferences, scanTree } from "../../src/scan/scan.js";
import { withSession } from "../../src/scan/session.js";
import { record } from "../observers/test/support.js";
import { tangle } from "../support/programs.js";
import { Repo, tempFolder, type Files } from "../support/repo.js";
import { block, checking, holding, scanOf } from "../support/session.js";

const FILES = 6;
/** The file that all others import. */
const HUB = 5;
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
  const others = Array.from({ length: FILES }, (_, at) => at).filter(
    (at) => at !== file && (at === HUB || (seed >> (at % 3)) & 1),
  );
  return [
    ...others.map((at) => `import { use${at} } from "./m${at}.js";\n`),
    `export const use${file} = () => [${others.map((at) => `use${at}()`).join(", ")}];\n`,
    seed & 8 ? "// heal-ignore[complexity] -- on purpose\n" : "",
    tangle(`${seed % 3 ? "tiedKnot" : "looseKnot"}${file}`, 1 + (seed % 13)),
    seed & 16 ? holding(`copy${file}`, block("shared", 6 + (seed % 5))) : "",
    seed & 4 ? checking(`twin${file}`, 10 + (seed % 3), `${file}`) : "",
    seed & 32 ? splitClass(`Both${file}`, seed & 64 ? 64 : 10) : "",
  ].join("");
}

function testsOf(file: number, seed: number) {
  const test = (at: number) =>
    `it${(seed >> at) & 1 ? ".skip" : ""}("case ${at}", () => expect(use${file}()).toHaveLength(${seed}));\n`;
  return `import { use${file} } from "./m${file}.js";\n${[0, 1, 2].map(test).join("")}`;
}

const PASSAGE = Array.from({ length: 30 }, (_, at) => `Step ${at} follows the one before.`).join(" ");

function page(file: number, seed: number) {
  const next = (file + 1 + (seed % 2)) % FILES;
  return [
    `# Part ${file}\n\n## ${seed & 1 ? "Usage" : "Calling"}`,
    `Call \`tiedKnot${file}()\` or \`looseKnot${file}()\`, from [the source](../${nameOf(file)}).`,
    seed & 2 ? `See [the next part](p${next}.md#usage).` : "",
    seed & 4 ? "TODO: one.\n\nTODO: two.\n\nTODO: three." : "",
    seed & 8 ? PASSAGE : "",
  ].join("\n\n");
}

function pairs(seed: number) {
  const paired = [0, 1, 2, FILES].map((at) => ({ doc: `docs/p${at}.md`, srcs: [nameOf((at + (seed & 1)) % FILES)] }));
  return JSON.stringify({ version: 1, pairs: paired.filter((_, at) => at !== seed % 7) });
}

const config = (seed: number) => `[git]\nexclude_paths = [${seed & 1 ? `"${nameOf(seed % FILES)}"` : ""}]
[metrics.hub]\nfloor_ok = 1\nfloor_critical = 4\n[metrics.lcom]\nfloor_ok = 1\nfloor_critical = ${2 + (seed % 3)}
[features.test]\nenabled = true\n[features.docs]\nenabled = true\n`;

/** A report on most of the files as they are now. It is dated now, or with the last commit and so before any file. */
function runTests(repo: Repo, seed: number) {
  const paths = Array.from({ length: FILES }, (_, at) => nameOf(at)).filter((_, at) => at !== seed % 9);
  const records = paths.flatMap((path, at) => (repo.has(path) ? record(path, repo.read(path), (seed * at) % 23) : []));
  repo.write({ "coverage/lcov.info": records.join("") });
  if (seed & 1) utimesSync(repo.path("coverage/lcov.info"), repo.clock, repo.clock);
}

type Action = (repo: Repo, at: number, seed: number) => unknown;

const edit = (at: number, seed: number): Files => ({ [nameOf(at)]: content(at, seed) });
const otherBranch = (repo: Repo) => (repo.read(".git/HEAD").includes("main") ? "side" : "main");
/** Commits the files, or leaves them as uncommitted work. */
const save = (repo: Repo, seed: number, files: Files) => (seed % 3 ? repo.commit(files) : repo.write(files));
const anyPath = (at: number, seed: number) => [nameOf(at), `docs/p${at}.md`, `src/m${at}.test.ts`][seed % 3]!;

const ACTIONS: Record<string, Action> = {
  edit: (repo, at, seed) => save(repo, seed, edit(at, seed)),
  fix: (repo, at, seed) => repo.commit(edit(at, seed), "fix it"),
  pair: (repo, _, seed) => repo.commit({ ...edit(0, seed), ...edit(1, seed) }),
  tests: (repo, at, seed) => save(repo, seed, { [`src/m${at}.test.ts`]: testsOf(at, seed) }),
  coverage: (repo, _, seed) => runTests(repo, seed),
  page: (repo, at, seed) => save(repo, seed, { [`docs/p${at}.md`]: page(at, seed) }),
  pairs: (repo, _, seed) => save(repo, seed, { ".heal/doc_pairs.json": pairs(seed) }),
  config: (repo, _, seed) => save(repo, seed, { ".heal/config.toml": config(seed) }),
  rename(repo, at, seed) {
    repo.run("git", ["mv", anyPath(at, seed), anyPath(FILES + (at % 2), seed)]);
    if (seed % 2) repo.commit();
  },
  delete: (repo, at, seed) => save(repo, at, { [anyPath(at, seed)]: null }),
  amend: (repo, at, seed) => repo.write(edit(at, seed)).git("commit", "-qa", "--allow-empty", "--amend", "-m", "again"),
  switch: (repo) => repo.git("checkout", "-qf", otherBranch(repo)),
  merge(repo) {
    repo.run("git", ["merge", "-q", "--no-ff", "-X", "theirs", "-m", "merge", otherBranch(repo)]);
    // A merge that stopped at a conflict is finished as it stands.
    if (repo.has(".git/MERGE_HEAD")) repo.commit();
  },
  reset: (repo) => repo.git("reset", "-q", "--hard", "HEAD~1"),
  leap: (repo, at, seed) => (repo.clock += (seed - 20) * 4 * 86_400) && repo.commit(edit(at, seed)),
};

/** Two branches with something for every family, an acceptance, and a warm cache. */
async function startingPoint() {
  const each = (filesOf: (at: number) => Files) =>
    Object.assign({}, ...Array.from({ length: FILES }, (_, at) => filesOf(at)));
  const repo = Repo.create({
    ...each((at) => edit(at, at * 21 + 7)),
    ...each((at) => ({ [`docs/p${at}.md`]: page(at, at * 5 + 2), [`src/m${at}.test.ts`]: testsOf(at, at * 8) })),
    "README.md": "# Parts\n\nStart at [the first](docs/p0.md).\n",
    ".gitignore": "coverage/\n",
    ".heal/config.toml": config(0),
    ".heal/doc_pairs.json": pairs(6),
  });
  for (const seed of [1, 2]) repo.commit({ ...edit(2, seed), "src/m2.test.ts": testsOf(2, seed) });
  for (let at = 0; at < 12; at++) ACTIONS[at % 2 ? "pair" : "fix"]!(repo, 2 + (at % 4), 4 + at * 9);
  const { id } = (await scanOf(repo)).report.findings.find(({ metric }) => metric === "complexity")!;
  expect(repo.heal("accept", id, "--reason", "it is a table").status).toBe(0);
  repo.commit();
  repo.git("checkout", "-qb", "side");
  repo.commit({ ...edit(4, 52), "docs/p4.md": page(4, 13) });
  repo.git("checkout", "-q", "main");
  repo.commit(edit(HUB, 23));
  await scanOf(repo);
  return repo;
}

/** The scans that the hook makes, or the one that `status` does. */
const scansOf = (repo: Repo, asHook: boolean) =>
  withSession(openRepository(repo.root), {}, async (session) => {
    const scan = await scanTree(session, asHook ? atCommit(session.repository.head!) : WORKTREE);
    const scans = asHook
      ? [scan, await scanDifferences(session, atCommit(repo.git("rev-parse", "HEAD~1")), scan)]
      : [scan];
    return scans.map((one) => ({ report: one.report, findings: everyFinding(one) }));
  });

/** In the same folder, since coverage goes by the dates of files. The cache under test is put aside meanwhile. */
async function fromNothing(repo: Repo, asHook: boolean) {
  renameSync(repo.path(".git/heal"), repo.path(".git/aside"));
  const scans = await scansOf(repo, asHook);
  repo.write({ ".git/heal": null });
  renameSync(repo.path(".git/aside"), repo.path(".git/heal"));
  return scans;
}

const action = fc.tuple(fc.constantFrom(...Object.keys(ACTIONS)), fc.nat(FILES - 1), fc.nat(127));
const step = fc.tuple(fc.array(action, { minLength: 1, maxLength: 3 }), fc.boolean());

it("gives the same findings from the cache as from nothing, whatever happened to the repository", async () => {
  const seen = new Set<string>();
  const start = await startingPoint();
  await fc.assert(
    fc.asyncProperty(fc.nat(127), fc.array(step, { minLength: 3, maxLength: 3 }), async (first, steps) => {
      const repo = Object.assign(new Repo(tempFolder()), { clock: start.clock });
      cpSync(start.root, repo.root, { recursive: true });
      runTests(repo, first);
      for (const [actions, asHook] of steps) {
        for (const [name, at, seed] of actions) ACTIONS[name]!(repo, at, seed);
        const scans = await scansOf(repo, asHook);
        expect(scans).toEqual(await fromNothing(repo, asHook));
        for (const { metric, values, accepted } of scans[0]!.report.findings) {
          seen.add(values.edited ? "edited copies" : metric);
          if (accepted) seen.add("accepted");
        }
      }
    }),
    {
      seed: Number(process.env.SEED ?? 7),
      numRuns: Number(process.env.RUNS ?? 30),
      endOnFailure: true,
      unbiased: true,
    },
  );
  const metrics = (await scanOf(start)).observers.map(({ metric }) => metric);
  expect(metrics).toEqual(expect.arrayContaining(["complexity", "coverage_pct", "doc_drift"]));
  expect([...seen].sort()).toEqual([...metrics, "accepted", "edited copies"].sort());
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
  expect(repo.heal("hook", "commit").output).toMatch(
    /new\.ts:3-14 +pasted +duplication: new, 2 copies of 12 lines.*also at old\.ts:3/,
  );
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
