import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { applyToSkills, type SkillAction } from "../../src/install/skills.js";
import { hashText } from "../../src/model/hash.js";
import { PROJECT, Repo } from "../support/repo.js";

const PATCH = ".claude/skills/heal-code-patch";
const [SKILL, REFERENCE] = ["SKILL.md", "references/refactorings.md"];
const shipped = (file: string) => readFileSync(join(PROJECT, "skills/heal-code-patch", file), "utf8");

const act = (repo: Repo, action: SkillAction, force = false) =>
  applyToSkills(repo.root, action, ["claude"], force).find(({ folder }) => folder === PATCH)!;

/** A skill as an earlier heal left it. */
function earlier(folder: string, files: Record<string, string>, version = 1) {
  const entries = Object.entries(files);
  const hashes = Object.fromEntries(entries.map(([file, text]) => [file, hashText(text)]));
  return {
    ...Object.fromEntries(entries.map(([file, text]) => [`${folder}/${file}`, text])),
    [`${folder}/.heal-skill.json`]: JSON.stringify({ version, files: hashes }),
  };
}

describe("heal skills", () => {
  it("installs every skill for the agents named, and removes them without a trace", () => {
    const repo = Repo.create();
    const names = readdirSync(join(PROJECT, "skills"));
    repo.heal("skills", "install", "--target", "all");
    for (const folder of [".claude/skills", ".agents/skills"]) expect(readdirSync(repo.path(folder))).toEqual(names);
    repo.heal("skills", "uninstall", "--target", "codex");
    expect(repo.json("skills", "status").skills.map(({ state }: any) => state)).toEqual(names.map(() => "current"));
    repo.heal("skills", "uninstall");
    expect(readdirSync(repo.root)).toEqual([".git"]);
    expect(repo.heal("skills", "install", "--target", "emacs").status).toBe(2);
  });

  it("updates what the user left alone, and keeps what they edited or added", () => {
    const repo = Repo.create()
      .write(earlier(PATCH, { [SKILL]: "old", [REFERENCE]: "old", "retired.md": "old" }))
      .write(earlier(".claude/skills/heal-retired", { [SKILL]: "old" }));
    expect(act(repo, "status").state).toBe("outdated");
    repo.write({ [`${PATCH}/${SKILL}`]: "mine", [`${PATCH}/notes.md`]: "mine" });
    expect(act(repo, "update")).toMatchObject({ state: "edited", edited: [SKILL], superseded: [SKILL] });
    expect(act(repo, "update")).toMatchObject({ changed: false, superseded: [SKILL] });
    expect([SKILL, REFERENCE].map((file) => repo.read(`${PATCH}/${file}`))).toEqual(["mine", shipped(REFERENCE)]);
    expect([repo.has(`${PATCH}/retired.md`), repo.has(".claude/skills/heal-retired")]).toEqual([false, false]);
    expect(act(repo, "uninstall")).toMatchObject({ state: "edited", changed: false });
    expect(act(repo, "update", true).state).toBe("current");
    act(repo, "uninstall");
    expect(readdirSync(repo.path(PATCH))).toEqual(["notes.md"]);
  });

  it("takes other line ends for no edit, and a deletion for one until the next install", () => {
    const repo = Repo.create();
    act(repo, "install");
    repo.write({ [`${PATCH}/${SKILL}`]: shipped(SKILL).replaceAll("\n", "\r\n"), [`${PATCH}/${REFERENCE}`]: null });
    expect(act(repo, "update").edited).toEqual([REFERENCE]);
    expect(act(repo, "install").state).toBe("current");
  });

  it("leaves someone else's skill of the same name alone", () => {
    const repo = Repo.create().write({ [`${PATCH}/${SKILL}`]: "theirs" });
    for (const action of ["install", "update", "uninstall"] as const) expect(act(repo, action).state).toBe("foreign");
    expect(readdirSync(repo.path(PATCH))).toEqual([SKILL]);
  });

  it("removes nothing outside the skill whatever its manifest lists, and refuses a newer manifest", () => {
    const repo = Repo.create().write(earlier(PATCH, { [SKILL]: "old", "../../../kept.txt": "kept" }));
    act(repo, "update", true);
    act(repo, "uninstall", true);
    expect(repo.read("kept.txt")).toBe("kept");
    expect(() => act(repo.write(earlier(PATCH, {}, 2)), "update")).toThrow("newer heal");
  });
});
