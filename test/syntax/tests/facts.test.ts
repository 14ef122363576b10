import { describe, expect, it } from "vitest";
import { testFacts } from "../../../src/languages/tests.js";

const factsOf = async (path: string, text: string) => testFacts.derive(text, path);

/** "name: assertions skip" for each test. */
async function outline(path: string, text: string) {
  const { tests } = await factsOf(path, text);
  return tests.map(({ name, assertions, skipped }) => `${name}: ${assertions} ${skipped ?? ""}`.trim());
}

describe("JavaScript and TypeScript", () => {
  it("names tests after their groups, and tells the ways of skipping apart", async () => {
    const text = `
      describe("Cart", () => {
        it("adds", async () => { await expect(add(1)).resolves.toBe(2); assert.equal(add(2), 3); });
        it.skip("skipped", () => { expect(a).toBe(1); });
        xit("crossed", () => {});
        it.todo("later");
        it.skipIf(isMac)("mac", () => { expect(a).to.be.true; });
        it.skipIf(true)("never", () => {});
        it.each([[1, 2]])("row %i", (a, b) => { expect(a).toBe(b); });
        (isMac ? it : it.skip)("chosen", () => {});
        if (isMac) it.skip("guarded", () => {});
        test("option", { skip: "slow" }, () => {});
        test("option by platform", { skip: process.platform === "win32" }, () => {});
        it("inside", function () { this.skip(); });
        it("inside a branch", function () { if (isMac) this.skip(); });
        it.fails("known", () => { total.should.equal(1); });
      });
      describe.skip("Tax", () => { test("rate", () => {}); });
      // it.skip("in a comment", () => {});
      const text = 'it.skip("in a string", () => {})';
      /x/.test("y"); test("only a call");`;
    expect(await outline("a.test.ts", text)).toEqual([
      "Cart > adds: 2",
      "Cart > skipped: 1 always",
      "Cart > crossed: 0 always",
      "Cart > later: 0 todo",
      "Cart > mac: 1 conditional",
      "Cart > never: 0 always",
      "Cart > row %i: 1",
      "Cart > chosen: 0 conditional",
      "Cart > guarded: 0 conditional",
      "Cart > option: 0 always",
      "Cart > option by platform: 0 conditional",
      "Cart > inside: 0 always",
      "Cart > inside a branch: 0 conditional",
      "Cart > known: 1 failing",
      "Tax > rate: 0 always",
    ]);
  });

  it("marks what another test's .only leaves out", async () => {
    const text = `describe.only("a", () => { it("b", () => {}); }); it("c", () => {});`;
    expect(await outline("a.test.js", text)).toEqual(["a > b: 0", "c: 0 unfocused"]);
  });

  it.each([
    "expect(true).toBe(true)",
    "expect(1 + 1).toBe(2)",
    "expect(total).toBe(total)",
    "expect(run())",
    "assert(true)",
    "assertEquals(1, 1)",
    "assert(run() || true)",
    "const ok = true; run(); expect(ok).toBe(true)",
    "try { expect(run()).toBe(1); } catch {}",
    "assertNothing(run())",
    "stub(() => { if (bad) throw new Error(); })",
  ])("counts no check in %s", async (body) => {
    expect(await outline("a.test.ts", `function assertNothing(x) {}\nit("t", () => { ${body} });`)).toEqual(["t: 0"]);
  });

  it.each([
    "expect(() => run()).toThrow()",
    "let calls = 0; run(() => calls++); expect(calls).toBe(0)",
    "if (run() !== 1) throw new Error('no')",
    "try { run(); expect(true).toBe(false); } catch (error) { log(error); }",
    "same(run(), 1)",
    "server.assertRedirect('/a', '/b')",
    "type Check = Expect<Equal<Actual, string>>",
    "rows.forEach(same)",
    "await request(app).get('/').expect(status)",
  ])("counts the check in %s", async (body) => {
    const text = `const same = (a, b) => expect(a).toEqual(b);\nit("t", async () => { ${body} });`;
    expect(await outline("a.test.ts", text)).toEqual(["t: 1"]);
  });

  it("hashes a check by its meaning, not its layout", async () => {
    const checksOf = async (body: string) =>
      (await factsOf("a.test.ts", `it("t", () => { ${body} })`)).tests[0]!.checks;
    const original = await checksOf(`expect(f("a")).toEqual([1, 2])`);
    expect(await checksOf(`expect(\n f('a') /* why */\n).toEqual([1, 2,]);`)).toEqual(original);
    expect(await checksOf(`expect(f("a")).toEqual([1, 3])`)).not.toEqual(original);
  });
});

