import { chmodSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { installGitHooks } from "../../src/install/git-hooks.js";
import { runnerScript } from "../../src/install/runner.js";
import { HEAL, Repo, tempFolder } from "../support/repo.js";
import { doctor, install, open, outcomes, script, snapshot, uninstall, warning } from "./fixture.js";

const START = { "a.txt": "a\n" };

afterEach(() => vi.unstubAllEnvs());

function worktreeOf(repo: Repo) {
  const linked = new Repo(join(tempFolder(), "linked"));
  repo.git("worktree", "add", "-q", "-b", "linked", linked.root);
  return linked;
}

describe("when heal starts", () => {
  it("starts once for a commit, an amend and a merge, without the certificate bundle", () => {
    const repo = Repo.create(START);
    const { starts } = install(repo);
    repo.git("switch", "-qc", "side");
    repo.commit({ "b.txt": "b" }, "b", { env: { NODE_EXTRA_CA_CERTS: "/certificates" } });
    expect(starts()).toEqual(["hook commit"]);
    repo.git("commit", "-q", "--amend", "--no-verify", "-m", "again");
    expect(starts()).toEqual(["hook commit"]);
    repo.git("switch", "-q", "main");
    repo.git("merge", "-q", "--no-ff", "-m", "merge", "side");
    expect(starts()).toEqual(["hook merge 0"]);
  });

  it.each([
    ["the main checkout", (repo: Repo) => repo, "--merge"],
    ["the main checkout", (repo: Repo) => repo, "--apply"],
    ["a linked worktree", worktreeOf, "--merge"],
  ])("starts once for a rebase of 20 commits in %s (%#)", (_, checkoutOf, backend) => {
    const main = Repo.create(START);
    main.git("branch", "base");
    const repo = checkoutOf(main);
    for (let at = 0; at < 20; at++) repo.commit({ [`${at}.txt`]: `${at}` });
    const { starts } = install(repo);
    repo.git("rebase", "-q", "--force-rebase", backend, "base");
    expect(starts()).toEqual(["hook rewrite rebase"]);
  });

  it("installs from a linked worktree into the shared folder", () => {
    const repo = Repo.create(START);
    const linked = worktreeOf(repo);
    const { starts } = install(linked);
    expect(repo.has(".git/hooks/post-commit")).toBe(true);
    linked.commit();
    repo.commit();
    expect(starts()).toEqual(["hook commit", "hook commit"]);
    expect(outcomes(linked)).toEqual(["ok", "ok", "ok"]);
  });

  it("makes the hooks folder where git's template had none", () => {
    const repo = Repo.create(START, "--template=");
    const { starts } = install(repo);
    repo.commit();
    expect(starts()).toEqual(["hook commit"]);
  });
});

describe("finding Node", () => {
  it("uses the recorded Node with a bare PATH, and says in one line when that is gone too", () => {
    const repo = Repo.create(START);
    const { starts, node } = install(repo);
    const bare = tempFolder();
    symlinkSync(join(repo.git("--exec-path"), "git"), join(bare, "git"));
    repo.commit({}, "from a GUI", { env: { PATH: bare } });
    expect(starts()).toEqual(["hook commit"]);
    rmSync(node);
    expect(repo.commit({}, "again", { env: { PATH: bare } })).toMatch(/^heal: Node was not found.*\n$/);
    expect(repo.run(".git/hooks/post-commit", [], { env: { PATH: bare } }).status).toBe(0);
    expect(warning(repo)).toMatch(/broken: .*it's node, which the hooks start, is gone/);
  });

  it("falls back on the Node of PATH, and says so when heal is gone", () => {
    const repo = Repo.create(START);
    install(repo);
    const heal = script(join(tempFolder(), "heal.cjs"), "console.log('started', process.argv[3])");
    script(repo.path(".git/heal-hook"), runnerScript("/removed/node", heal));
    expect(repo.commit()).toBe("started commit\n");
    rmSync(heal);
    expect(repo.commit()).toMatch(/^heal: .*heal.cjs is gone.*\n$/);
  });

  it("writes a Windows path so that sh can read it", () => {
    const text = runnerScript("C:\\Program Files\\nodejs\\node.exe", HEAL);
    expect(text.startsWith("#!/bin/sh\n")).toBe(true);
    expect(text).not.toMatch(/\r|npx/);
    expect(text).toContain("node='C:/Program Files/nodejs/node.exe'\n");
  });
});

describe("beside an existing hook", () => {
  const LOG = 'echo "$(basename "$0") $1 $(wc -w | tr -d " ")" >>.git/ran';
  const NODE = `#!${process.execPath}\nconst fs = require("fs"), words = fs.readFileSync(0, "utf8").trim().split(/\\s+/);
    fs.appendFileSync(".git/ran", [require("./neighbour.cjs")(process.argv[1]), process.argv[2], words.length].join(" ") + "\\n");`;
  const hook = (text: string | Buffer) => (repo: Repo) => script(repo.path(".git/hooks/post-rewrite"), text);

  const CASES: Record<string, (repo: Repo) => unknown> = {
    "ends in exit": hook(`#!/bin/sh -eu\n${LOG}\nexit 0`),
    "ends in exec": hook(`#!/usr/bin/env bash\nset -euo pipefail\n${LOG}\nexec true\n`),
    "has no shebang": hook(`${LOG}\n`),
    "is not UTF-8": hook(Buffer.from(`#!/bin/sh\n# caf\xe9\n${LOG}\n`, "latin1")),
    "restarts itself": hook(`#!/bin/sh\n[ -n "$AGAIN" ] || AGAIN=1 exec sh "$0" "$@"\n${LOG}\n`),
    "is not shell, and loads a neighbour": (repo) => {
      repo.write({ ".git/hooks/neighbour.cjs": 'module.exports = require("path").basename' });
      hook(NODE)(repo);
    },
    "is a link to a dispatcher that reads its own name and folder": (repo) => {
      repo.commit({ "tools/dispatch": '#!/bin/sh\n. "$(dirname "$0")/$(basename "$0").d/log"\n' });
      repo.write({ ".git/hooks/post-rewrite.d/log": LOG });
      chmodSync(repo.path("tools/dispatch"), 0o755);
      symlinkSync("../../tools/dispatch", repo.path(".git/hooks/post-rewrite"));
    },
    "is a link to another hook": (repo) => {
      script(repo.path(".git/hooks/post-merge"), `#!/bin/sh\n${LOG}\n`);
      symlinkSync("post-merge", repo.path(".git/hooks/post-rewrite"));
    },
  };

  it.each(Object.keys(CASES))("runs one that %s, with its arguments and input, and restores it", (name) => {
    const repo = Repo.create(START);
    CASES[name]!(repo);
    const before = snapshot(repo.root);
    installGitHooks(open(repo));
    const installed = snapshot(repo.root);
    expect(installGitHooks(open(repo)).map(({ outcome }) => outcome)).toEqual(["ok"]);
    expect(snapshot(repo.root)).toEqual(installed);

    const { starts } = install(repo);
    expect(outcomes(repo)).toEqual(["ok", "ok", "ok"]);
    expect([repo.has(".git/ran"), starts()]).toEqual([false, []]);
    const input = "old new\n";
    expect(repo.run("sh", ["-c", ".git/hooks/post-rewrite rebase"], { input }).status).toBe(0);
    expect(starts()).toEqual(["hook rewrite rebase"]);
    repo.git("commit", "-q", "--amend", "--allow-empty", "-m", "amended");
    expect(repo.read(".git/ran")).toBe("post-rewrite rebase 2\npost-rewrite amend 2\n");

    uninstall(repo);
    expect(snapshot(repo.root)).toEqual(before);
  });

  it("keeps a disabled hook disabled, and a dangling link as it is", () => {
    const repo = Repo.create(START);
    script(repo.path(".git/hooks/post-commit"), "#!/bin/sh\necho switched on\n", 0o644);
    symlinkSync("nowhere", repo.path(".git/hooks/post-merge"));
    const before = snapshot(repo.root);
    const { starts } = install(repo);
    expect([repo.commit(), starts()]).toEqual(["", ["hook commit"]]);
    uninstall(repo);
    expect(snapshot(repo.root)).toEqual(before);
  });

  it("does not start for another hook that links to the same file", () => {
    const repo = Repo.create(START);
    script(repo.path(".git/hooks/post-merge"), "#!/bin/sh\necho theirs\n");
    symlinkSync("post-merge", repo.path(".git/hooks/post-checkout"));
    const { starts } = install(repo);
    expect([repo.run("git", ["switch", "-qc", "side"]).output, starts()]).toEqual(["theirs\n", []]);
  });

  it("keeps lines added after the install", () => {
    const repo = Repo.create(START);
    install(repo);
    repo.write({ ".git/hooks/post-commit": `${repo.read(".git/hooks/post-commit")}echo mine\n` });
    uninstall(repo);
    expect(repo.commit()).toBe("mine\n");
  });

  it("loses neither hook when a second one replaces heal's", () => {
    const repo = Repo.create(START);
    for (const word of ["first", "second"]) {
      script(repo.path(".git/hooks/post-commit"), `#!${process.execPath}\nconsole.log("${word}")`);
      install(repo);
    }
    expect(uninstall(repo).at(-1)!.message).toContain(".git/hooks.before-heal holds a hook of yours");
    expect(repo.commit()).toBe("second\n");
    expect(repo.read(".git/hooks.before-heal/post-commit.1")).toContain("first");
  });

  it("adds nothing to a hook that already calls heal", () => {
    const repo = Repo.create(START);
    script(repo.path(".git/hooks/post-commit"), "#!/bin/sh\nheal hook commit\n");
    install(repo);
    expect(repo.read(".git/hooks/post-commit")).toBe("#!/bin/sh\nheal hook commit\n");
    expect(outcomes(repo)).toEqual(["attention", "ok", "ok"]);
  });
});

describe("core.hooksPath", () => {
  it("puts no machine path in a tracked folder, and is silent for a teammate", () => {
    const repo = Repo.create({ ".githooks/README": "hooks" });
    repo.git("config", "core.hooksPath", ".githooks");
    const { starts } = install(repo);
    repo.commit();
    expect(starts()).toEqual(["hook commit"]);
    expect(repo.read(".githooks/post-commit")).not.toMatch(/node|heal\.cjs|heal-test-/);
    const teammate = repo.clone("-c", "core.hooksPath=.githooks");
    expect([teammate.commit(), starts()]).toEqual(["", []]);
    expect(warning(teammate)).toContain("not set up in this clone; run heal init");
  });

  it("explains a global, outside or dangling folder, and writes nothing there", () => {
    const repo = Repo.create(START);
    const shared = tempFolder();
    const refusal = () => install(repo).results[0]!.message;
    vi.stubEnv("GIT_CONFIG_GLOBAL", script(join(tempFolder(), "config"), `[core]\nhooksPath = ${shared}\n`));
    expect(refusal()).toContain("in git's global config");
    repo.git("config", "core.hooksPath", shared);
    expect(refusal()).toContain("outside this repository");
    repo.git("config", "core.hooksPath", ".husky/_");
    expect(refusal()).toContain("which is not a folder");
    expect([snapshot(shared), repo.has(".husky"), repo.has(".git/hooks/post-commit")]).toEqual([{}, false, false]);
    expect(outcomes(repo)).toEqual(["fault", "fault", "fault"]);
  });
});

describe("the diagnosis", () => {
  it("tells absent, bypassed and broken apart", () => {
    const repo = Repo.create({ "hooks/README": "" });
    expect(warning(repo)).toBe("the post-commit hook is absent: run heal init");
    install(repo);
    expect(warning(repo)).toBeNull();
    chmodSync(repo.path(".git/hooks/post-commit"), 0o644);
    expect(warning(repo)).toContain("broken: .git/hooks/post-commit is not executable");
    install(repo);
    expect(warning(repo)).toBeNull();
    repo.git("config", "core.hooksPath", "hooks");
    expect(warning(repo)).toContain("bypassed: heal is in .git/hooks, but git runs the hooks in hooks");
  });

  it("finds, by running the hook, what reading it does not", () => {
    const repo = Repo.create(START);
    install(repo);
    repo.write({ ".git/hooks/post-commit": repo.read(".git/hooks/post-commit").replace("\n", "\nexit 0\n") });
    expect(doctor(repo)[0]).toEqual({
      outcome: "fault",
      message: expect.stringContaining("ended before heal's block"),
    });
  });
});
