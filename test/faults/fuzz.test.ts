import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseAccepted } from "../../src/inputs/accepted.js";
import { parseAttributes } from "../../src/inputs/attributes.js";
import { parseCalibration } from "../../src/inputs/calibration.js";
import { CONFIG_TEMPLATE, readConfig } from "../../src/inputs/config.js";
import { parsePairs } from "../../src/inputs/doc-pairs.js";
import { parseBatch, readBlobs } from "../../src/inputs/git/blobs.js";
import { logOfCommits, parseLog } from "../../src/inputs/git/log.js";
import { openRepository } from "../../src/inputs/git/repository.js";
import { nameBytes, outputText } from "../../src/inputs/git/run.js";
import { matcherOf } from "../../src/inputs/patterns.js";
import { decode } from "../../src/inputs/text.js";
import { foldersMatching, WORKSPACE_LISTS, workspacePatterns } from "../../src/languages/workspaces.js";
import { HealError } from "../../src/model/error.js";
import { Repo } from "../support/repo.js";

const SEEDED = { seed: 6, numRuns: 400 };
const madeOf = (pieces: string[], maxLength = 8) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength, size: "max" }).map((all) => all.join(""));

async function all<T>(items: AsyncIterable<T>) {
  const found: T[] = [];
  for await (const item of items) found.push(item);
  return found;
}

function cutAt(bytes: Buffer, places: number[]) {
  const ends = [...places.map((place) => place % bytes.length).sort((a, b) => a - b), bytes.length];
  return ends.map((end, at) => bytes.subarray(ends[at - 1] ?? 0, end));
}

describe("git's output", () => {
  // Pieces that look like the output's own structure.
  const PIECES = [
    ":100644 100644 a b M",
    " R100",
    "\n",
    "> ",
    "é",
    "😀",
    " blob 3\n",
    " missing",
    "\t",
    "x",
    '"',
    "\\",
  ];
  const steps = fc.sample(
    fc.record({
      name: madeOf(PIECES, 4),
      message: madeOf(PIECES),
      content: madeOf([...PIECES, "\0"]),
      move: fc.boolean(),
    }),
    { ...SEEDED, numRuns: 30 },
  );
  const repo = Repo.create({ first: "" });
  let last = "first";
  const expected = steps.map(({ name, message, content, move }, at) => {
    const [from, path] = [last, (last = `${name}${at}`)];
    repo.commit(
      move ? { [path]: repo.read(from), [from]: null } : { [path]: `${content}${at}` },
      `${message}.\n\nHeal-Fixes: a_b-${at}`,
    );
    const changes = [move ? { kind: "moved", from, path } : { kind: "added", from: path, path }];
    return { sha: repo.head, time: repo.clock, fixes: [`a_b-${at}`], changes };
  });
  const repository = openRepository(repo.root);
  const cuts = fc.array(fc.nat(), { maxLength: 60, size: "max" });
  const seeded = { ...SEEDED, numRuns: 100 };

  it("of the log is read right, whatever the names and messages, and however it is cut into chunks", async () => {
    const shas = expected.map(({ sha }) => sha);
    const entries = await all(logOfCommits(repository, shas));
    expect(entries).toMatchObject(expected);
    const raw = Buffer.from(
      repo.run("git", [
        "log",
        "-z",
        "--raw",
        "-M",
        "--no-abbrev",
        "--no-walk=unsorted",
        "--format=%m %H %ct %P%x00%B",
        ...shas,
      ]).stdout,
    );
    await fc.assert(
      fc.asyncProperty(cuts, async (places) => {
        expect(await all(parseLog(cutAt(raw, places)))).toEqual(entries);
      }),
      seeded,
    );
  });

  it("of blobs is too", async () => {
    const rows = repo.git("ls-tree", "-z", "HEAD").split("\0").slice(0, -1);
    const blobs = rows.map((row) => [row.slice(12, 52), Buffer.from(repo.read(row.slice(53)))] as const);
    const wanted = [["1".repeat(40), expect.objectContaining({ transient: true })] as const, ...blobs];
    const ids = wanted.map(([id]) => id);
    expect(await all(readBlobs(repository, ids))).toEqual(wanted);
    const raw = Buffer.from(repo.run("git", ["cat-file", "--batch"], { input: `${ids.join("\n")}\n` }).stdout);
    await fc.assert(
      fc.asyncProperty(cuts, async (places) => {
        expect(await all(parseBatch(cutAt(raw, places)))).toEqual(wanted);
      }),
      seeded,
    );
  });

  it("keeps the bytes of a name that is not UTF-8", () => {
    const names = fc.uint8Array({ min: 0x26 }).map((bytes) => Buffer.from([...bytes, 0xff]));
    fc.assert(
      fc.property(names, (name) => nameBytes(outputText(name)).equals(name)),
      SEEDED,
    );
  });
});