it("reads pytest and unittest", async () => {
  const text = `
@pytest.fixture
def test_data(): return 1
def test_plain():
    assert f() == 1, "why"
    assert True
    with pytest.raises(ValueError): f()
    def test_inner(): pytest.skip("no")
@pytest.mark.skip(reason="later")
def test_skipped(): pass
@pytest.mark.skipif(sys.platform == "win32", reason="posix")
def test_posix(): mock.assert_called_once()
def test_stops():
    pytest.skip("broken")
@pytest.mark.xfail
def test_known(): assert f()
@unittest.skip("all")
class TestCart(unittest.TestCase):
    def check(self, a): self.assertEqual(a, 1)
    def test_tax(self): self.check(f())
`;
  expect(await outline("test_a.py", text)).toEqual([
    "test_plain: 2 conditional",
    "test_skipped: 0 always",
    "test_posix: 1 conditional",
    "test_stops: 0 always",
    "test_known: 1 failing",
    "TestCart.test_tax: 1 always",
  ]);
  expect(await outline("test_a.py", "pytestmark = [pytest.mark.skip]\ndef test_a(): pass")).toEqual([
    "test_a: 0 always",
  ]);
});

it("reads Go's tests, subtests and testify", async () => {
  const text = `package a
func TestMain(m *testing.M) {}
func Testify() {}
func same(t *testing.T, a int) { if a != 1 { t.Fatal("no") } }
func TestA(t *testing.T) { if got := f(); got != 1 { t.Errorf("got %d", got) }; same(t, 2); require.NoError(t, err) }
func TestEmpty(t *testing.T) { f(); assert.True(t, true); if false { t.Fatal("no") } }
func TestOff(t *testing.T) { t.Skip("flaky") }
func TestShort(t *testing.T) { if testing.Short() { t.Skip() } }
func TestSub(t *testing.T) { t.Run("one", func(t *testing.T) { t.Skip(); assert.Equal(t, 1, f()) }) }`;
  expect(await outline("a_test.go", text)).toEqual([
    "TestA: 3",
    "TestEmpty: 0",
    "TestOff: 0 always",
    "TestShort: 0 conditional",
    "TestSub: 1",
    "TestSub.one: 1 always",
  ]);
});

it("reads Rust's tests inside a production file, without the production code's own assertions", async () => {
  const text = `
pub fn f(a: u8) -> u8 { assert!(a > 0); a }
#[cfg(test)]
mod tests {
    #[test] fn checks() { assert_eq!(f(1), 1); assert!(true); }
    #[test] fn only_calls() { f(1); }
    #[test] #[should_panic] fn panics() { f(0); }
    #[tokio::test] #[ignore = "slow"] async fn slow() { run().await.unwrap(); }
    #[test] #[cfg_attr(windows, ignore)] fn unix() {}
}`;
  expect(await outline("lib.rs", text)).toEqual([
    "tests.checks: 1",
    "tests.only_calls: 0",
    "tests.panics: 1",
    "tests.slow: 1 always",
    "tests.unix: 0 conditional",
  ]);
  expect((await factsOf("lib.rs", text)).assertions).toBe(3);
});
