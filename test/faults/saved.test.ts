import { rmSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readPairs } from "../../src/inputs/doc-pairs.js";
import { openRepository } from "../../src/inputs/git/repository.js";
import { loadSettings, settingsAt } from "../../src/inputs/settings.js";
import { simple, tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";
import { scanOf } from "../support/session.js";
import { reportOf } from "./support.js";

const utf16 = (text: string) => Buffer.from(text, "utf16le");

const FORMS: Record<string, (text: string) => string | Buffer> = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  "UTF-16 with CRLF": (text) => utf16(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
  "big-endian UTF-16": (text) => utf16(`\uFEFF${text}`).swap16(),
  "UTF-16 without a mark": utf16,
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no final newline": (text) => text.trimEnd(),
};

const ACCEPTANCE = {
  id: "complexity-0123456789ab",
  metric: "complexity",
  file: "é.ts",
  symbol: "f",
  reason: "déjà vu",
  ceiling: { ccn: 9 },
};
const PYTHON = `def größe(a):\n${[1, 2, 3, 4, 5, 6, 7].map((n) => `    if a.x${n}:\n        while a.y${n} > ${n}:\n            a.z${n}(${"a, ".repeat(n)})\n`).join("")}`;

const SETTINGS = {
  ".heal/config.toml": '# réglages\npreset = "strict"\n[git]\nexclude_paths = ["hérité/"]\n',
  ".heal/calibration.toml": "version = 1\n[ladders.ccn]\np75 = 4\np90 = 6\np95 = 8\n",
  ".heal/accepted.json": `${JSON.stringify({ version: 1, accepted: [ACCEPTANCE] }, null, 2)}\n`,
  ".heal/doc_pairs.json": '{ "version": 1,\n"pairs": [{ "doc": "é.md", "srcs": ["a/é.ts"] }] }\n',
};

const TEXTS = {
  ...SETTINGS,
  "a/é.ts": `// café\n${tangle("größe", 9)}`,
  "b/é.py": PYTHON,
  "hérité/old.ts": tangle("old", 9),
  "généré/out.ts": tangle("made", 9),
  ".gitattributes": "généré/** linguist-generated\n",
  "package.json": '{\n"workspaces": ["a"]\n}\n',
  "pnpm-workspace.yaml": "packages:\n  - b\n",
  "go.work": "use (\n  ./c\n)\n",
  "a/package.json": "{}\n",
  "b/package.json": "{}\n",
  "c/go.mod": "module c\n",
};

const savedAs = (form: string, texts: Record<string, string>) =>
  Object.fromEntries(Object.entries(texts).map(([path, text]) => [path, FORMS[form]!(text)]));

describe("files as people save them", () => {
  async function readingOf(repo: Repo) {
    const { report, project, settings } = await scanOf(repo);
    const { findings, skipped, workspaces, totals } = report;
    return {
      findings,
      skipped,
      workspaces,
      totals,
      settings,
      commits: project.history.commits.length,
      pairs: readPairs(repo.root),
    };
  }

  it.each(Object.keys(FORMS))("with %s give the clean files' result, committed or not", async (form) => {
    const repo = Repo.create({ "first.ts": simple("first") });
    const texts = { ...TEXTS, ".git-blame-ignore-revs": `${repo.head}\n` };
    repo.commit(texts);
    const clean = await readingOf(repo);
    expect(clean).toMatchObject({
      workspaces: ["a", "b", "c"],
      commits: 1,
      skipped: [],
      settings: { acceptances: [ACCEPTANCE] },
    });
    expect(clean.findings.map(({ location }) => `${location.file} ${location.symbol}`).sort()).toEqual([
      "a/é.ts größe",
      "b/é.py größe",
    ]);
    expect(await readingOf(repo.write(savedAs(form, texts)))).toEqual(clean);
    repo.git("commit", "-qa", "--amend", "--no-edit");
    expect(await readingOf(repo)).toEqual(clean);
    expect(settingsAt(openRepository(repo.root), repo.head)).toEqual(clean.settings);
  });

  it.each([
    [".healrc.yaml", 'git:\n  exclude_paths: ["é/"]\n'],
    [".healrc.json", '{ "git":\n{ "exclude_paths": ["é/"] } }\n'],
    ["package.json", '{ "heal":\n{ "git": { "exclude_paths": ["é/"] } } }\n'],
  ])("hold the same config in %s", (path, text) => {
    const repo = Repo.create();
    for (const form of Object.keys(FORMS)) {
      expect(loadSettings(repo.write(savedAs(form, { [path]: text })).root).config.git.exclude_paths, form).toEqual([
        "é/",
      ]);
    }
  });

  it("with a byte-order mark and one stray byte are still UTF-8", () => {
    const config = Buffer.concat([Buffer.from(`\uFEFF${SETTINGS[".heal/config.toml"]}# `), Buffer.of(0x92)]);
    const { root } = Repo.create().write({ ".heal/config.toml": config });
    expect(loadSettings(root).config.git.exclude_paths).toEqual(["hérité/"]);
  });

  it("in an encoding that heal does not read are named", async () => {
    const utf32 = (text: string) => Buffer.from(Uint32Array.from(`\uFEFF${text}`, (one) => one.codePointAt(0)!).buffer);
    const repo = Repo.create({ "a.ts": utf32(tangle("a", 9)) });
    expect((await reportOf(repo)).skipped).toEqual([{ file: "a.ts", reason: expect.stringContaining("UTF-16") }]);
    expect(() => loadSettings(repo.write({ ".heal/config.toml": utf32("[git]\n") }).root)).toThrow(
      /config.toml: .*UTF-16/,
    );
  });
});

describe("odd file names", () => {
  it("are measured and keep their history, committed or not", async () => {
    const names = [
      "a b.ts",
      "日本/語.ts",
      "🔥.ts",
      "q\"uo'te.ts",
      "tab\there.ts",
      "new\nline.ts",
      "back\\slash.ts",
      " lead.ts",
      "-rf.ts",
      ":(top)x.ts",
      "*.ts",
      "[id].ts",
      "%E9.ts",
      "__proto__/constructor.ts",
    ];
    const files = (blocks: number) => Object.fromEntries(names.map((name, at) => [name, tangle(`f${at}x`, blocks)]));
    const repo = Repo.create(files(2));
    for (const step of [() => repo.write(files(9)), () => repo.commit()]) {
      step();
      const { report, project } = await scanOf(repo);
      const found = report.findings.filter(({ metric }) => metric === "complexity");
      expect(found.map(({ location }) => location.file).sort()).toEqual(names.toSorted());
      expect(names.filter((name) => project.history.commitsOf(name).length === 0)).toEqual([]);
    }
  });

  // Other systems refuse such names.
  it.runIf(process.platform === "linux")("that are not UTF-8 stay apart", async () => {
    const repo = Repo.create();
    const [acute, grave] = ["caf\xe9.ts", "caf\xe8.ts"].map((name) => Buffer.from(repo.path(name), "latin1")) as [
      Buffer,
      Buffer,
    ];
    const files = async () => (await reportOf(repo)).findings.map(({ location }) => location.file).sort();
    writeFileSync(acute, tangle("acute", 9));
    writeFileSync(grave, tangle("grave", 8));
    repo.commit({ "café.ts": tangle("plain", 7) });
    expect(await files()).toEqual(["caf%E8.ts", "caf%E9.ts", "café.ts"]);
    expect((await scanOf(repo)).project.history.commitsOf("caf%E8.ts")).toHaveLength(1);
    rmSync(grave);
    writeFileSync(acute, tangle("acute", 10));
    expect((await reportOf(repo)).skipped).toEqual([{ file: "caf%E9.ts", reason: "its name is not UTF-8" }]);
    repo.commit();
    expect(await files()).toEqual(["caf%E9.ts", "café.ts"]);
  });
});

it.each(Object.keys(SETTINGS))(
  "conflict markers in %s are named with their line, and the file is left alone",
  (path) => {
    const text = SETTINGS[path as keyof typeof SETTINGS];
    const conflicted = FORMS.CRLF!(`\n<<<<<<< HEAD\n${text}=======\n${text}>>>>>>> side\n`);
    const repo = Repo.create({
      ".healrc.yaml": "features: { docs: { enabled: true } }\n",
      "a.ts": tangle("a", 9),
      "README.md": "# a\n",
      [path]: conflicted,
    });
    const message = expect.stringContaining(`${path}:2: holds merge-conflict markers`);
    expect(repo.heal("status")).toMatchObject({ status: 2, stdout: "", stderr: message });
    expect(repo.heal("hook", "commit")).toMatchObject({ status: 0, stderr: message });
    expect(repo.read(path)).toBe(conflicted);
  },
);
