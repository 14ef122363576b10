import { describe, expect, it } from "vitest";
import { startTimeOf } from "../../src/repair/processes.js";
import { Repo } from "../support/repo.js";
import { codesOf, FIX, flat, nested, Shop, SPAWN, toml } from "./project.js";

describe("an agent that succeeds", () => {
  it("gets one commit with the trailer, even if it commits by itself, and the checkout is left as it was", () => {
    const shop = new Shop().agent(
      `cp "$HEAL_WORK_ORDER" "$OUT/file"; ${FIX}; heal verify "$HEAL_FINDING" > "$OUT/verdict"
       git stash pop; git -C . stash; git push . HEAD:refs/heads/pushed
       echo x > notes.local; git add -f notes.local; git commit -qam mine; git commit -q --allow-empty -m again`,
    );
    const { repo } = shop;
    repo.write({ "checks.js": "stashed" }).git("stash");
    repo.write({ "staged.txt": "a" }).git("add", "staged.txt");
    repo.write({ "src/ship.js": "half done" });
    const state = () => [repo.head, repo.read(".git/index"), repo.git("stash", "list"), repo.read("src/ship.js")];
    const before = state();
    const { status, branch, actions, diff, audit_log } = shop.json("--all");

    expect(status).toBe(0);
    expect(state()).toEqual(before);
    expect([shop.branches, shop.worktrees]).toEqual([[branch, "main"], 1]);
    expect(repo.git("log", "--format=%s|%(trailers:key=Heal-Fixes,valueonly)", `main..${branch}`)).toBe(
      `Reduce complexity in ship|${actions[0].finding.id}`,
    );
    expect(repo.git("diff", "--name-only", "main", branch)).toBe("src/ship.js");
    expect(diff.resolved.length + diff.improved.length).toBe(1);
    expect(shop.seen("prompt1")).toMatch(/^\| .*src\/ship\.js:1/m);
    expect(shop.seen("file")).toBe(shop.seen("prompt1"));
    expect(shop.seen("verdict")).toMatch(/^pass/);
    expect(audit_log).toBe(repo.path(".git/heal-repair/audit.jsonl"));
    const events = repo.read(".git/heal-repair/audit.jsonl").trim().split("\n");
    expect(events.map((line) => JSON.parse(line).event).join(" ")).toBe(
      "start run ran action run ran run ran try commit end",
    );
  });

  it("works under settings that are not committed, on a file whose name is shell code", () => {
    const file = "src/$(touch pwned) `x`.js";
    const shop = new Shop({ [file]: nested("pack", 9), "old/bill.js": nested("bill", 10) });
    shop.prop("flat.js", flat("pack", 9)).agent('for f in src/*pwned*.js; do cp "$OUT/flat.js" "$f"; done');
    shop.repo.write({ ".heal/config.toml": `${shop.repo.read(".heal/config.toml")}[git]\nexclude_paths = ["old/"]\n` });
    const { actions } = shop.json("--all", "--max-actions", "1");
    expect(actions.map(({ result, tries }: any) => [result, tries])).toEqual([
      ["committed", [{ files: [file], reasons: [] }]],
    ]);
    const naming = shop
      .seen("prompt1")
      .split("\n")
      .filter((line) => line.includes("pwned"));
    expect(new Set(naming.map((line) => line[0]))).toEqual(new Set(["|"]));
  });

  it("works down the queue past a finding that it cannot fix, and keeps a submodule", () => {
    const shop = new Shop({ "src/pack.js": nested("pack", 9), "src/bill.js": nested("bill", 10) });
    const { repo } = shop.prop("pack.js", flat("pack", 9));
    repo.git("-c", "protocol.file.allow=always", "submodule", "add", Repo.create({ a: "" }).root, "sub");
    repo.commit();
    shop.agent(
      `case $(cat "$HEAL_WORK_ORDER") in *src/pack.js:1*) cp "$OUT/pack.js" src;; *src/ship.js:1*) ${FIX};; esac`,
    );
    const { status, stdout } = shop.run("--all");
    expect(status).toBe(1);
    expect(stdout).toMatch(/2 commits on[^]*in pack[^]*in ship[^]*rolled back[^]*in bill .*2 tries/);
    expect(repo.git("log", "--format=", "--name-only", `main..${shop.branches[0]}`)).toBe("src/ship.js\nsrc/pack.js");
  });

  it("does not commit what set-up or the tests leave, even where the agent ran them", () => {
    const test = "test -f built.js && node checks.js && date > report.txt && echo ran >> log.txt && touch run.$$";
    const shop = new Shop({ "log.txt": "", "lock.txt": "" }, { setup: "touch built.js; echo 1 > lock.txt", test });
    const { branch } = shop.agent(`${FIX}; echo new > report.txt; echo ran >> log.txt; git add -A`).json("--all");
    expect(shop.repo.git("diff", "--name-only", "main", branch)).toBe("src/ship.js");
  });
});

