import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { plan } from "../../src/index.js";
import { Extent, groupsOf, type Member } from "../../src/views/plan/groups.js";
import { godClass, simple, tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";

const lengthOf = (text: string) => text.trimEnd().split("\n").length;

describe("heal plan", () => {
  const [pasted, alsoPasted] = [tangle("pasted", 20), tangle("second", 16)];
  const repo = Repo.create({
    "package.json": JSON.stringify({ workspaces: ["web", "api"] }),
    "web/package.json": "{}",
    "api/package.json": "{}",
    "web/a.ts": pasted + simple("a") + alsoPasted,
    "web/b.ts": alsoPasted + simple("b", '"b"') + pasted,
    "web/c.ts": pasted,
    "api/store.ts": godClass("Store") + tangle("load", 18) + tangle("save", 17),
    "api/mild.ts": tangle("mild", 6),
    ".heal/config.toml": "[metrics.cognitive]\nfloor_ok = 15\n[metrics.ccn]\nfloor_ok = 20\n",
  });
  for (const at of [1, 2, 3]) repo.commit({ "api/hot.ts": tangle("hot", 80) + simple("n", at) });
  const { tasks } = repo.json("plan");
  const { findings, totals } = repo.json("status");
  const taskIn = (file: string) => tasks.find(({ files }: any) => files.includes(file));
  const metricsOf = (task: any) =>
    task.findings.map((id: string) => findings.find((one: any) => one.id === id).metric).sort();

  it("puts each open finding in one task, and their debt adds up", () => {
    expect(tasks.flatMap((task: any) => task.findings).sort()).toEqual(findings.map(({ id }: any) => id).sort());
    expect(tasks.reduce((total: number, { debt }: any) => total + debt, 0)).toBe(totals.debt);
  });

  it("starts with the hotspot, and ends with what is mild", () => {
    expect(tasks).toHaveLength(4);
    expect(tasks[0]).toMatchObject({
      title: "Simplify hot in api/hot.ts",
      tier: "must",
      lines_to_read: lengthOf(tangle("hot", 80)),
    });
    expect(tasks[3].files).toEqual(["api/mild.ts"]);
  });

  it("joins a file's tangles to its god object", () => {
    expect(taskIn("api/store.ts").title).toBe("Split Store, and simplify load and 1 more function in api/store.ts");
    expect(metricsOf(taskIn("api/store.ts"))).toEqual(expect.arrayContaining(["complexity", "god_object"]));
  });

  it("joins a family of copies, with the tangles inside them, and counts each line once", () => {
    const family = taskIn("web/c.ts");
    expect(family.title).toMatch(/^Merge the copies of \w+ in web\/\w\.ts and 2 more files$/);
    expect(metricsOf(family)).toEqual([...Array(5).fill("complexity"), "duplication", "duplication"]);
    const whole = 3 * lengthOf(pasted) + 2 * lengthOf(alsoPasted);
    // A copy may run a token or two into its neighbour.
    expect(family.lines_to_read - whole).toSatisfy((extra: number) => extra >= 0 && extra <= 6);
  });

  it("takes paths, a workspace and --top, here and in the library", async () => {
    expect(repo.json("plan", "--workspace", "web").tasks).toEqual([taskIn("web/c.ts")]);
    expect(repo.json("-C", "api", "plan", "hot.ts").tasks).toEqual([tasks[0]]);
    expect(repo.json("plan", "--top", "2").tasks).toEqual(tasks.slice(0, 2));
    expect(await plan({ cwd: repo.root })).toEqual({ version: 1, tasks });
    expect((await plan({ cwd: repo.root, paths: ["./api/hot.ts"] })).tasks).toEqual([tasks[0]]);
    expect(repo.heal("plan", "nowhere")).toMatchObject({ status: 2, stderr: expect.stringContaining("nowhere") });
    expect(repo.heal("plan", "--format", "sarif").status).toBe(2);
    expect(repo.heal("plan", "package.json").stdout).toBe("heal  nothing to plan for package.json\n");
  });

  it("prints what is Critical or High, and counts the rest", () => {
    const { stdout } = repo.heal("plan");
    expect(stdout).toMatch(/^heal {2}3 of 4 tasks[^]*1\. Simplify hot in api\/hot\.ts\n +1 finding · debt/);
    expect(stdout).toContain("1 more task with heal plan --all");
    expect(stdout).not.toContain("mild.ts");
    expect(repo.heal("plan", "--all").stdout).toContain("4. Simplify mild");
  });

  it("writes tickets that name every copy, and starts TODO.md from the same tasks", () => {
    const tickets = repo.heal("plan", "--format", "markdown").stdout.split(/^## /m).slice(1);
    expect(tickets).toHaveLength(3);
    const ticket = tickets.find((text) => text.includes("Merge the copies"))!;
    for (const part of [...taskIn("web/c.ts").findings, "also at `web/b.ts:", "Keep one copy"])
      expect(ticket).toContain(part);
    repo.heal("hook", "commit");
    expect(repo.read(".heal/TODO.md").match(/(?<=^### ).*/gm)).toEqual(tasks.map(({ title }: any) => title));
  });

  it("leaves out what was accepted", () => {
    const copy = repo.clone();
    copy.heal("accept", tasks[0].findings[0], "--reason", "a table");
    expect(copy.json("plan").tasks).toEqual(tasks.slice(1));
  });
});

it.skipIf(process.platform === "win32")("keeps a file's name as text", () => {
  const repo = Repo.create({ ".heal/config.toml": "", "[x](y) <b> @me \x1b[2J\n# z.ts": tangle("knot", 20) });
  repo.heal("status");
  expect(repo.heal("plan").stdout).toContain("\\x1b[2J\\x0a# z.ts");
  for (const page of [repo.heal("plan", "--format", "markdown").stdout, repo.read(".heal/TODO.md")]) {
    expect(page).toContain("z.ts");
    expect(page.replace(/`[^`]*`/g, "")).not.toMatch(/\[x\]\(y\)|<b>|@me|^# z/m);
    expect(page).not.toContain("\x1b");
  }
});

describe("grouping", () => {
  type Place = [file: string, first: number, last: number];
  const member = (places: Member["rules"]["places"], ...spans: Place[]) =>
    ({
      finding: { family: "code", location: { file: spans[0]![0] } },
      rules: { places },
      spans: spans.map(([file, first, last]) => ({ file, first, last })),
    }) as Member;
  const sizes = (...members: Member[]) => groupsOf(members).map(({ length }) => length);

  it("does not chain one overlap after another", () => {
    const chain = Array.from({ length: 110 }, (_, at) => member("copies", [`f${at}`, 1, 50], [`f${at + 1}`, 1, 50]));
    expect(sizes(...chain)).toEqual(Array(10).fill(11));
  });

  it("does not let an idiom join the large copies that hold it", () => {
    const idiom = member("copies", ...[..."abcdefgh"].map((file): Place => [file, 1, 6]));
    const pairs = [member("copies", ["a", 1, 90], ["b", 1, 90]), member("copies", ["c", 1, 90], ["d", 1, 90])];
    expect([sizes(idiom, ...pairs), sizes(...pairs, idiom)]).toEqual([
      [1, 1, 1],
      [1, 1, 1],
    ]);
  });

  it("leaves a tangle beside a copy to its file, and a cycle to itself", () => {
    const copy = member("copies", ["a", 1, 20], ["b", 1, 20]);
    const beside = [member(undefined, ["a", 15, 200]), member("copies", ["a", 300, 320], ["a", 400, 420])];
    expect(sizes(copy, ...beside, member("group", ["a", 1, 1], ["b", 1, 1]))).toEqual([1, 2, 1]);
  });

  it("takes files that change together with the copies between them", () => {
    const partners = (other: string) => member("partners", ["a", 1, 500], [other, 1, 500]);
    expect(sizes(member("copies", ["a", 1, 20], ["b", 1, 20]), partners("b"), partners("c"), partners("d"))).toEqual([
      2, 2,
    ]);
  });

  it("counts the lines that a set of them would hold", () => {
    const span = fc.tuple(fc.constantFrom("a", "b"), fc.nat(40), fc.nat(9));
    const property = fc.property(fc.array(span), (all) => {
      const lines = all.flatMap(([file, first, more]) =>
        Array.from({ length: more + 1 }, (_, at) => file + (first + at)),
      );
      const extent = new Extent().add(all.map(([file, first, more]) => ({ file, first, last: first + more })));
      expect(extent.lines).toBe(new Set(lines).size);
    });
    fc.assert(property, { seed: 1 });
  });
});
