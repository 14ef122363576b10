import { describe, expect, it } from "vitest";
import { locationsOf } from "../../src/model/finding.js";
import { Repo, type Files } from "../support/repo.js";
import { block, checking, findingsOf, holding, scanOf } from "../support/session.js";

/** Those below the floor too. */
async function groups(files: Files) {
  const { report, okFindings } = await scanOf(Repo.create(files));
  return [...report.findings, ...okFindings()].filter(({ metric }) => metric === "duplication");
}

const places = (finding: any) =>
  locationsOf(finding).map(({ file, line, end_line, symbol }) => `${file}:${line}-${end_line} ${symbol}`);
const shared = block("shared", 10);
const times = (length: number, make: (at: number) => string) => Array.from({ length }, (_, at) => make(at));

describe("duplication", () => {
  it("is one finding for a block in three places, whatever their layout", async () => {
    const found = await groups({
      "a.ts": holding("first", shared),
      "b.ts": holding("second", shared.replaceAll(", ", " /* note */ ,  ")),
      "c.ts": `\n\n${holding("third", shared.replaceAll(";", ""))}`,
      "c.test.ts": holding("tested", shared),
    });
    expect(found.map(places)).toEqual([["a.ts:3-12 first", "b.ts:3-12 second", "c.ts:5-14 third"]]);
    expect(found[0]!.scores.duplication).toBe(Number(found[0]!.values.tokens) * 2);
  });

  it("is still one when two of the copies share a line more", async () => {
    const longer = shared + block("extra", 1);
    const found = await groups({
      "a.ts": holding("a", longer),
      "b.ts": holding("b", longer),
      "c.ts": holding("c", shared),
    });
    expect(found.map(({ values }) => values.copies)).toEqual([3]);
  });

  it("finds copies in one file, and none under fifty tokens", async () => {
    expect((await groups({ "a.ts": holding("a", shared) + holding("b", shared) })).map(places)).toEqual([
      ["a.ts:3-12 a", "a.ts:17-26 b"],
    ]);
    expect(await groups({ "a.ts": holding("a", block("short", 2)), "b.ts": holding("b", block("short", 2)) })).toEqual(
      [],
    );
  });

  it("reports a short function that was pasted whole, and not the same lines inside other work", async () => {
    const pasted = (name: string) => `export function ${name}(input: any) {\n${block("pasted", 6)}}\n`;
    const among = (name: string) => holding(name, block("among", 6) + block(name, 3));
    const repo = Repo.create({ "a.ts": pasted("a"), "b.ts": pasted("b"), "c.ts": among("c"), "d.ts": among("d") });
    expect(await findingsOf(repo, "duplication")).toMatchObject([{ severity: "medium", location: { file: "a.ts" } }]);
  });

  it("leaves out headers, imports, data tables and look-alikes", async () => {
    const head = `/* ${"Licensed to all. ".repeat(40)} */\n${times(15, (at) => `import { a${at}, b${at} } from "./m${at}";\n`).join("")}`;
    const table = `[${times(60, (at) => `{ code: ${at}, name: "n${at}" }`).join(",\n")}]`;
    const schema = (key: string) => `z.object({${times(20, (at) => `${key}${at}: z.string().min(1)`).join(",\n")}})`;
    const file = (key: string) =>
      `${head}export const ${key}Codes = ${table};\nexport const ${key} = ${schema(key)};\n`;
    expect(await groups({ "a.ts": file("user"), "b.ts": file("order") })).toEqual([]);
  });

  it("holds short copies down", async () => {
    const copies = (lines: number) =>
      times(12, (at) => holding(`f${lines}x${at}y`, block(`of${lines}`, lines))).join("");
    const repo = Repo.create({ "a.ts": copies(3), "b.ts": copies(5), "c.ts": copies(7) });
    const found = await findingsOf(repo, "duplication");
    expect(found.map(({ location, severity }) => `${location.file} ${severity}`)).toEqual([
      "c.ts critical",
      "b.ts high",
      "a.ts medium",
    ]);
    repo.write({ "d.ts": copies(3).replaceAll("f3x", "g3x") });
    expect((await findingsOf(repo, "duplication")).at(-1)).toMatchObject({ severity: "high", values: { copies: 24 } });
  });

  it("holds a row of forwarders at Medium, and not as many functions that decide", async () => {
    const type = (name: string, body: (at: number) => string) =>
      `export class ${name} {\n${times(30, (at) => `  send${at}(data: Data) { ${body(at)} }\n`).join("")}}\n`;
    const forwarding = (at: number) => `return this.inner.socket.send${at}(data, this.options);`;
    const deciding = (at: number) => `for (const part of data.parts${at}) if (part) g(part);`;
    const repo = Repo.create({
      "a.ts": type("Tcp", forwarding) + type("Unix", forwarding),
      "b.ts": type("Left", deciding) + type("Right", deciding),
    });
    const found = await findingsOf(repo, "duplication");
    expect(found.map(({ location, severity }) => `${location.file} ${severity}`)).toEqual([
      "b.ts critical",
      "a.ts medium",
    ]);
  });

  it("never names a copy after a test in its file", async () => {
    const body = (name: string) => times(12, (at) => `    total = ${name}${at}(total, input.all[${at}]);\n`).join("");
    const tests = `#[cfg(test)]\nmod tests {\n#[test]\nfn checks() {\n${body("tested")}}\n}\n`;
    const file = (name: string) => `fn ${name}(input: In) {\n${body("shared")}}\n${tests}`;
    const [found] = await groups({ "a.rs": file("first"), "b.rs": file("second") });
    expect(locationsOf(found!).map(({ symbol }) => symbol)).toEqual(["first", "second"]);
  });

  it("lets no percentile make a little wiring Critical", async () => {
    const calibration = "version = 1\n[ladders.duplication]\np75 = 100\np90 = 110\np95 = 120\nsamples = 100\n";
    const repo = Repo.create({
      "a.ts": holding("a", shared) + holding("b", shared),
      "z.ts": checking("y", 8) + checking("z", 8),
      ".heal/calibration.toml": calibration,
    });
    const found = await findingsOf(repo, "duplication");
    expect(found.map(({ location, severity }) => `${location.file} ${severity}`)).toEqual([
      "z.ts critical",
      "a.ts high",
    ]);
  });

  it("takes a long attribute for one token", async () => {
    const platforms = `#[cfg(not(any(${times(20, (at) => `target_os = "os${at}"`).join(", ")})))]\n`;
    expect(await groups({ "a.rs": `${platforms}fn a() { one() }\n${platforms}fn b() { two() }\n` })).toEqual([]);
  });

  it("puts copied logic before more copied wiring", async () => {
    const wiring = block("wiring", 15);
    const repo = Repo.create({
      "a.ts": holding("a", wiring) + holding("b", wiring),
      "z.ts": checking("y", 8) + checking("z", 8),
    });
    const [first, second] = await findingsOf(repo, "duplication");
    expect([first!.location.file, second!.location.file]).toEqual(["z.ts", "a.ts"]);
    expect(first!.scores.duplication).toBeLessThan(second!.scores.duplication!);
  });

  it("takes a copy that an edit cuts in two, or joins again, for no change", () => {
    const whole = holding("same", block("long", 45));
    const repo = Repo.create({ "a.ts": whole, "b.ts": whole });
    const nothing = { new: [], worse: [], improved: [], resolved: [] };
    expect(repo.write({ "b.ts": whole.replace("long22(", "other(") }).json("diff", "HEAD")).toMatchObject(nothing);
    repo.commit();
    expect(repo.findings()).toHaveLength(2);
    expect(repo.write({ "b.ts": whole }).json("diff", "HEAD")).toMatchObject(nothing);
    const more = holding("more", block("fresh", 20));
    expect(
      repo.write({ "a.ts": more + whole, "b.ts": `${more}other();\n${whole}` }).json("diff", "HEAD").new,
    ).toHaveLength(1);
  });

  it("keeps its id when every copy is edited", async () => {
    const repo = Repo.create({ "a.ts": holding("a", shared), "b.ts": holding("b", shared) });
    const [before] = await findingsOf(repo, "duplication");
    repo.write({ "a.ts": holding("a", block("shared", 14)), "b.ts": holding("b", block("shared", 14)) });
    expect(await findingsOf(repo, "duplication")).toMatchObject([{ id: before!.id, values: { lines: 14 } }]);
  });

  it("makes one group of thousands of identical blocks", async () => {
    const few = block("again", 4);
    const found = await groups({
      "row.ts": holding("row", few.repeat(3000)),
      "apart.ts": times(3000, (at) => holding(`f${at}x`, shared)).join(""),
    });
    expect(found.map(({ values }) => values.copies)).toEqual([3000, 3000]);
  });

  it("and change coupling take a commit of 5,000 like files in their stride", () => {
    const repo = Repo.create();
    for (const version of [1, 2, 3]) {
      const files = times(
        5000,
        (at) => `M 100644 inline src/f${at}.ts\ndata <<END\n${holding("same", shared)}// ${version}\nEND\n`,
      );
      const input = `commit refs/heads/main\ncommitter T <t@example.com> ${repo.clock + version} +0000\ndata 0\n${version > 1 ? "from refs/heads/main^0\n" : ""}${files.join("")}`;
      expect(repo.run("git", ["fast-import", "--quiet"], { input }).status).toBe(0);
    }
    repo.healWith({ env: { NODE_OPTIONS: "--max-old-space-size=150" } }, "hook", "commit");
    expect(JSON.parse(repo.read(".heal/todo.json")).findings).toMatchObject([
      { metric: "duplication", values: { copies: 5000 } },
    ]);
  });
});