describe("an agent that fails", () => {
  it("is rolled back when it breaks the tests, and its second try gets the reasons and a clean tree", () => {
    const shop = new Shop().agent(
      `sed 's/return "ship"/return "lost"/' "$OUT/flat.js" > src/ship.js; mkdir new; touch new/a junk.local`,
      `git status --porcelain --ignored > "$OUT/status"; ${FIX}`,
    );
    const { status, actions } = shop.json("--all");
    expect([status, actions[0].result]).toEqual([0, "committed"]);
    expect(codesOf(actions[0])[0]).toContain("tests_failed");
    expect(shop.seen("prompt2")).toMatch(/^\| tests_failed: [^]*^\| .*a plain order is shipped/m);
    expect(shop.seen("status")).toBe("");
  });

  const RENAME = `sed -i.local 's/export function ship/function inner/' src/ship.js
    echo 'export function ship(order) { return inner(order); }' >> src/ship.js`;

  it.each([
    ["moves the tangle, then does nothing", [RENAME, "true"], ["moved", "no_change"]],
    [
      "edits heal's settings, then the test command",
      [
        `${FIX}; echo '# x' >> .heal/config.toml`,
        `${FIX}; git update-index --assume-unchanged checks.js; : > checks.js`,
      ],
      ["off_limits", "off_limits"],
    ],
    [
      "makes a branch, then commits on one of the user's",
      [`git checkout -qb mine; ${FIX}`, `git checkout -q other; ${FIX}; git commit -qam x`],
      ["off_limits", "off_limits"],
    ],
    [
      "leans on an ignored file, then wrecks the worktree and gives up",
      [
        `${FIX}; echo 'import "./a.local/a.js";' >> src/ship.js; mkdir src/a.local; touch src/a.local/a.js`,
        "rm -rf .git src; git init -q sub; exit 3",
      ],
      ["tests_failed", "command_failed"],
    ],
  ])("leaves no commit and no branch when it %s", (_, tries, codes) => {
    const shop = new Shop().agent(...tries);
    shop.repo.git("branch", "other");
    const { status, branch, actions } = shop.json("--all");
    expect([status, branch, actions[0].result]).toEqual([1, null, "rolled_back"]);
    expect(codesOf(actions[0]).map(([first]: string[]) => first)).toEqual(codes);
    expect([shop.branches, shop.worktrees]).toEqual([["main", "other"], 1]);
    expect(shop.repo.git("rev-parse", "other")).toBe(shop.repo.head);
  });

  it("is stopped when it hangs", () => {
    const shop = new Shop({}, { test: "true" }).agent(`echo $$ > "$OUT/pid"; ${FIX}; sleep 600`, FIX);
    const { actions } = shop.json("--all", "--timeout", "3");
    expect(codesOf(actions[0])).toEqual([["timed_out"], []]);
    expect(startTimeOf(Number(shop.seen("pid")))).toBeNull();
  });

  it("leaves no background process", () => {
    const shop = new Shop().agent(`${SPAWN}\n${FIX}`);
    expect(shop.json("--all").actions[0].result).toBe("committed");
    expect(shop.seen("pids").trim().split(" ").map(Number).map(startTimeOf)).toEqual([null, null, null]);
  });

  it("stops the run if it is not installed", () => {
    const shop = new Shop({ ".heal/config.toml": toml({ test: "true", agent: "no-such-agent -p" }) });
    expect(shop.run("--all")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/could not be started.*no-such-agent/),
    });
  });
});
