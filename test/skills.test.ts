import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { COMMANDS } from "../src/cli/program.js";
import { obtain } from "../src/model/collections.js";
import { HEAL, PROJECT } from "./support/repo.js";

const SKILLS = join(PROJECT, "skills");
const read = (path: string) => readFileSync(join(SKILLS, path), "utf8");
const pages = readdirSync(SKILLS, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".md"));

describe.each(readdirSync(SKILLS))("the skill %s", (name) => {
  const skill = () => read(`${name}/SKILL.md`);

  it("has portable frontmatter, and is short", () => {
    const fields = parse(/^---\n([^]*?)\n---\n/.exec(skill())![1]!);
    const portable = ["name", "description", "license", "compatibility", "metadata", "allowed-tools"];
    expect(portable).toEqual(expect.arrayContaining(Object.keys(fields)));
    expect(fields.name).toBe(name);
    expect(name).toMatch(/^heal(-[a-z0-9]+)+$/);
    expect(fields.description).toMatch(/^[^]{40,1024}$/);
    // About the 5,000 tokens that an agent keeps of a skill.
    expect(skill().length).toBeLessThan(18_000);
  });

  it("names each of its references, links only to files that exist, and never runs heal from a registry", () => {
    for (const page of pages.filter((path) => path.startsWith(join(name, "/")))) {
      if (!page.endsWith("SKILL.md")) expect(skill()).toContain(page.slice(name.length + 1).replaceAll("\\", "/"));
      const prose = read(page).replace(/```[^]*?```|`[^`]*`/g, "");
      const links = [...prose.matchAll(/\]\((?!\w+:|#)([^)#]+)/g)].map(([, link]) =>
        join(SKILLS, dirname(page), link!),
      );
      expect(links.filter((link) => !existsSync(link))).toEqual([]);
      expect(read(page)).not.toMatch(/npx heal|npm (i|install)( -\S+)* heal\b/);
    }
  });
});

const helps = new Map<string, string>();

/** Without the examples, which prove nothing. */
function helpOf(program: string, command: string[]) {
  const args = [join(dirname(HEAL), `${program}.cjs`), ...command, "--help"];
  return obtain(
    helps,
    args.join(" "),
    () => spawnSync(process.execPath, args, { encoding: "utf8" }).stdout.split("Examples:")[0]!,
  );
}

/** The heal command lines in a page's code spans and shell blocks, as words. */
function commandLines(markdown: string) {
  const blocks = [...markdown.matchAll(/```(?:sh|bash|shell|console)\n([^]*?)```/g)].map(([, code]) => code!);
  const spans = [...markdown.replace(/```[^]*?```/g, "").matchAll(/`([^`\n]+)`/g)].map(([, code]) => code!);
  return [...blocks, ...spans]
    .flatMap((code) => code.replace(/"[^"\n]*"|'[^'\n]*'|<[^>\n]*>/g, "<value>").split(/\n|&&|;| \| | #/))
    .map((line) =>
      line
        .replace(/[[\],]|-C \S+/g, " ")
        .trim()
        .split(/\s+/),
    )
    .filter(([program]) => program === "heal" || program === "heal-repair");
}

function unknownWords([program, ...words]: string[]) {
  const named = program === "heal" && /^[a-z]+$/.test(words[0] ?? "") ? words[0]! : null;
  if (named && !COMMANDS.includes(named)) return [named];
  const own = helpOf(program!, program === "heal" ? [named ?? "status"] : []);
  const takesAction = ["skills", "hook", "pairs"].includes(named!) && /^[a-z\\|]+$/.test(words[1] ?? "");
  const actions = takesAction ? words[1]!.split(/[\\|]+/) : [];
  const help =
    own + (own.includes("\nCommands:") ? actions.map((action) => helpOf(program!, [named!, action])).join("") : "");
  const flags = words.flatMap((word) => word.match(/(?<![\w-])--?[a-zA-Z][\w-]*/g) ?? []);
  return [
    ...actions.filter((action) => !new RegExp(`\\b${action}\\b`).test(help)),
    ...flags.filter((flag) => !new RegExp(`^ +(-\\w, )?${flag}(?![\\w-])`, "m").test(help)),
  ];
}

describe("the commands that skills name", () => {
  it("would be caught if they did not exist", () => {
    const page =
      "`heal mend`, `heal doctor --purge`, `heal skills renew`\n```sh\ngit log && heal uninstall --purge --pur\n```";
    expect(commandLines(page).flatMap(unknownWords)).toEqual(["--pur", "mend", "--purge", "renew"]);
  });

  it.each(pages)("exist, with their flags, in %s", (page) => {
    const unknown = commandLines(read(page)).flatMap((line) =>
      unknownWords(line).map((word) => `${word} in ${line.join(" ")}`),
    );
    expect(unknown).toEqual([]);
  });
});