it("any bytes become text with LF line ends, or a reason", () => {
  const bytes = fc.array(fc.constantFrom(0, 0, 10, 13, 65, 0xff, 0xfe, 0xef, 0xbb, 0xbf, 0xd8, 0xc3), {
    maxLength: 40,
  });
  fc.assert(
    fc.property(bytes, (some) => {
      const content = decode(Buffer.from(some));
      return "skipped" in content ? some.includes(0) : !/^\uFEFF|\r/.test(content.text);
    }),
    SEEDED,
  );
});

describe("patterns", () => {
  const PATHS = ["a", "b", "a.ts", "a/b.ts", "a/b/a.ts", "b/a.ts", "ab/a/b.ts", "b/b/b"].map((path) =>
    path.includes(".") ? path : `${path}x`,
  );

  it("of .gitattributes give a file the role that git gives it", () => {
    const repo = Repo.create();
    const pattern = fc.tuple(
      fc.constantFrom("", "/", "**/", "a/", "a/**/", "*/"),
      fc.constantFrom("*.ts", "a.ts", "?.ts", "[ab].ts", "*x", "b*.ts"),
    );
    const words = fc.constantFrom(
      "linguist-generated",
      "-linguist-generated",
      "linguist-generated=false",
      "text\tlinguist-generated=true",
      "!linguist-generated",
      "text",
    );
    const line = fc
      .tuple(fc.constantFrom("", " ", "#"), pattern, fc.boolean(), words)
      .map(([lead, parts, quoted, rest]) => `${lead}${quoted ? `"${parts.join("")}"` : parts.join("")} ${rest}\n`);
    const check = (lines: string[]) => {
      const rules = parseAttributes(lines.join(""));
      const said = repo
        .write({ ".gitattributes": lines.join("") })
        .git("check-attr", "linguist-generated", "--", ...PATHS)
        .split("\n");
      expect(PATHS.map((path) => rules.findLast((rule) => matcherOf([rule.pattern])(path))?.set ?? false)).toEqual(
        said.map((row) => /: (set|true)$/.test(row)),
      );
    };
    fc.assert(fc.property(fc.array(line, { maxLength: 4 }), check), { ...SEEDED, numRuns: 100 });
  });

  it("of any shape can be matched", () => {
    const odd = madeOf([...'*?[]!^-\\/(){}+$|.#" az', "**", "[:alpha:]", "\n", "\0"], 12);
    const check = (pattern: string) => {
      for (const rule of [{ pattern }, ...parseAttributes(`${pattern} linguist-vendored`)])
        expect(matcherOf([rule.pattern])("a/z")).toBeTypeOf("boolean");
      expect([[], ["a/z"]]).toContainEqual(foldersMatching([pattern], ["a/z"]));
    };
    fc.assert(fc.property(odd, check), { ...SEEDED, numRuns: 3000 });
  });

  it("of workspaces match as the plain regular expression does", () => {
    const steps = (step: fc.Arbitrary<string>) => fc.array(step, { minLength: 1, maxLength: 3 });
    const check = (pattern: string[], folder: string[]) => {
      const plain = pattern.map((step) => (step === "**" ? "([ab]+/)*" : `${step.replaceAll("*", "[ab]*")}/`)).join("");
      expect(foldersMatching([pattern.join("/")], [folder.join("/")]).length === 1).toBe(
        new RegExp(`^${plain}$`).test(`${folder.join("/")}/`),
      );
    };
    fc.assert(fc.property(steps(madeOf(["a", "b", "*", "*"], 3)), steps(madeOf(["a", "b"], 3)), check), {
      ...SEEDED,
      numRuns: 2000,
    });
  });
});