describe("a function that was pasted and then edited", () => {
  it("is one finding of whole functions, though no run of it reaches the floor", async () => {
    const files = { "a.ts": checking("a", 12), "b.ts": checking("b", 12, "B"), "c.ts": checking("c", 12, "C") };
    const found = await groups(files);
    expect(found.map(places)).toEqual([["a.ts:1-15 a", "b.ts:1-15 b", "c.ts:1-15 c"]]);
    expect(found[0]).toMatchObject({ severity: "critical", values: { edited: true, copies: 3 } });
  });

  it("is told by the hook, and explain names the lines that differ", () => {
    const repo = Repo.create({ "a.ts": checking("a", 12) });
    repo.heal("status");
    repo.commit({ "b.ts": `\n${checking("b", 12, "B")}` });
    expect(repo.heal("hook", "commit").stdout).toContain("new, 2 edited copies of 15 lines");
    const { id } = repo.findings().find(({ metric }: any) => metric === "duplication");
    // The name, and every fourth check.
    expect(repo.heal("explain", id).stdout).toContain("differs from the first on lines 2, 6, 10, 14");
  });

  it("keeps its id, and is not fixed, when one of two exact copies is edited", async () => {
    const repo = Repo.create({ "a.ts": checking("a", 12), "b.ts": checking("b", 12) });
    const [before] = await findingsOf(repo, "duplication");
    expect(before!.values.edited).toBe(false);
    repo.write({ "b.ts": checking("b", 12, "B") });
    expect(await findingsOf(repo, "duplication")).toMatchObject([{ id: before!.id, values: { edited: true } }]);
    expect(repo.heal("verify", before!.id).status).toBe(1);
  });

  it.each([
    ["share under 60%", checking("a", 12), checking("b", 12, "B").replace("  return", `${block("more", 14)}  return`)],
    [
      "hold no logic",
      holding("a", block("wire", 12)),
      holding("b", block("wire", 12).replace(/wire(3|7)\(/g, "other$1(")),
    ],
  ])("is only its exact runs where the two %s", async (_, a, b) => {
    const found = await groups({ "a.ts": a, "b.ts": b });
    expect(new Set(found.map(({ values }) => values.edited))).toEqual(new Set([false]));
  });

  it("is worse for one more copy, however unlike the others that is", () => {
    const files = Object.fromEntries([..."abcd"].map((name) => [`${name}.ts`, checking(name, 12, name)]));
    const repo = Repo.create(files).write({
      "e.ts": checking("e", 9, "e").replace("  return", `${block("tail", 3)}  return`),
    });
    const { worse, improved } = repo.json("diff", "HEAD");
    expect(improved).toEqual([]);
    expect(worse).toMatchObject([{ values: { copies: 5 }, before: { values: { copies: 4 } } }]);
  });

  it("stays accepted when another copy comes first", () => {
    const repo = Repo.create({ "a.ts": checking("a", 12), "b.ts": checking("b", 12, "B") });
    repo.heal(
      "accept",
      repo.findings().find(({ metric }: any) => metric === "duplication").id,
      "--reason",
      "they will part",
    );
    repo.commit();
    repo.git("mv", "a.ts", "z.ts");
    repo.commit();
    const copies = repo.json("status", "--all", "--metric", "duplication").findings;
    expect(copies).toMatchObject([{ accepted: true, location: { file: "b.ts" } }]);
  });

  it("is not fixed by cutting up one copy alone", async () => {
    const second = checking("b", 16, "B");
    const repo = Repo.create({ "a.ts": checking("a", 16), "b.ts": second });
    const [before] = await findingsOf(repo, "duplication");
    const lines = second.split("\n").slice(1, 17);
    const part = (name: string, from: number) =>
      `function ${name}(order: any, total: number) {\n${lines
        .slice(from, from + 8)
        .join("\n")
        .replaceAll("order.", "order.terms.")}\n  return total;\n}\n`;
    const caller = "export function b(order: any, total = 0) {\n  return addTaxes(order, addFees(order, total));\n}\n";
    const verdict = repo
      .write({ "b.ts": part("addFees", 0) + caller + part("addTaxes", 8) })
      .heal("verify", before!.id);
    expect([verdict.status, verdict.stdout]).toEqual([1, expect.stringContaining("a.ts:1 did not change")]);
  });

  it("is one group when it was pasted a thousand times", async () => {
    const found = await groups({ "a.ts": times(1000, (at) => checking(`f${at}x`, 8, `${at}`)).join("") });
    expect(found.map(({ values }) => values)).toMatchObject([{ copies: 1000, edited: true }]);
  });
});
