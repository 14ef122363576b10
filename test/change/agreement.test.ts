import fc from "fast-check";
import { expect, it } from "vitest";
import { changeBetween } from "../../src/change/change.js";
import { check } from "../../src/change/check.js";
import { reviewCommit } from "../../src/change/commit.js";
import { diffWorktree } from "../../src/change/diff.js";
import { gainsIn, setbacksIn } from "../../src/change/news.js";
import { scanWithRegressions } from "../../src/change/regressions.js";
import { openRepository } from "../../src/inputs/git/repository.js";
import { filterChanges, type Changes } from "../../src/model/finding.js";
import { restsOnHistory } from "../../src/model/observer.js";
import { atCommit, observerOf, WORKTREE } from "../../src/model/scan.js";
import { scanDifferences, scanOlder } from "../../src/scan/scan.js";
import { withSession } from "../../src/scan/session.js";
import { verifyFix } from "../../src/verify/index.js";
import { tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";
import { block, holding } from "../support/session.js";

/** `body` decides its code, whatever it is called and wherever it stands. */
interface Fn {
  name: string;
  body: string;
  size: number;
  file: number;
  kind: "tangle" | "copy" | "callback";
}

interface Program {
  functions: Fn[];
  paths: string[];
  imports: [from: number, to: number][];
}

const start = (): Program => ({
  paths: ["a", "b", "c", "d"],
  imports: [
    [0, 1],
    [1, 0],
    [2, 3],
  ],
  functions: [
    ...[16, 12, 20, 14].map((size, file): Fn => ({
      name: `knot${file}`,
      body: `knot${file}`,
      size,
      file,
      kind: "tangle",
    })),
    ...[15, 18].map((size): Fn => ({ name: `on${size}`, body: `on${size}`, size, file: 1, kind: "callback" })),
    ...[0, 2, 3].map((file): Fn => ({ name: `copy${file}`, body: "shared", size: 24, file, kind: "copy" })),
  ],
});

function textOf({ name, body, size, kind }: Fn) {
  if (kind === "copy") return holding(name, block(body, size));
  const text = tangle(body, size).replace(`function ${body}(`, `function ${name}(`);
  return kind === "tangle" ? text : `on(${text.replace(/^export function \w+/, "function ").trim()});\n`;
}

const filesOf = ({ functions, paths, imports }: Program) =>
  Object.fromEntries(
    paths.map((path, at) => [
      `src/${path}.ts`,
      imports.flatMap(([from, to]) => (from === at && to !== at ? `import "./${paths[to]}.js";\n` : [])).join("") +
        functions.flatMap((fn) => (fn.file === at ? textOf(fn) : [])).join(""),
    ]),
  );

const EDITS: Record<string, (program: Program, fn: Fn, n: number) => unknown> = {
  grow: (_, fn, n) => (fn.size += 1 + (n % 5)),
  shrink: (_, fn, n) => (fn.size = Math.max(1, fn.size - 1 - (n % 16))),
  rename: (_, fn, n) => (fn.name += `As${n}`),
  reword: (_, fn, n) => Object.assign(fn, { name: `${fn.name}Now${n}`, size: Math.ceil(fn.size * 0.7) }),
  move: (_, fn, n) => (fn.file = n % 4),
  remove: ({ functions }, fn) => functions.splice(functions.indexOf(fn), 1),
  add: ({ functions }, fn, n) => functions.unshift({ ...fn, name: `new${functions.length}x${n}`, body: `new${n}` }),
  paste: ({ functions }, fn, n) => functions.push({ ...fn, name: `${fn.name}Too${functions.length}`, file: n % 4 }),
  renameFile: ({ paths }, { file }, n) => (paths[file] += `${n}`),
  link: ({ imports }, { file }, n) => imports.push([file, n % 4]),
  unlink: ({ imports }, _, n) => imports.splice(n % 3, 1),
};

const idsOf = (changes: Changes) =>
  Object.fromEntries(Object.entries(changes).map(([fate, findings]) => [fate, findings.map(({ id }: any) => id)]));

it("gives each finding one fate in the hook, diff, check and verify, and the hooks' shortcuts change nothing", async () => {
  const repo = Repo.create({ ...filesOf(start()), ".heal/config.toml": 'preset = "strict"\n' });
  repo.heal("calibrate");
  repo.commit();
  const base = repo.git("rev-parse", "HEAD").trim();
  const seen = new Set<string>();
  const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(100), fc.nat(100));
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 5 }), async (edits) => {
    const program = start();
    for (const [name, at, n] of edits) EDITS[name]!(program, program.functions[at % program.functions.length]!, n);
    repo.git("reset", "-q", "--hard", base);
    repo.write({
      ...Object.fromEntries(start().paths.map((path) => [`src/${path}.ts`, null])),
      ...filesOf(program),
      "n.txt": "",
    });
    const afterEdits = await withSession(openRepository(repo.root), {}, async (session) => {
      const ids: string[] = [];
      for (const [editOf, text] of Object.entries(filesOf(program))) {
        if (text === filesOf(start())[editOf]) continue;
        const narrow = await scanWithRegressions(session, WORKTREE, { withoutHistorical: true, editOf });
        const change = changeBetween(await scanDifferences(session, atCommit(base), narrow), narrow);
        const isSkipped = !narrow.observers.some(({ metric }) => metric === "duplication");
        if (isSkipped) seen.add("an edit far from any copy");
        ids.push(...(await setbacksIn(session, change)).map(({ finding }) => finding.id));
      }
      return ids;
    });
    repo.commit();
    await withSession(openRepository(repo.root), {}, async (session) => {
      const after = await scanWithRegressions(session, WORKTREE);
      const full = changeBetween(await scanOlder(session, atCommit(base), after), after);
      const ofEdits = (changes: Changes) => filterChanges(changes, (one) => !restsOnHistory(observerOf(after, one)));
      const hook = await reviewCommit(session, null, () => undefined);
      const edits = { ...full, findings: ofEdits(full.findings) };
      expect(hook).toMatchObject({ setbacks: await setbacksIn(session, edits), ...gainsIn(edits) });
      const shortcut = changeBetween(await scanDifferences(session, atCommit(base), after), after);
      expect(shortcut.findings).toEqual(edits.findings);
      expect(new Set(afterEdits)).toEqual(new Set(hook.setbacks.map(({ finding }) => finding.id)));
      const diff = ofEdits((await diffWorktree(session, base)).diff);
      expect(idsOf(diff)).toEqual(idsOf(edits.findings));
      const { failures } = (await check(session, { base })).check;
      const told = hook.setbacks.map(({ finding }) => finding.id);
      expect(told).toEqual(expect.arrayContaining(failures.map(({ id }) => id)));
      if (failures.length > 0) seen.add("a failure");
      for (const [fate, findings] of Object.entries(diff))
        for (const { metric } of findings) seen.add(`${metric} ${fate}`);

      const moved = [...diff.worse, ...diff.improved];
      for (const old of full.before.report.findings.filter(({ location }) => full.edited.has(location.file))) {
        const { remaining, reasons } = await verifyFix(session, old.id, { base });
        const left = remaining.map(({ id }) => id);
        const later = moved.find(({ before }) => before.id === old.id);
        const isResolved = diff.resolved.some(({ id }) => id === old.id);
        if (later) expect(left).toContain(later.id);
        // All that may be left of a resolved finding are parts, which diff calls new or worse.
        const setbacks = [...diff.new, ...diff.worse];
        if (isResolved) expect(setbacks.map(({ id }) => id)).toEqual(expect.arrayContaining(left));
        else expect(left).not.toEqual([]);
        if (!isResolved && !diff.improved.includes(later!)) expect(reasons).not.toEqual([]);
        for (const { message } of reasons.filter(({ code }) => code === "regressed")) {
          const named = setbacks.filter(({ location: { file, line } }) => message.includes(`${file}:${line}`));
          expect(
            named.map((one) => "before" in one),
            message,
          ).toContain(message.includes("got worse"));
        }
      }
    });
  });
  await fc.assert(property, { seed: 12, numRuns: Number(process.env.HEAL_RUNS ?? 30) });
  const fates = ["new", "worse", "improved", "resolved"];
  expect([...seen]).toEqual(
    expect.arrayContaining([
      ...fates.map((fate) => `complexity ${fate}`),
      "duplication worse",
      "a failure",
      "an edit far from any copy",
    ]),
  );
});

