import { describe, expect, test } from "vitest";
import { factsOf, functionsWith, times } from "./reading.js";

const unitWith = async (extension: string, body: string) => (await functionsWith(extension, body))[0]!;
const shapeWith = async (extension: string, body: string) => (await unitWith(extension, body)).discount?.shape;
const costsOf = async (extension: string, body: string) => (await unitWith(extension, body)).effective;

const cases = (amount: number, work: (at: number) => string) => times(amount, (at) => `case ${at}: ${work(at)}`);
const goReturns = (amount: number) => times(amount, (at) => `if err := step${at}(); err != nil {\nreturn err\n}`);
const TANGLE = "for (const a of b) { while (a) { if (c) { if (d) g(); } } }";

// 1 + 1/2 + … + 1/12 is 3.1.
test.each([
  ["ts", `switch (k) {\n${cases(12, (at) => `return "v${at}";`)}\n}`],
  ["c", `switch (k) {\n${cases(12, (at) => `v = ${at}; break;`)}\n}\nreturn v;`],
  ["ts", `switch (k) {\n${cases(12, (at) => `on${at}(); break;`)}\n}`],
])("the nth plain arm costs 1/n of a path, row %#", async (extension, body) => {
  expect(await unitWith(extension, body)).toMatchObject({
    ccn: 13,
    effective: { ccn: 4.1, cognitive: 1 },
    discount: { shape: "plain switch arms", share: 0.68 },
  });
});

// 1 + 1/2 + 1/3, and a quarter for each of the other nine, is 4.1.
test.each([
  ["ts", times(12, (at) => `if (!a.p${at}) throw new Error("p${at}");`), "flat checks", 4.1],
  ["rb", times(12, (at) => `raise Bad unless p${at}`), "flat checks", 4.1],
  ["go", goReturns(12), "error returns", 4.1],
  ["rs", times(12, (at) => `step${at}()?;`), "error returns", 0],
])("the nth check costs 1/n, and at least a quarter, row %#", async (extension, body, shape, cognitive) => {
  expect(await unitWith(extension, body)).toMatchObject({ effective: { ccn: 5.1, cognitive }, discount: { shape } });
});

// Thirty operands: 1 + 1 + 2/3 + … + 2/8, and a quarter for each of the other 22, is 9.9.
test.each([
  ["java", `return a && ${times(30, (at) => `p${at} == o.p${at} &&`)} true;`, 11.9],
  ["tsx", `return <p>${times(30, (at) => `{p${at} && <B/>}`)}</p>`, 10.9],
])("a long run of one operator is a list, in .%s", async (extension, body, ccn) => {
  expect((await costsOf(extension, body)).ccn).toBe(ccn);
});

test("a function's scores are the sums of what its decisions cost", async () => {
  const { points, effective } = await unitWith("go", `${goReturns(4)}\nfor a {\nif b {\ng()\n}\n}`);
  expect(points.map(({ cost }) => cost)).toEqual([1, 0.5, 0.3333, 0.25, 1, 2]);
  expect(effective).toEqual({ ccn: 5.1, cognitive: 5.1 });
});

test("there is no cliff: each further item of a list adds a little, and never takes away", async () => {
  const lists = [
    (amount: number) => times(amount, (at) => `if (a.p${at}) add(${at});`),
    (amount: number) => `switch (k) {\n${cases(amount, (at) => `if (a${at}) g(); break;`)}\n}`,
  ];
  for (const list of lists) {
    let before = await unitWith("ts", `${list(1)}\n${TANGLE}`);
    for (let amount = 2; amount <= 12; amount++) {
      const after = await unitWith("ts", `${list(amount)}\n${TANGLE}`);
      const added = after.effective.cognitive - before.effective.cognitive;
      expect(added).toBeGreaterThan(0);
      expect(added).toBeLessThanOrEqual(after.cognitive - before.cognitive);
      before = after;
    }
  }
});

test("the order of a list's items changes no score", async () => {
  const arms = [TANGLE, ...Array.from({ length: 7 }, (_, at) => `if (a${at}) g(); break;`)];
  const costs = (order: string[]) => costsOf("ts", `switch (k) {\n${cases(8, (at) => order[at]!)}\n}`);
  expect((await costs(arms)).ccn).toEqual((await costs(arms.toReversed())).ccn);
  expect((await costs(arms)).cognitive).toEqual((await costs(arms.toReversed())).cognitive);
});

