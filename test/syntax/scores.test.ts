import { describe, expect, test } from "vitest";
import { languageOf } from "../../src/languages/index.js";
import { LANGUAGES } from "../../src/languages/index.js";
import { factsOf, functionsWith, PROGRAMS } from "./reading.js";

describe("the shared programs", () => {
  test("are written in every language", () => {
    const written = PROGRAMS.map(([extension]) => languageOf(`a.${extension}`));
    expect(written.sort()).toEqual(LANGUAGES.map(({ name }) => name).sort());
  });

  test.each(PROGRAMS)("score the same in .%s", async (extension, text) => {
    const { functions } = await factsOf(extension, text);
    const found = functions.map((unit) => [unit.name, unit.ccn, unit.cognitive, unit.nesting, unit.discount?.shape]);
    expect(found).toEqual([
      ["straight", 1, 0, 0, undefined],
      ["grade", 3, 3, 1, undefined],
      ["tucked", 4, 5, 2, undefined],
      ["search", 4, 6, 3, undefined],
      ["runs", 4, 3, 0, undefined],
      ["between", 3, 1, 0, undefined],
      ["pick", 4, 1, 1, "plain switch arms"],
      ["drain", 5, 7, 3, undefined],
    ]);
  });

  test.each(PROGRAMS)("have each function and point on its own line in .%s", async (extension, text) => {
    const lines = text.split("\n");
    const words = { if: /if/, "else if": /if/, else: /else/, loop: /for|while/, and: /&&|and/, or: /\|\||or/ };
    for (const { name, line, points } of (await factsOf(extension, text)).functions) {
      expect(lines[line - 1]).toContain(`${name}(`);
      for (const point of points.filter(({ construct }) => construct in words)) {
        expect(lines[point.line - 1]).toMatch(words[point.construct as keyof typeof words]);
      }
    }
  });
});

test.each<[string, string, number, number]>([
  ["ts", "o.k ??= 1; return o.v ?? d", 3, 0],
  ["ts", "a ||= 1; a &&= 2; return a?.b?.()", 3, 0],
  ["ts", "return (a && b) && (c && d)", 4, 1],
  ["ts", "return a && !(b && c)", 3, 2],
  ["ts", "return a ? (b ? 1 : 2) : 3", 3, 3],
  ["ts", "if (a ? b : c) f()", 3, 2],
  ["ts", "try { if (a) f() } catch { if (b) g() } finally { h() }", 4, 4],
  ["ts", "out: for (;;) { do { continue out } while (a); break }", 3, 4],
  ["ts", "switch (k) { case 1: case 2: g(); default: h() }", 3, 1],
  ["tsx", "return <p>{ok && <B/>}</p>", 2, 0],
  ["tsx", "return <p hidden={a && b}>{ok ? <A/> : <B/>}</p>", 3, 2],
  ["py", "try:\n  g()\nexcept (A, B):\n  g()\nexcept C:\n  g()\nelse:\n  g()\nfinally:\n  g()", 3, 2],
  ["py", "return [x for y in z for x in y if x]", 4, 3],
  ["py", "for a in b:\n  g()\nelse:\n  g()", 2, 2],
  ["py", "match k:\n  case [a] if a:\n    g()\n  case other:\n    g()", 3, 1],
  ["py", "with a as b:\n  assert b", 1, 0],
  ["go", "select {\ncase <-a:\ncase b <- 1:\ndefault:\n}", 3, 1],
  ["go", "switch v.(type) {\ncase A, B:\n}\ngoto end", 2, 2],
  ["go", "if err := g(); err != nil && a {\n} else if b {\n}", 4, 3],
  ["rs", "match k { 1 => a, 2 => b, _ => c }", 3, 1],
  ["rs", "match k { Some(a) if a => 1, Some(_) => 2, None => 3 }", 4, 1],
  ["rs", "g()?.h()?;", 3, 0],
  ["rs", "let Some(a) = b else { return };\nif let Some(c) = a && c { g() }", 4, 3],
  ["rs", "'out: loop { while a { break 'out; } }", 3, 4],
  ["java", "try { g(); } catch (A | B e) { } catch (C e) { } finally { }", 3, 2],
  ["java", "switch (k) { case A -> g(); case B -> h(); }", 3, 1],
  ["java", "return switch (k) { case A -> 1; case B b when b.ok -> 2; case C -> 3; };", 4, 1],
  ["java", "if (a) g(); else if (b) h(); else return a ? 1 : 2;", 4, 5],
  ["cs", "try { g(); } catch (A e) when (e.Ok) { } catch { }", 4, 2],
  ["cs", "return k switch { 1 or 2 => a, B b when b.Ok => c, _ => d };", 4, 1],
  ["cs", "a ??= b?.c ?? d;", 3, 0],
  ["cs", "return from a in b where a.Ok select a;", 3, 2],
  ["c", "if (a) goto end; do g(); while (b); end: return;", 3, 3],
  ["c", "list_for_each(item, list) {\n  if (item) g();\n}".replace(/^/gm, "  "), 3, 3],
  ["cpp", "try { g(); } catch (const A& a) { } catch (...) { }", 3, 2],
  ["cpp", "A&& a = b; return a and b or c;", 3, 2],
  ["rb", "g unless a\nh while b\nc ||= a ? 1 : 2", 5, 3],
  ["rb", "g\nrescue A, B\n  h\nrescue C\n  h\nelse\n  h\nensure\n  h", 3, 2],
  ["rb", "case k\nin [a] if a then 1\nin [] then 2\nend", 3, 1],
  ["rb", "case k\nin [a] then 1\nin [] then 2\nelse 3\nend", 3, 1],
  ["php", "if ($a) g(); elseif ($b) g(); else if ($c) g(); else g();", 4, 4],
  ["php", "if ($a): g(); else: g(); endif;", 2, 2],
  ["php", "return match ($k) { 1, 2 => $a ?: $b, default => $c ?? $d };", 4, 1],
  ["php", "while ($a) { foreach ($b as $c) { break 2; } }", 3, 4],
  ["kt", "try { g() } catch (e: A) { } catch (e: B) { } finally { }", 3, 2],
  ["kt", "when (k) {\n A -> g()\n B -> h()\n}\nreturn a?.b ?: c", 4, 1],
  ["kt", "return when (k) {\n is A if k.ok -> 1\n is A -> 2\n is B -> 3\n}", 4, 1],
  ["kt", "out@ for (a in b) {\n while (c) { continue@out }\n}", 3, 4],
  ["scala", "try g() catch {\n case e: A => 1\n case _ => 2\n}", 3, 2],
  ["scala", "k match {\n case Some(a) if a => 1\n case Some(_) => 2\n case None => 3\n}", 4, 1],
  ["scala", "// a &&\np || // c\n  q\n  && r == 1 &&\n  s", 4, 2],
  ["scala", "for (a <- b if a; c <- a) yield c", 4, 3],
  ["scala", "if a then\n  g()\nelse\n  if b then h()", 3, 2],
])(".%s: %j has ccn %i and cognitive %i", async (extension, body, ccn, cognitive) => {
  const [unit] = await functionsWith(extension, body);
  expect([unit!.ccn, unit!.cognitive]).toEqual([ccn, cognitive]);
});

