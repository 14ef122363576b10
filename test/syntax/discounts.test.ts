import { describe, expect, test } from "vitest";
import { effectiveScores } from "../../src/observers/code/effort.js";
import { factsOf, functionsWith, times } from "./reading.js";

const unitWith = async (extension: string, body: string) => (await functionsWith(extension, body))[0]!;
const shapeWith = async (extension: string, body: string) => (await unitWith(extension, body)).discount?.shape;

const cases = (amount: number, work: (at: number) => string) => times(amount, (at) => `case ${at}: ${work(at)}`);
const goReturns = (amount: number) => times(amount, (at) => `if err := step${at}(); err != nil {\nreturn err\n}`);
const TANGLE = "for (const a of b) { while (a) { if (c) { if (d) g(); } } }";

test.each([
  ["ts", "return send(a ?? 1, b || 2, c ? 3 : 4)", "forwarding call", 0.9],
  ["ts", `switch (k) {\n${cases(12, (at) => `return "v${at}";`)}\n}`, "mapping switch", 0.9],
  ["c", `switch (k) {\n${cases(12, (at) => `v = ${at}; break;`)}\n}\nreturn v;`, "mapping switch", 0.9],
  ["ts", `switch (k) {\n${cases(12, (at) => `on${at}(); break;`)}\n}`, "dispatch switch", 0.85],
  ["rs", `match k {\n${times(12, (at) => `${at} => on${at}()?,`)}\n}`, "dispatch switch", 0.85],
  ["ts", times(12, (at) => `if (!a.p${at}) throw new Error("p${at}");`), "flat checks", 0.75],
  ["rb", times(12, (at) => `raise Bad unless p${at}`), "flat checks", 0.75],
  ["go", goReturns(12), "flat checks", 0.75],
  ["rs", times(12, (at) => `step${at}()?;`), "flat checks", 0.75],
  ["java", `return ${times(12, (at) => `p${at} == o.p${at} &&`)} true;`, "flat checks", 0.75],
  ["tsx", `return <p>${times(12, (at) => `{p${at} && <B/>}`)}</p>`, "flat checks", 0.75],
])("row %#, in .%s, has its shape", async (extension, body, shape, share) => {
  expect((await unitWith(extension, body)).discount).toEqual({ shape, share });
});

test("a fluent setter must only set and return its object", async () => {
  const shapeOf = async (body: string) => (await factsOf("ts", `class A { f() { ${body} } }`)).functions[0]!.discount;
  const sets = "this.a = a ?? 1; this.b = b || 2;";
  expect(await shapeOf(`${sets} return /* for chaining */ this;`)).toEqual({ shape: "fluent setter", share: 0.95 });
  expect(await shapeOf(`${sets} return this.a;`)).toBeNull();
  expect(await shapeOf(`${sets} save(); return this;`)).toBeNull();
});

describe("near misses have no shape", () => {
  const work = () => "a = g(); b = h(a); c = i(b); j(c); break;";
  test.each([
    ["a call after other work", "ts", "const x = g(); return send(a ?? 1, b || 2, x)"],
    ["a call with nested choices", "ts", "return send(a ? (b ? 1 : 2) : 3)"],
    ["a switch of two arms", "ts", `switch (k) { ${cases(2, () => "return 1;")} }`],
    ...["ts", "java", "cs", "c", "cpp", "php"].map((extension) => [
      "arms that do several things",
      extension,
      `switch (k) {\n${cases(8, work)}\n}`.replace(/\b[abck]\b/g, extension === "php" ? "$$$&" : "$&"),
    ]),
    ["arms that do several things", "rb", `case k\n${times(8, (at) => `when ${at}\n g\n h\n i\n j`)}\nend`],
    ["arms that do several things", "kt", `when (k) {\n${times(8, (at) => `${at} -> { g(); h(); i(); j() }`)}\n}`],
    ["arms that do several things", "scala", `k match {\n${times(8, (at) => `case ${at} => g(); h(); i(); j()`)}\n}`],
    ["checks with an else", "ts", "if (a) return 1; if (b) return 2; if (c) return 3; else g();"],
    ["checks inside a loop", "ts", "for (;;) { if (a) return 1; if (b) return 2; if (c) return 3; }"],
    ["ifs that build one value", "ts", times(12, (at) => `if (a.p${at} > t) t = t * 2 + ${at};`)],
    ["ifs that build one value", "py", times(12, (at) => `if a.p${at}: self.total += ${at}`)],
    ["ifs that build one value", "go", times(12, (at) => `if a.p${at} {\nn++\n}`)],
    ["checks that do work", "ts", "if (a) { g(); h(); } if (b) return 2; if (c) return 3;"],
    ["checks with long conditions", "ts", "if (a && b || c) return; if (d || e && f) return; if (g) return;"],
    ["a run of mixed operators", "ts", "return a && b || c && d || e"],
  ])("%s in .%s", async (_, extension, body) => {
    expect([undefined, "repetition"]).toContain(await shapeWith(extension!, body!));
  });
});