describe("near misses are no list of checks or plain arms", () => {
  const work = () => "a = g(); b = h(a); c = i(b); j(c); break;";
  test.each([
    ["a call with nested choices", "ts", "return send(a ? (b ? 1 : 2) : 3)"],
    ...["ts", "java", "cs", "c", "cpp", "php"].map((extension) => [
      "arms that do several things",
      extension,
      `switch (k) {\n${cases(8, work)}\n}`.replace(/\b[abck]\b/g, extension === "php" ? "$$$&" : "$&"),
    ]),
    ["arms that do several things", "rb", `case k\n${times(8, (at) => `when ${at}\n g\n h\n i\n j`)}\nend`],
    ["arms that do several things", "kt", `when (k) {\n${times(8, (at) => `${at} -> { g(); h(); i(); j() }`)}\n}`],
    ["arms that do several things", "scala", `k match {\n${times(8, (at) => `case ${at} => g(); h(); i(); j()`)}\n}`],
    ["checks with an else", "ts", times(3, (at) => `if (a${at}) return 1; else g();`)],
    ["checks inside a loop", "ts", "for (;;) { if (a) return 1; if (b) return 2; if (c) return 3; }"],
    ["ifs that build one value", "ts", times(12, (at) => `if (a.p${at} > t) t = t * 2 + ${at};`)],
    ["ifs that build one value", "py", times(12, (at) => `if a.p${at}: self.total += ${at}`)],
    ["ifs that build one value", "go", times(12, (at) => `if a.p${at} {\nn++\n}`)],
    ["checks that do work", "ts", times(3, (at) => `if (a${at}) { g(); h(); }`)],
    ["checks with long conditions", "ts", "if (a && b || c) return; if (d || e && f) return; if (g) return;"],
    ["a run of mixed operators", "ts", "return a && b || c && d || e"],
  ])("%s in .%s", async (_, extension, body) => {
    expect([undefined, "repetition", "dispatch switch"]).toContain(await shapeWith(extension!, body!));
  });
});