describe("a mangled file", () => {
  const JUNK = [
    "",
    '"',
    "[",
    "]",
    "{",
    "}",
    ",",
    "\n",
    "=",
    ":",
    "null",
    "-1",
    "1e999",
    "true",
    "[]",
    "{}",
    "__proto__",
    "*",
    "&a",
    "- ",
    "2020-01-01",
    "\0",
  ];
  const mangled = (text: string) =>
    fc.array(fc.tuple(fc.nat(), fc.constantFrom(...JUNK)), { minLength: 1, maxLength: 3 }).map((edits) => {
      const tokens = text.match(/"[^"]*"|\w+|[^]/g)!;
      for (const [at, junk] of edits) tokens[at % tokens.length] = junk;
      return tokens.join("");
    });
  const config = (file: string) => (text: string) => readConfig((path) => (path === file ? text : null));
  const JSON_CONFIG = '{"metrics":{"disabled":["hub"],"ccn":{"floor_ok":3}},"project":{"workspaces":[{"path":"a"}]}}';

  it.each([
    [
      ".heal/config.toml",
      `${CONFIG_TEMPLATE.replace(/ ?#.*/g, "")}[metrics.ccn]\nfloor_ok=3\n`,
      config(".heal/config.toml"),
    ],
    [".healrc.json", JSON_CONFIG, config(".healrc.json")],
    [".healrc.yaml", "git:\n since_days: 9\nmetrics:\n disabled:\n  - hub\n", config(".healrc.yaml")],
    ["package.json", `{"heal":${JSON_CONFIG}}`, config("package.json")],
    [".heal/calibration.toml", 'version=1\ncommit="a"\n[ladders.ccn]\np75=1\np90=2\np95=3\n', parseCalibration],
    [
      ".heal/accepted.json",
      '{"version":1,"accepted":[{"id":"a","metric":"b","file":"c","symbol":"","reason":"d","ceiling":{"ccn":1}}]}',
      parseAccepted,
    ],
    [".heal/doc_pairs.json", '{"version":1,"pairs":[{"doc":"a","srcs":["b"]}]}', parsePairs],
  ] as [string, string, (text: string) => unknown][])("%s is read, or refused by name", (file, text, read) => {
    expect(read(text)).toBeTruthy();
    const check = (damaged: string) => {
      try {
        read(damaged);
      } catch (error) {
        expect(error).toBeInstanceOf(HealError);
        expect((error as Error).message).toMatch(new RegExp(`^${file}(?![^]*undefined)`));
      }
    };
    fc.assert(fc.property(mangled(text), check), SEEDED);
  });

  const LISTS: Record<string, string> = {
    "package.json": '{"workspaces":{"packages":["a/b"]}}',
    "pnpm-workspace.yaml": 'packages:\n - "a/b"\n',
    "Cargo.toml": '[workspace]\nmembers=["a/b"]\n',
    "go.work": 'use (\n "a/b" // c\n)\n',
  };

  it.each(Object.keys(WORKSPACE_LISTS))("%s gives workspace patterns, or is said not to parse", (file) => {
    expect(workspacePatterns(LISTS[file]!, file)).toEqual(["a/b"]);
    fc.assert(
      fc.property(mangled(LISTS[file]!), (text) =>
        (workspacePatterns(text, file) ?? []).every((one) => typeof one === "string"),
      ),
      SEEDED,
    );
  });
});