it("knows a function that was renamed and reworded for the same one", () => {
  const fn: Fn = { name: "settle", body: "settle", size: 24, file: 0, kind: "tangle" };
  const repo = Repo.create({ "src/a.ts": textOf(fn) });
  repo.write({ "src/a.ts": textOf({ ...fn, name: "reconcile" }).replace(/settle1(\d)/g, "other$1") });
  const { new: added, resolved, worse, improved } = repo.json("diff", "HEAD");
  expect([...added, ...resolved, ...worse, ...improved]).toEqual([]);
});

it("knows which function a helper was split off, which were merged into one, and the edited lines", async () => {
  const [first, second] = [block("first", 6), block("second", 6)];
  const repo = Repo.create({
    "a.ts": holding("big", first + second) + holding("one", block("same", 6)) + holding("two", block("same", 6)),
  });
  repo.write({
    "a.ts":
      holding("big", `${first}  total = helper(total);\n`) +
      holding("one", "  both();\n") +
      holding("two", "  both();\n"),
    "b.ts": holding("helper", second) + holding("both", block("same", 6)) + holding("fresh", block("fresh", 6)),
  });
  await withSession(openRepository(repo.root), {}, async (session) => {
    const after = await scanWithRegressions(session, WORKTREE);
    const change = changeBetween(await scanOlder(session, atCommit(session.repository.head!), after), after);
    const origins = change
      .functions()
      .added.map((fn) => [fn.unit.name, change.originsOf(fn).map(({ unit }) => unit.name)]);
    expect(Object.fromEntries(origins)).toEqual({ helper: ["big"], both: ["one", "two"], fresh: [] });
    const [edit] = (await change.files())[0]!.edits;
    expect(edit).toMatchObject({ oldLine: 9, newLine: 9, added: ["  total = helper(total);"], removed: { length: 6 } });
  });
});
