// Files that the released build stored, and that its users wrote, open whole.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { parse as parseToml } from "smol-toml";
import { describe, expect, test } from "vitest";
import { PROJECT, tempFolder } from "../support/repo.js";
import { brokenSamples, valueFields } from "./contract.js";
import released from "./fixtures/contract.json";
import stored from "./fixtures/stored.json";
import { Project, tangled } from "./project.js";

const AUDIT_LOG = ".git/heal-repair/audit.jsonl";

const bare = () => new Project(tempFolder(), PROJECT).begin().fixAndRegress(stored.trailer);

/** A checkout as the released build left it, with this build in its place. */
function upgraded() {
  const project = bare();
  for (const { path, executable, text, base64 } of stored.files) {
    const content = base64 ? Buffer.from(base64, "base64") : project.localise(text!);
    project.write({ [path]: content }, executable ? 0o755 : 0o644);
  }
  return project;
}

const textOf = (path: string) => stored.files.find((file) => file.path === path)!.text!;
const findingsOf = (project: Project): any[] => project.json("heal status --all").findings;
const complexityOf = (project: Project, name: string) =>
  findingsOf(project).find(({ metric, location }) => metric === "complexity" && location.symbol === name);

describe("settings", () => {
  const project = bare();

  test("the fixture sets every released key", () => {
    const set = Object.keys(valueFields(JSON.parse(stored.configs[".healrc.json"])));
    const keys = Object.keys(released.schemas["config.schema.json"]).map((key) => key.replace("*", "cognitive"));
    expect(set).toEqual(expect.arrayContaining(keys));
  });

  test.each(Object.entries(stored.configs))("those in %s take effect", (path, text) => {
    project.write({ ...Object.fromEntries(Object.keys(stored.configs).map((other) => [other, null])), [path]: text });
    const { findings, workspaces } = project.json("heal status --all");
    expect(workspaces).toEqual(["lib"]);
    expect(new Set(findings.map(({ family }: any) => family))).toEqual(new Set(["code", "test", "docs"]));
    expect(
      findings.filter(({ location }: any) => /^(legacy|docs\/drafts|as-\w+|checks)\//.test(location.file)),
    ).toEqual([]);
    expect(findings.filter(({ severity, tier }: any) => severity === "critical" && tier !== "must")).toEqual([]);

    const { files } = project.json("heal metrics");
    expect(files.find(({ file }: any) => file === "examples/part.ts").role).toBe("production");
    expect(files.find(({ file }: any) => file === "src/tax.ts").coverage).toBeGreaterThan(0);

    const { ladders, file } = project.json(`heal explain ${stored.id}`);
    expect(ladders.find(({ scale }: any) => scale === "cognitive").ladder.floors).toEqual({ ok: 11, critical: 41 });
    expect(file.window_days).toBe(500);

    const { fail_on, limits } = project.json("heal check --base HEAD");
    expect([fail_on, ...limits.map(({ limit }: any) => limit)]).toEqual(["critical", 9000, 90, 1]);

    expect(project.json("heal-repair --dry-run")).toMatchObject({
      copy: ["reports"],
      setup: ["git --version"],
      test: "git status",
      strategies: [{ name: "tidy", run: "node tidy.cjs", safety: "safe" }, { run: "git version" }],
    });
  });
});

describe("what is in .heal/ and in the history", () => {
  const project = upgraded();
  const { accepted } = JSON.parse(textOf(".heal/accepted.json"));

  test("findings keep their ids, and each acceptance holds", () => {
    const findings = findingsOf(project);
    expect(findings.map(({ id }) => id)).toEqual(expect.arrayContaining(stored.ids));
    const idsOf = (list: any[]) => list.map(({ id }) => id).sort();
    expect(idsOf(findings.filter((one) => one.accepted))).toEqual(idsOf(accepted));
  });

  test("a Heal-Fixes trailer marks the finding that came back, and a suppression comment silences", () => {
    expect(findingsOf(project).flatMap(({ id, regressed }) => (regressed ? [`Heal-Fixes: ${id}`] : []))).toEqual([
      stored.trailer,
    ]);
    expect(project.json("heal status").suppressions).toMatchObject({ silenced: 1, problems: [] });
  });

  test("todo.json is rewritten with every field that it had", () => {
    project.write({ "src/more.ts": tangled("more", 30) });
    project.sh("heal status");
    expect(project.read(".heal/todo.json")).toContain("src/more.ts");
    const [was, now] = [textOf(".heal/todo.json"), project.read(".heal/todo.json")].map((text) => JSON.parse(text));
    expect(brokenSamples(valueFields(was), valueFields(now))).toEqual([]);
  });

  test("the stored percentiles are used, and not taken again", () => {
    const { commit, ladders, workspaces } = parseToml(textOf(".heal/calibration.toml")) as any;
    project.commit({ "lib/more.ts": Array.from({ length: 40 }, (_, at) => tangled(`more${at}x`, 9)).join("") }, "More");
    for (const [target, { ccn }] of [
      [stored.id, ladders],
      ["lib/more.ts:2", workspaces.lib],
    ]) {
      const { ladder } = project.json(`heal explain ${target}`).ladders.find(({ scale }: any) => scale === "ccn");
      expect(ladder).toMatchObject({ p75: ccn.p75, p90: ccn.p90, p95: ccn.p95 });
    }
    expect(project.json("heal diff").base).toBe(commit);
  });

  test("rewriting accepted.json and doc_pairs.json loses nothing", () => {
    project.json(`heal accept ${stored.id} --reason later`);
    expect(JSON.parse(project.read(".heal/accepted.json")).accepted).toEqual(expect.arrayContaining(accepted));
    project.json("heal pairs suggest --write");
    const { pairs } = JSON.parse(textOf(".heal/doc_pairs.json"));
    expect(JSON.parse(project.read(".heal/doc_pairs.json")).pairs).toEqual(expect.arrayContaining(pairs));
  });

  test("an acceptance follows a function that moves, and ends at its ceiling", () => {
    project.write({ "src/tax.ts": "export const vat = 20;\n", "src/rate.ts": tangled("tax", 27) });
    expect(complexityOf(project, "tax")).toMatchObject({ accepted: true, location: { file: "src/rate.ts" } });
    project.write({ "src/tax.ts": tangled("tax", 28), "src/rate.ts": "" });
    expect(complexityOf(project, "tax")).toMatchObject({ accepted: false, reopened: true });
  });
});

describe("what was installed", () => {
  test("the git hooks run heal and the user's own hook, and uninstall gives back what was there", () => {
    const project = upgraded();
    expect(project.sh("heal status").stderr).not.toContain("heal init");
    const printed = project.commit({ "src/fresh.ts": tangled("fresh", 30) }, "Fresh");
    expect(printed).toContain("src/fresh.ts");
    expect(printed).toContain("own commit hook");
    project.json("heal uninstall");
    for (const [path, text] of Object.entries(stored.before)) expect(project.read(path)).toBe(text);
    const left = [".heal/calibration.toml", ".git/hooks/post-rewrite", ".git/heal-hook", ".claude/skills/heal-setup"];
    expect(left.filter((path) => existsSync(join(project.root, path)))).toEqual([]);
  });

  test("init adds no second hook, doctor passes, and a skill's receipt tells the user's edit", () => {
    const project = upgraded();
    project.write({ ".claude/skills/heal-setup/SKILL.md": "mine\n" });
    const skill = project.json("heal skills update").skills.find(({ name }: any) => name === "heal-setup");
    expect(skill.edited).toEqual(["SKILL.md"]);
    project.json("heal init --yes --agent-hooks");
    expect(project.read(".claude/skills/heal-setup/SKILL.md")).toBe("mine\n");
    expect(project.read(".git/hooks/post-merge").match(/>>> heal >>>/g)).toHaveLength(1);
    expect(JSON.parse(project.read(".claude/settings.json")).hooks.Stop).toHaveLength(1);
    expect(project.sh("heal doctor").status).toBe(0);
  });

  test("the agent hooks answer, and do not repeat what a conversation was told before the upgrade", () => {
    const project = upgraded();
    const { hooks } = JSON.parse(textOf(".claude/settings.json"));
    const reply = (event: string, conversation: string) =>
      project.run("sh", ["-c", hooks[event][0].hooks[0].command], project.event(conversation)).stdout;
    expect(reply("SessionStart", "later")).toContain("src/price.ts");
    project.write({ "src/fresh.ts": tangled("fresh", 30) });
    for (const event of ["PostToolUse", "Stop"]) {
      expect(reply(event, "later")).toContain("src/fresh.ts");
      expect(reply(event, "earlier")).toBe("");
    }
  });

  test("heal-repair clears up after a killed run, and adds to its audit log", () => {
    const project = upgraded();
    const claim = stored.files.find(({ path }) => path.includes("/running/"))!;
    const { worktree } = JSON.parse(project.localise(claim.text!));
    project.git("worktree", "add", "-q", "--detach", worktree);
    project.json("heal-repair --strategy tidy");
    expect([worktree, join(project.root, claim.path)].filter(existsSync)).toEqual([]);
    const [was, now] = [project.localise(textOf(AUDIT_LOG)), project.read(AUDIT_LOG)];
    expect(now.slice(0, was.length)).toBe(was);
    const events = (log: string) =>
      valueFields(
        log
          .trim()
          .split("\n")
          .map((line) => JSON.parse(line)),
      );
    expect(brokenSamples(events(was), events(now.slice(was.length)))).toEqual([]);
  });
});
