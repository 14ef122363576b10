import { watch } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { tangle } from "../support/programs.js";
import { Repo, tempFolder } from "../support/repo.js";
import { acceptedIn, filesUnder, project, reportOf, start } from "./support.js";

it("20 processes at once across worktrees give each its own list, and lose no acceptance", async () => {
  const knots = Array.from({ length: 8 }, (_, at) => [`src/k${at}.ts`, tangle(`k${at}x`, 8)]);
  const main = project(Object.fromEntries(knots));
  const trees = [0, 1, 2].map((at) => {
    const tree = Object.assign(new Repo(join(tempFolder(), "tree")), { clock: main.clock });
    main.git("worktree", "add", "-q", "-b", `tree${at}`, tree.root);
    tree.commit({ "src/own.ts": tangle(`own${at}x`, 8 + at) });
    return tree;
  });
  const expected = await Promise.all(
    trees.map(async (tree) => (await reportOf(tree, true)).findings.map(({ id, scores }) => [id, scores])),
  );
  const ids = (await reportOf(main)).findings
    .filter(({ location }) => /k\d/.test(location.file))
    .map(({ id }) => id)
    .slice(0, 8);

  const accepts = ids.map((id) => start(main, ["accept", id, "--reason", "at once"]).ended);
  const commands = [
    ["status", "--json"],
    ["status", "--json", "--refresh"],
    ["hook", "commit"],
    ["status", "--json"],
  ];
  const runs = trees.map((tree) => Promise.all(commands.map((args) => start(tree, args).ended)));
  const all = [...(await Promise.all(accepts)), ...(await Promise.all(runs)).flat()];
  expect(all.map(({ status, stderr }) => [status, stderr])).toEqual(Array(20).fill([0, ""]));

  const listed = (json: string) => JSON.parse(json).findings.map(({ id, scores }: any) => [id, scores]);
  for (const [at, tree] of trees.entries()) {
    const [one, fresh, hook, two] = await runs[at]!;
    const texts = [
      one!.stdout,
      fresh!.stdout,
      two!.stdout,
      tree.read(".heal/todo.json"),
      tree.heal("status", "--json").stdout,
    ];
    expect(texts.map(listed)).toEqual(Array(5).fill(expected[at]));
    expect(hook!.stdout).toContain(`own${at}x`);
    expect(tree.git("status", "--porcelain")).toBe("");
  }
  expect(acceptedIn(main)).toEqual(ids.toSorted());
  expect(filesUnder(main.root).filter((path) => /\.(tmp|lock)$/.test(path))).toEqual([]);
});

it("accept waits for a living process that holds the lock, and then keeps what that one wrote", async () => {
  const repo = project();
  const [mine, theirs] = repo.findings("complexity").map(({ id }) => id);
  repo.heal("accept", theirs, "--reason", "theirs");
  const written = repo.read(".heal/accepted.json");
  const claim = `.heal/accepted.json.lock.${process.pid}.tmp`;
  repo.write({ ".heal/accepted.json": null, [claim]: "" });

  const { child, ended } = start(repo, ["accept", mine, "--reason", "mine"]);
  // Each try makes its claim and takes it back.
  await new Promise<void>((resume) => {
    let tries = 0;
    const watcher = watch(repo.path(".heal"), (_, name) => {
      if (name?.includes(`.lock.${child.pid}.`) && ++tries === 6) resume();
    });
    void ended.then(() => (watcher.close(), resume()));
  });
  expect(repo.has(".heal/accepted.json")).toBe(false);
  repo.write({ ".heal/accepted.json": written, [claim]: null });
  expect((await ended).status).toBe(0);
  expect(acceptedIn(repo)).toEqual([mine, theirs].sort());
});
