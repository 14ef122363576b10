import { beforeAll, describe, expect, test } from "vitest";
import { godObject } from "../../src/observers/code/god-object/index.js";
import { lcom } from "../../src/observers/code/lcom/index.js";
import { Repo } from "../support/repo.js";
import { fields, manyJobs, splitClass, times, withProject } from "./structure.js";

const TWO = ["mail", "disk"];
const goMethods = (field: string) =>
  times(3, (at) => `func (s *Store) Step${at}${field}Now(x int) { log(x); s.${field} += x }`).join("\n");
const eachOfTwo = (method: (field: string, at: number) => string) =>
  TWO.flatMap((field) => times(3, (at) => method(field, at))).join("\n");
const rustMethods = (visibility: string) =>
  eachOfTwo((field, at) => `${visibility} fn ${field}_step${at}(&mut self) { log(); self.${field} += 1; }`);
const javaMethods = (mark: string) =>
  eachOfTwo((field, at) => `${mark} public void ${field}Step${at}() { log(); ${field}++; }`);

const SPLIT = {
  "split.ts": splitClass("Split", TWO),
  "small.ts": `export class Small { users = []; logs = [];
    addUser(user) { this.users.push(user); }
    dropUser() { this.users.pop(); }
    log(line) { this.logs.push(line); }
    clearLogs() { this.logs = []; }\n}`,
  "many.ts": splitClass("Many", ["a", "b", "c", "d"], 4),
  "split.py": `class Split:\n  def __init__(self):\n    self.mail = 0\n    self.disk = 0\n${eachOfTwo((field, at) => `  def ${field}_step${at}(self):\n    log()\n    self.${field} += 1`)}\n`,
  "split.rs": `struct Split { mail: u8, disk: u8 }\nimpl Split {\n${rustMethods("pub")}\n}`,
  "Split.java": `class Split { int mail; int disk;\n${javaMethods("")}\n}`,
  "split/store.go": `package split\ntype Store struct { mail int; disk int }\n${goMethods("mail")}\n`,
  "split/disk.go": `package split\n${goMethods("disk")}\n`,
};

const WHOLE = {
  "data.ts": `export class Point {\n  constructor(private a, private b, private c, private d) {}\n${[..."abcd"].map((field) => `  get${field.toUpperCase()}() { return this.${field}; }\n  set${field.toUpperCase()}(v) { this.${field} = v; }`).join("\n")}\n}`,
  "builder.ts": `export class Builder {\n${[..."abcd"].map((field) => `  _${field} = 0;\n  ${field}(v) { this._${field} = v; return this; }\n  with${field.toUpperCase()}(v) { this._${field} = v; return this; }`).join("\n")}\n}`,
  "joined.ts": splitClass("Joined", TWO, 3, "flush() { this.step0OfmailQueue(1); this.disk.pop(); }"),
  "handed.ts": splitClass("Handed", TWO, 3, "flush() { save(this); }"),
  "record.ts": splitClass("Record", TWO, 3, fields(20)),
  "adapter.ts": splitClass("Adapter implements Port", TWO),
  "facade.ts": `export class Facade { mail = 0; disk = 0;\n${eachOfTwo((field, at) => `${field}${at}(x) { return this.${field}.${field}${at}(x); }`)}\n}`,
  "stateless.ts": `export class Tools {\n${manyJobs(8, 1)}\n}`,
  "trait.rs": `struct Sink { mail: u8, disk: u8 }\nimpl Port for Sink {\n${rustMethods("")}\n}`,
  "Port.java": `class Adapter implements Port { int mail; int disk;\n${javaMethods("@Override")}\n}`,
  "joined/store.go": SPLIT["split/store.go"].replace("split", "joined"),
  "joined/disk.go": `package joined\n${goMethods("disk")}\n`,
  "joined/both.go": "package joined\nfunc (s *Store) Total() int { log(); return s.mail + s.disk }\n",
};

const god = (methods: number, checks: number) =>
  `export class Shop {\n${fields(25)}\n${manyJobs(methods, checks)}\n}\n`;