describe("a function with routine parts", () => {
  const table = `switch (k) {\n${cases(40, (at) => `return ${at};`)}\n}`;

  test("is not flagged for a table with one check above it", async () => {
    const unit = await unitWith("c", `if (k < 0) return k;\n${table}`);
    // Of 42 points, 40 at .85 each and the check at .75.
    expect(unit).toMatchObject({ ccn: 42, discount: { shape: "plain switch arms", share: 0.83 } });
  });

  test("keeps the whole cognitive score of the logic beside its table", async () => {
    const unit = await unitWith("ts", `${table}\n${TANGLE}`);
    expect(effectiveScores(unit)).toEqual({ ccn: 10.8, cognitive: 11 });
  });

  test("is no harder for a table of 1,300 rows than for one of 40", async () => {
    const unit = await unitWith("ts", `switch (k) {\n${cases(1300, (at) => `return g${at}(k);`)}\n}`);
    expect(unit.ccn).toBe(1301);
    expect(effectiveScores(unit).ccn).toBeLessThan(8);
  });

  test("takes an arm with one small decision for a row of a table, but not a tangled one", async () => {
    const arm = (at: number) => (at < 10 ? `return ${at};` : `if (a${at}) g(); break;`);
    // Cognitive 21: the switch's 1, and a quarter of each if's 2.
    expect(effectiveScores(await unitWith("ts", `switch (k) {\n${cases(20, arm)}\n}`)).cognitive).toBeCloseTo(6, 0);
    const tangled = await unitWith("ts", `switch (k) {\n${cases(10, arm)}\ncase 99: ${TANGLE}\n}`);
    expect(effectiveScores(tangled).cognitive).toBe(tangled.cognitive);
  });

  test("does not take a switch for a table when most of its arms decide", async () => {
    const arm = (at: number) => (at < 4 ? `return ${at};` : `if (a${at}) g(); break;`);
    expect(await shapeWith("ts", `switch (k) {\n${cases(20, arm)}\n}`)).not.toBe("plain switch arms");
  });

  test("loses three quarters of each error return, and nothing of its loop", async () => {
    const unit = await unitWith("go", `${goReturns(12)}\nfor a {\nif b {\ng()\n}\n}`);
    expect(unit.discount?.shape).toBe("error returns");
    expect(effectiveScores(unit)).toEqual({ ccn: 6, cognitive: 6 });
  });

  test("loses three quarters of each flat check, and of each nested one that only throws", async () => {
    const checks = times(4, (at) => `if (a.p${at} && b) add(${at});`);
    const unit = await unitWith("ts", `${checks}\nfor (;;) { if (c) throw bad(); if (d) g(); }`);
    // ccn 12, of which 9 are routine; cognitive 13, of which 10 are.
    expect(unit.discount).toEqual({ shape: "flat checks", share: 0.56, cognitiveShare: 0.58 });
  });

  test("loses its error returns' points even where logic is most of it", async () => {
    const unit = await unitWith("go", `${goReturns(4)}\n${times(3, () => "for a {\nif b {\ng()\n}\n}")}`);
    // ccn 11 and cognitive 13, of which the returns have 4 each.
    expect(effectiveScores(unit)).toEqual({ ccn: 8, cognitive: 10 });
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

  test("loses five checks' points, however much logic stands beside them", async () => {
    const logic = times(4, () => TANGLE);
    const withChecks = async (amount: number) =>
      effectiveScores(await unitWith("ts", `${times(amount, (at) => `if (a.p${at}) add(${at});`)}\n${logic}`)).ccn;
    expect(await withChecks(4)).toBe(21);
    expect(await withChecks(8)).toBeCloseTo(17 + 8 / 4, 0);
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
    expect(effectiveScores(unit).ccn).toBeLessThan(11);
  });

  test("takes no `or` of a condition or of a chain for a default", async () => {
    const unit = await unitWith(
      "py",
      times(8, (at) => `while a${at} or b: t = t or c or g(${at})`),
    );
    expect(effectiveScores(unit).ccn).toBe(unit.ccn);
  });

  test("takes a file's constants one at a time, and not a function's choices", async () => {
    const choices = times(26, (at) => `const k${at} = Symbol(dev ? "k${at}" : "");`);
    expect(effectiveScores((await factsOf("ts", choices)).functions[0]!).ccn).toBeLessThan(11);
    expect(effectiveScores(await unitWith("ts", choices)).ccn).toBe(27);
  });

  test("keeps the points of a long condition before a throw", async () => {
    const checks = times(8, (at) => `if (a${at} && b || c && d) throw bad(${at});`);
    // Of ccn 37, only the 8 ifs are routine.
    expect(effectiveScores(await unitWith("ts", `${checks}\n${TANGLE}`)).ccn).toBeCloseTo(37 - 8 * 0.75, 0);
  });

  test("does not take an error that is handled for one that is returned", async () => {
    const handled = times(12, (at) => `if err != nil {\nretry(${at})\n}`);
    expect(await shapeWith("go", `for a {\n${handled}\n}`)).not.toBe("error returns");
  });
});

test("repetition takes at most .30, and off cognitive only", async () => {
  const unit = await unitWith("ts", `for (;;) {\n${"if (a.b > 1) { g(a); h(a); }\n".repeat(30)}}`);
  expect(unit.discount?.shape).toBe("repetition");
  expect(unit.discount!.share).toBeGreaterThan(0.2);
  expect(unit.discount!.share).toBeLessThanOrEqual(0.3);
  expect(effectiveScores(unit).ccn).toBe(32);
});

test("varied logic has no discount", async () => {
  expect((await unitWith("ts", `${TANGLE}\ntry { x = y ? z(1) : w; } catch (e) { throw e; }`)).discount).toBeNull();
});

test.each([
  ["ts", `switch (k) {\n${cases(5, () => "if (a) g(); break;")}\ndefault: ${TANGLE}\n}`, 10 / 25],
  ["rs", `match k {\n${times(5, (at) => `K${at} => if a { g() },`)}\n}`, 8 / 11],
  ["py", `if k: g()\n${times(4, (at) => `elif k == ${at}: g()`)}`, 4 / 5],
  ["ts", `switch (k) {\n${cases(3, () => "if (a) g(); break;")}\n}`, 0],
  ["ts", times(6, () => "if (a) g(); else if (b) h();"), 0],
])("all but the worst of five or more cases lie apart, row %#", async (extension, body, share) => {
  expect((await unitWith(extension, body)).skippableShare).toBeCloseTo(share, 2);
});
