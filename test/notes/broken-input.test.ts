import fc from "fast-check";
import { expect, test } from "vitest";
import { noteFacts } from "../../src/languages/notes.js";

const SAMPLES = {
  "a.ts": `import fs from "fs"; export class A { private async save(id) { try { const h = fs.openSync(id); db.query(\`SELECT a FROM b WHERE c = '\${id}'\` + x); for (const a of b) c.find((d) => d.e === a); this.save(); } catch (e) { throw new Error("x"); } return new B(); } }`,
  "a.py": `async def f(a, *, b=1):\n    global g\n    try:\n        h = open(a)\n        run("SELECT a FROM b WHERE c = %s" % (a,))\n        return [x for x in a if x in h]\n    except Exception as e:\n        raise E("x")\n`,
  "a.go": `package a\nfunc (s *S) F(a int) (*T, error) { h, err := os.Open(a); if err != nil { return nil }; json.Unmarshal(b, &c); for _, x := range a { s.n++ }; return &T{}, nil }\n`,
  "a.rs": `impl A { pub async fn f(&self, a: &str) -> Result<B> { let _ = self.f(); fs::read(a).map_err(|_| E).unwrap(); match g() { Ok(x) => B { x }, Err(_) => Ok(()) } } }`,
};

test.each(Object.entries(SAMPLES))("half-typed code in %s never stops the notes", async (path, text) => {
  const cut = fc.tuple(fc.nat(text.length), fc.nat(30));
  const property = fc.asyncProperty(cut, async ([at, length]) => {
    const { sightings, skipped } = await noteFacts.derive(text.slice(0, at) + text.slice(at + length), path);
    expect(skipped).toBeNull();
    expect(sightings.every(({ line }) => line >= 1 && line <= 9)).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