test.each([
  ["ts", "if (a) each((x) => { if (x) g() })"],
  ["py", "if a:\n  each(lambda x: 1 if x else 2)"],
  ["go", "if a {\neach(func(x bool) { if x { g() } })\n}"],
  ["rs", "if a { each(|x| { if x { g() } }); }"],
  ["java", "if (a) each(x -> { if (x) g(); });"],
  ["cs", "if (a) each(x => { if (x) g(); });"],
  ["cpp", "if (a) each([](bool x) { if (x) g(); });"],
  ["rb", "each { |x| g if x } if a"],
  ["php", "if ($a) each(function ($x) { if ($x) g(); });"],
  ["kt", "if (a) each { x -> if (x) g() }"],
  ["scala", "if (a) each { x => h(); if (x) g() }"],
  ["scala", "if (a) each {\n case 1 => g()\n case _ => h()\n}"],
])("a closure is scored alone, from depth 0, in .%s", async (extension, body) => {
  const units = await functionsWith(extension, body);
  expect(units.map((unit) => [unit.name, unit.ccn, unit.cognitive, unit.parent])).toEqual([
    ["f", 2, 1, null],
    ["<each callback>", 2, 1, 0],
  ]);
});

test("a wrapper of twenty callbacks has none of their decisions", async () => {
  const [wrapper, ...callbacks] = await functionsWith("ts", "on(() => { if (a) g() });\n".repeat(20));
  expect([wrapper!.ccn, wrapper!.cognitive, callbacks.length]).toEqual([1, 0, 20]);
});

test("top-level code is one more unit", async () => {
  const { functions } = await factsOf("py", "def f():\n  pass\n\nif a:\n  for b in c:\n    f()\n");
  expect(functions.at(-1)).toMatchObject({ symbol: "<top level>", ccn: 3, cognitive: 3, line: 4, endLine: 6 });
});