const LARGE = {
  "medium.ts": god(30, 5),
  "broad.ts": god(30, 1),
  "few-fields.ts": god(30, 1).replace(fields(25), fields(15)),
  "high.ts": god(45, 6),
  "twice-the-methods.ts": god(42, 3),
  "interface.ts": god(45, 6).replace(fields(25), fields(3)),
  "critical.ts": god(80, 7),
  "module.ts": manyJobs(60, 4, "export function "),
  "small-module.ts": manyJobs(60, 0, "export function "),
  "visitor.ts": `export class Printer {\n${fields(25)}\n${manyJobs(80, 5, "", (at) => `visitNode${at}`)}\n}`,
  "overrides.ts": `export class Driver extends Base {\n${fields(25)}\n${manyJobs(80, 5, "override ")}\n}`,
  "driver.ts": god(30, 5).replace("Shop", "Shop implements Driver"),
  "bean.ts": `export class Bean {\n${fields(80)}\n${times(80, (at) => `getField${at}() { return this.field${at}; }`).join("\n")}\n}`,
};

let repo: Repo;
let findings: any[];
const of = (metric: string) => findings.filter((finding) => finding.metric === metric);
const at = (metric: string, file: string) => of(metric).find(({ location }) => location.file === file);

beforeAll(() => {
  repo = Repo.create({ ...SPLIT, ...WHOLE, ...LARGE });
  findings = repo.findings();
});

describe("lcom", () => {
  test("finds split classes, and no data class, builder, facade or implementation of an interface", () => {
    const files = of("lcom").map(({ location }) => location.file);
    expect(files.sort()).toEqual([
      "Split.java",
      "many.ts",
      "small.ts",
      "split.py",
      "split.rs",
      "split.ts",
      "split/store.go",
    ]);
  });

  test("is judged by the methods outside the largest group, and is at most High", () => {
    expect(at("lcom", "split.ts")).toMatchObject({ severity: "medium", values: { clusters: 2, methods: 6, apart: 3 } });
    expect(at("lcom", "many.ts")).toMatchObject({ severity: "high", values: { clusters: 4, apart: 12 } });
  });

  test("lists each group with its fields, across the files of a package", async () => {
    const sections = await withProject(repo, async (project) => lcom.explain!(at("lcom", "split/store.go"), project));
    expect(sections.map(({ title, rows }) => [title, rows[0].location!.file])).toEqual([
      ["3 methods around disk", "split/disk.go"],
      ["3 methods around mail", "split/store.go"],
    ]);
  });
});

describe("god_object", () => {
  test("grows with the limits exceeded, and spares visitors, overrides, beans and small functions", () => {
    expect(Object.fromEntries(of("god_object").map(({ location, severity }) => [location.file, severity]))).toEqual({
      "medium.ts": "medium",
      "broad.ts": "medium",
      "high.ts": "high",
      "twice-the-methods.ts": "high",
      "interface.ts": "medium",
      "critical.ts": "critical",
      "module.ts": "medium",
    });
  });

  test("counts what was written", () => {
    const values = { methods: 30, fields: 25, responsibilities: 10, statements: 330, ccn: 180, limits_exceeded: 5 };
    expect(at("god_object", "medium.ts").values).toEqual({ kind: "class", ...values });
  });

  test("suggests a split by topic", async () => {
    const [, split] = await withProject(repo, async (project) =>
      godObject.explain!(at("god_object", "medium.ts"), project),
    );
    expect(split.rows.map(({ text }) => /and 6 more are about "(\w+)"/.exec(text)?.[1])).toEqual([
      "invoice",
      "customer",
      "stock",
    ]);
  });
});

test("ids outlive edits, layout changes nothing, and the cache gives what a full scan does", () => {
  const brief = (list: any[]) =>
    list
      .filter(({ metric }) => /lcom|god/.test(metric))
      .map(({ id, severity }) => `${id} ${severity}`)
      .sort();
  repo.commit({
    "split.ts": `// A comment.\n${splitClass("Split", TWO, 4)}`,
    "high.ts": LARGE["high.ts"].replaceAll(";", ";\n\n"),
    "joined/both.go": null,
  });
  const cached = repo.json("status");
  expect(cached).toEqual(repo.json("status", "--refresh"));
  const added = cached.findings.filter((finding: any) => finding.location.file === "joined/store.go");
  expect(brief(added)).toHaveLength(1);
  expect(brief(cached.findings)).toEqual(brief([...findings, ...added]));
});