describe("a function with routine parts", () => {
  const table = `switch (k) {\n${cases(40, (at) => `return ${at};`)}\n}`;

  test("keeps the whole cost of the logic beside its table", async () => {
    // 1 + 1/2 + … + 1/40 is 4.3, and the tangle has 4 paths and a cognitive of 10.
    expect(await costsOf("ts", `${table}\n${TANGLE}`)).toEqual({ ccn: 9.3, cognitive: 11 });
  });

  test("is hardly harder for a table of 1,300 rows than for one of 40", async () => {
    const unit = await unitWith("ts", `switch (k) {\n${cases(1300, (at) => `return g${at}(k);`)}\n}`);
    expect(unit.ccn).toBe(1301);
    expect(unit.effective.ccn).toBeCloseTo(1 + Math.log(1300) + 0.577, 1);
  });

  test("keeps the whole cost of a tangled arm among plain ones", async () => {
    const unit = await unitWith("ts", `switch (k) {\n${cases(10, (at) => `return ${at};`)}\ncase 99: ${TANGLE}\n}`);
    expect(unit.effective.cognitive).toBe(unit.cognitive);
  });

  test("does not take a switch for a table when most of its arms decide", async () => {
    const arm = (at: number) => (at < 4 ? `return ${at};` : `if (a${at}) g(); break;`);
    expect(await shapeWith("ts", `switch (k) {\n${cases(20, arm)}\n}`)).not.toBe("plain switch arms");
  });

  test("takes a nested check that only throws for one of the flat ones", async () => {
    const checks = times(3, (at) => `if (a.p${at}) add(${at});`);
    // The throw's 2, then 1/2 + 1/3 + 1/4; the loop's 1 and its other if's 2 count in full.
    const { cognitive } = await costsOf("ts", `${checks}\nfor (;;) { if (c) throw bad(); if (d) { g(); h(); } }`);
    expect(cognitive).toBe(6.1);
  });

  test("takes ifs that each set their own option for checks", async () => {
    const options = times(12, (at) => `if (a.p${at}) out.p${at} = a.p${at};`);
    expect(await shapeWith("ts", options)).toBe("flat checks");
    const appends = times(12, (at) => `if (a.p${at}) out += "; p${at}";`);
    expect(await shapeWith("ts", appends)).toBe("flat checks");
  });

  test("takes ifs that each add to a list for checks", async () => {
    expect(
      await shapeWith(
        "go",
        times(12, (at) => `if a.p${at} {\no.list = append(o.list, ${at})\n}`),
      ),
    ).toBe("flat checks");
    expect(
      await shapeWith(
        "go",
        times(12, (at) => `if a.p${at} {\nurl += fmt.Sprintf("p", ${at})\n}`),
      ),
    ).toBe("flat checks");
  });

  test.each([
    ["go", (at: number) => `if a.p${at} {\nreturn nil, fmt.Errorf("p${at}")\n}`, "for a {"],
    ["go", (at: number) => `if a.p${at} {\nreturn ErrBad${at}\n}`, "for a {"],
    ["rs", (at: number) => `if a.p${at} { return Err(bad(${at})); }`, "while a {"],
    ["rs", (at: number) => `if a.p${at} { anyhow::bail!("p${at}"); }`, "while a {"],
  ])("takes a nested check that returns a new error for one that throws, row %#", async (extension, check, loop) => {
    expect(await shapeWith(extension, `${loop}\n${times(6, check)}\n}`)).toBe("flat checks");
    const returning = times(6, (at) => `if a.p${at} {\nreturn found(${at});\n}`);
    expect(await shapeWith(extension, `${loop}\n${returning}\n}`)).not.toBe("flat checks");
  });

  test.each([
    ["ts", (at: number) => `o.p${at} ??= ${at};`],
    ["py", (at: number) => `p${at} = a.p${at} or ${at}`],
    ["rb", (at: number) => `o.p${at} ||= ${at}`],
    ["ts", (at: number) => `if (a.p${at}) { o.p${at} = 1;; }`],
    ["ts", (at: number) => `if (a.p${at}) flags |= P${at};`],
    ["java", (at: number) => `if (a.p${at}) s = s + "p${at}";`],
    ["php", (at: number) => `if ($a->p${at}) $errors[] = "p${at}";`],
    ["go", (at: number) => `if a.p${at} {\nerr = errors.Join(err, bad${at})\n}`],
    ["c", (at: number) => `rc = step${at}(); if (rc < 0) goto out;`],
  ])("takes 26 defaults, appends or error exits for no finding, row %#", async (extension, line) => {
    const unit = await unitWith(extension, times(26, line));
    expect(unit.ccn).toBe(27);
    expect(unit.effective.ccn).toBeLessThan(11);
  });

  test("takes no `or` of a condition or of a chain for a default", async () => {
    const unit = await unitWith(
      "py",
      times(8, (at) => `while a${at} or b: t = t or c or g(${at})`),
    );
    expect(unit.effective.ccn).toBe(unit.ccn);
  });

  test("takes a file's constants one at a time, and not a function's choices", async () => {
    const choices = times(26, (at) => `const k${at} = Symbol(dev ? "k${at}" : "");`);
    expect((await factsOf("ts", choices)).functions[0]!.effective.ccn).toBeLessThan(11);
    expect((await costsOf("ts", choices)).ccn).toBe(27);
  });

  test("keeps the points of a long condition before a throw", async () => {
    const checks = times(8, (at) => `if (a${at} && b || c && d) throw bad(${at});`);
    // Of ccn 37, only the 8 ifs are routine.
    expect((await costsOf("ts", `${checks}\n${TANGLE}`)).ccn).toBeCloseTo(37 - 8 + (1 + 1 / 2 + 1 / 3 + 5 / 4), 0);
  });

  test("does not take an error that is handled for one that is returned", async () => {
    const handled = times(12, (at) => `if err != nil {\nretry(${at})\n}`);
    expect(await shapeWith("go", `for a {\n${handled}\n}`)).not.toBe("error returns");
  });
});

test("branches that look alike cost half from the second on, and keep their paths", async () => {
  const unit = await unitWith("ts", `for (;;) {\n${times(30, (at) => `if (a.b > ${at}) { g(a); h(a); }`)}}`);
  expect(unit).toMatchObject({ cognitive: 61, effective: { ccn: 32, cognitive: 1 + 2 + 29 } });
  expect(unit.discount?.shape).toBe("repetition");
});

test("varied logic has no discount", async () => {
  expect((await unitWith("ts", `${TANGLE}\ntry { x = y ? z(1) : w; } catch (e) { throw e; }`)).discount).toBeNull();
});

test("past the four costliest cases of a choice, the nth costs 4/n", async () => {
  const unlike = ["a", "a.b > 1", "!a", "a(b)", "a[b] < c(d)", "a === b", "typeof a.b.c", "a(b, c, d)"];
  const chain = (amount: number) =>
    `if ${unlike
      .slice(0, amount)
      .map((check) => `(${check}) { g(); h(); }`)
      .join(" else if ")}`;
  expect((await costsOf("ts", chain(4))).cognitive).toBe(4);
  expect(await unitWith("ts", chain(8))).toMatchObject({
    cognitive: 8,
    effective: { cognitive: 6.5 },
    discount: { shape: "dispatch switch" },
  });
});
