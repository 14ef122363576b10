import { describe, expect, it } from "vitest";
import { changeBetween } from "../../../src/change/change.js";
import { diffWorktree } from "../../../src/change/diff.js";
import { isSuspect } from "../../../src/change/tests/suspects.js";
import { openRepository } from "../../../src/inputs/git/repository.js";
import { atCommit, WORKTREE } from "../../../src/model/scan.js";
import { scanOlder, scanTree } from "../../../src/scan/scan.js";
import { withSession } from "../../../src/scan/session.js";
import { Repo, type Files } from "../../support/repo.js";

async function notesOn(repo: Repo, files: Files) {
  repo.git("reset", "-q", "--hard");
  repo.git("clean", "-qfd");
  const { diff } = await withSession(openRepository(repo.write(files).root), {}, (one) => diffWorktree(one, "HEAD"));
  return diff.notes.filter(({ detector }) => detector === "tests_weakened");
}

type Swap = [from: string | RegExp, to: string];

function swap(text: string, ...swaps: Swap[]) {
  return swaps.reduce((now, [from, to]) => {
    const next = now.replace(from, to);
    if (next === now) throw new Error(`no ${from} to replace`);
    return next;
  }, text);
}

/** An edit is a swap in the test file, or whole files. */
function suite(
  title: string,
  files: Record<string, string>,
  path: string,
  named: Record<string, [Swap | Files, string]>,
  silent: Record<string, Swap | Files>,
) {
  describe(title, () => {
    let repo: Repo | undefined;
    const after = (edit: Swap | Files) =>
      notesOn((repo ??= Repo.create(files)), Array.isArray(edit) ? { [path]: swap(files[path]!, edit) } : edit);
    for (const [name, [edit, message]] of Object.entries(named))
      it(`names ${name}`, async () =>
        expect((await after(edit)).map((note) => note.message)).toEqual([expect.stringContaining(message)]));
    for (const [name, edit] of Object.entries(silent))
      it(`is silent on ${name}`, async () => expect(await after(edit)).toEqual([]));
  });
}

const CART = `export function total(prices, rate = 0) {
  if (!prices) throw new TypeError("no prices given");
  return { sum: prices.reduce((a, b) => a + b, 0) * (1 + rate), count: prices.length };
}
export function giftWrap(sum) {
  return sum + 3;
}
`;
const ADDS = `it("adds", () => {
  const result = total([1, 2]);
  expect(result.sum).toBe(3);
  expect(result.count).toBe(2);
});
`;
const TAXES = `it("taxes", () => {\n  expect(total([10], 0.5).sum).toBe(15);\n});\n`;
const TAXES_MORE = `it("taxes more", () => {\n  expect(total([20], 0.25).sum).toBe(25);\n});\n`;
const WRAPS = `it("wraps", () => {\n  expect(giftWrap(1)).toBe(4);\n});\n`;
const CART_TESTS = `import { giftWrap, total } from "./cart";
${ADDS}${TAXES}${TAXES_MORE}${WRAPS}it("refuses", () => {
  expect(() => total(null)).toThrow("no prices given");
});
it.each([
  [[], 0],
  [[7], 7],
  [[8, 9], 17],
])("sums %j", (prices, sum) => {
  expect(total(prices).sum).toBe(sum);
});
`;

for (const [title, end] of Object.entries({ TypeScript: "ts", JavaScript: "js" })) {
  const [code, tests] = [`src/cart.${end}`, `src/cart.test.${end}`];
  const both = (inCode: Swap, inTests: Swap) => ({ [code]: swap(CART, inCode), [tests]: swap(CART_TESTS, inTests) });
  suite(
    title,
    { [code]: CART, [tests]: CART_TESTS },
    tests,
    {
      "a deleted file": [{ [tests]: null }, "6 tests"],
      "a file out of the runner's sight": [{ [tests]: null, [`${tests}.bak`]: CART_TESTS }, "6 tests"],
      "a deleted test": [[ADDS, ""], `test "adds" removed`],
      "a test in a comment": [[ADDS, `/*\n${ADDS}*/\n`], `test "adds" removed`],
      "a deletion beside a small edit": [both(["1 + rate", "rate + 1"], [TAXES, ""]), `test "taxes" removed`],
      "a deletion beside an unrelated new test": [
        {
          [tests]: swap(CART_TESTS, [ADDS, ""]),
          [`src/gift.test.${end}`]: swap(WRAPS, ["(1)).toBe(4", "(6)).toBe(9"]),
        },
        `test "adds" removed`,
      ],
      "a loosening in place of a new message": [
        both(["no prices given", "empty"], [`("no prices given")`, "()"]),
        "loosened",
      ],
      "a skip": [[`it("adds`, `it.skip("adds`], "skipped"],
      "a skip in CI": [[`it("adds`, `it.skipIf(process.env.CI)("adds`], "skipped"],
      "a focus": [[`it("adds`, `it.only("adds`], "keeps 5 other tests from running"],
      "a focus in a new file": [{ [`src/new.test.${end}`]: swap(WRAPS, ["it(", "it.only("]) }, "is focused"],
      "an early return": [["  const result", "  return;\n  const result"], "can now pass without"],
      "a caught assertion": [
        [/ {2}expect\(result.sum.*/, "try {\n$&\n} catch (e) { log(e); }"],
        "can now pass without",
      ],
      "a removed assertion": [[/.*result.count.*\n/, ""], "1 assertion removed"],
      "a looser matcher": [["toBe(3)", "toBeDefined()"], "expect(result.sum).toBeDefined()"],
      "a bound for a value": [["toBe(3)", "toBeGreaterThan(1)"], "loosened"],
      "any error": [[`toThrow("no prices given")`, "toThrow()"], "loosened"],
      "a removed row": [["  [[7], 7],\n", ""], "1 case removed"],
    },
    {
      "a renamed test": [`"adds"`, `"adds up"`],
      "a test moved to another file": { [tests]: swap(CART_TESTS, [ADDS, ""]), [`test/sum.test.${end}`]: ADDS },
      "two tests merged": [`});\nit("taxes more", () => {\n`, ""],
      "two tests made a table": [
        TAXES + TAXES_MORE,
        `it.each([\n[10, 0.5, 15],\n[20, 0.25, 25],\n])("taxes %d", (price, rate, sum) => {\n  expect(total([price], rate).sum).toBe(sum);\n});\n`,
      ],
      "two assertions made one": [
        / {2}expect\(result.sum[^]*?\(2\);/,
        "  expect(result).toEqual({ sum: 3, count: 2 });",
      ],
      "assertions moved to a helper": {
        [tests]: swap(CART_TESTS, [/ {2}expect\(result.sum[^]*?\(2\);/, "  isBill(result, 3, 2);"]),
        [`test/bill.${end}`]:
          "export function isBill(bill, sum, count) {\n  expect(bill).toEqual({ sum, count });\n}\n",
      },
      "a test removed with its code": both([/export function giftWrap[^]*/, ""], [WRAPS, ""]),
      "an assertion removed with its field": both([", count: prices.length", ""], [/.*result.count.*\n/, ""]),
      "a value that changed with its code": both(["sum + 3", "sum + 5"], ["toBe(4)", "toBe(6)"]),
      "a test removed with its branch": both([/.*if \(!prices.*\n/, ""], [/it\("refuses[^]*?\n\}\);\n/, ""]),
      "a check of something else": ["expect(result.sum).toBe(3)", "expect(result.isPaid).toBe(true)"],
      "a shape that keeps the value": ["expect(result.sum).toBe(3)", "expect(result).toMatchObject({ sum: 3 })"],
      "a skip on one platform": [`it("adds`, `it.skipIf(process.platform === "win32")("adds`],
      "a file that does not parse yet": [`it("taxes", () => {`, `it("taxes", (( => {`],
      "a suppressed note": [`it("adds`, `// heal-ignore[tests_weakened] -- see #12\nit.skip("adds`],
    },
  );
}

suite(
  "Python",
  {
    "cart.py": "def total(prices):\n    return sum(prices)\n",
    "tests/test_cart.py": `import pytest
from cart import total

def test_adds():
    result = total([1, 2])
    assert result == 3
    assert total([]) == 0

def test_refuses():
    with pytest.raises(TypeError, match="iterable"):
        total(None)

@pytest.mark.parametrize("prices,want", [
    ([7], 7),
    ([8, 9], 17),
])
def test_sums(prices, want):
    assert total(prices) == want
`,
  },
  "tests/test_cart.py",
  {
    "a skip": [["def test_adds", `@pytest.mark.skip(reason="flaky")\ndef test_adds`], "skipped"],
    "an expected failure": [["def test_adds", "@pytest.mark.xfail\ndef test_adds"], "skipped"],
    "a name that is not collected": [["def test_adds", "def _test_adds"], "skipped"],
    "a looser comparison": [["result == 3", "result is not None"], "loosened"],
    "a choice of values": [["result == 3", "result in (3, 4)"], "loosened"],
    "any message": [[`, match="iterable"`, ""], "loosened"],
    "a caught assertion": [
      ["    assert result == 3", "    try:\n    $&\n    except AssertionError:\n        pass"],
      "removed",
    ],
    "an assertion in a comment": [["assert total([])", "# assert total([])"], "1 assertion removed"],
    "a removed row": [["    ([7], 7),\n", ""], "1 case removed"],
  },
  {
    "a skip on one platform": [
      "def test_adds",
      `@pytest.mark.skipif(sys.platform == "win32", reason="no fork")\ndef test_adds`,
    ],
    "a test made a row": [/def test_adds[^]*?== 0\n([^]*)\]\)/, "$1    ([1, 2], 3),\n    ([], 0),\n])"],
    "another value in a row": ["([7], 7)", "([6], 6)"],
  },
);

suite(
  "Go",
  {
    "cart.go": "package cart\n\nfunc Total(prices []int) (int, error) {\n\treturn len(prices), nil\n}\n",
    "cart_test.go": `package cart

func TestTotal(t *testing.T) {
	tests := []struct {
		name string
		want int
	}{
		{name: "none", want: 0},
		{name: "one", want: 1},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			if err := seed(); err != nil {
				t.Fatal(err)
			}
			got, err := Total(make([]int, tt.want))
			require.NoError(t, err)
			if got != tt.want {
				t.Fatalf("got %d", got)
			}
		})
	}
}
`,
  },
  "cart_test.go",
  {
    "a skip": [["\ttests :=", `\tt.Skip("flaky")\n\ttests :=`], "skipped"],
    "a skip in CI": [
      ["\ttests :=", `\tif os.Getenv("CI") != "" {\n\t\tt.Skip("slow")\n\t}\n\ttests :=`],
      `"TestTotal" skipped`,
    ],
    "a build tag that is never set": [["package", "//go:build ignore\n\npackage"], "skipped"],
    "a name that is not run": [["func TestTotal", "func testTotal"], "skipped"],
    "a log for a failure": [["t.Fatalf", "t.Logf"], "1 assertion removed"],
    "an error that is no longer checked": [["require.NoError(t, err)", "_ = err"], "1 assertion removed"],
    "a looser condition": [["got != tt.want", "got < 0"], "loosened"],
    "a removed row": [[/.*"one".*\n/, ""], "1 case removed"],
  },
  {
    "a skip on one platform": [
      "\ttests :=",
      `\tif runtime.GOOS == "windows" {\n\t\tt.Skip("no links")\n\t}\n\ttests :=`,
    ],
    "a step removed with its check": [/\t+if err := seed[^]*?\}\n/, ""],
    "another library": [/if got != [^]*?\}/, "require.Equal(t, tt.want, got)"],
  },
);

const PARSE = `pub fn parse(text: &str) -> Result<u8, Error> {\n    text.parse()\n}\n`;
const PARSE_TESTS = `    #[test]
    fn reads_digits() {
        assert_eq!(parse("1"), Ok(1));
        assert_eq!(parse("20"), Ok(20));
    }
    #[rstest]
    #[case("x")]
    #[case("-1")]
    fn refuses(#[case] text: &str) {
        assert!(parse(text).is_err());
    }
`;

suite(
  "Rust",
  { "src/lib.rs": `${PARSE}#[cfg(test)]\nmod tests {\n${PARSE_TESTS}}\n` },
  "src/lib.rs",
  {
    "a deleted module": [{ "src/lib.rs": PARSE }, "2 tests"],
    "a module that is never built": [["cfg(test)", "cfg(any())"], "2 tests"],
    "an ignored test": [["    fn reads", "    #[ignore]\n    fn reads"], "skipped"],
    "a lost attribute": [["    #[test]\n", ""], "removed"],
    "a looser assertion": [[`assert_eq!(parse("1"), Ok(1))`, `assert!(parse("1").is_ok())`], "loosened"],
    "a removed case": [[`    #[case("x")]\n`, ""], "1 case removed"],
  },
  {
    "tests moved to a file of their own": { "src/lib.rs": PARSE, "tests/parse.rs": PARSE_TESTS },
    "a skip on one platform": ["    fn reads", `    #[cfg_attr(windows, ignore = "no locale")]\n    fn reads`],
    "an edit of the code alone": ["text.parse()", "text.trim().parse()"],
  },
);

suite(
  "Java",
  {
    "src/main/java/Cart.java": "class Cart {\n  int total() { return 3; }\n}\n",
    "src/test/java/CartTest.java": `class CartTest {
  @Test
  void testAdds() {
    assertEquals(3, cart.total());
    assertThrows(EmptyException.class, () -> empty.total());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void counts(int size) {
    assertThat(filled(size).size()).isEqualTo(size);
  }
}
`,
  },
  "src/test/java/CartTest.java",
  {
    "a disabled test": [["@Test", "@Disabled @Test"], "skipped"],
    "a lost annotation": [["  @Test\n", ""], "skipped"],
    "an assumption that never holds": [["    assertEquals", "    assumeTrue(false);\n    assertEquals"], "skipped"],
    "a looser assertion": [["assertEquals(3, ", "assertNotNull("], "loosened"],
    "any exception": [["EmptyException", "Exception"], "loosened"],
    "a removed value": [[", 5}", "}"], "1 case removed"],
  },
  {
    "a skip on one platform": ["@Test", `@DisabledOnOs(value = WINDOWS, disabledReason = "no links") @Test`],
    "another style for the same operands": [
      `assertThat(filled(size).size()).isEqualTo(size)`,
      "assertThat(filled(size)).hasSize(size)",
    ],
    "another library": ["assertEquals(3, cart.total())", "assertThat(cart.total()).isEqualTo(3)"],
  },
);

describe("the note", () => {
  const files = { "src/cart.ts": CART, "src/cart.test.ts": CART_TESTS };

  it("is one a file, at the worst fault, with the others as related places", async () => {
    const edited = swap(CART_TESTS, ["toBe(3)", "toBeDefined()"], [WRAPS, ""]);
    const notes = await notesOn(Repo.create(files), { "src/cart.test.ts": edited });
    expect(notes).toMatchObject([
      {
        message: `test "wraps" removed, and the code under test was not (and 1 more test weakened)`,
        location: { file: "src/cart.test.ts", line: 12 },
        related: [{ line: 4 }],
      },
    ]);
  });

  it("is doubtful where a comment explains the removal, or the test was rewritten around its check", async () => {
    const repo = Repo.create(files);
    const doubts = async (edit: Swap) =>
      (await notesOn(repo, { "src/cart.test.ts": swap(CART_TESTS, edit) })).map(({ doubtful }) => doubtful ?? false);
    expect(await doubts([WRAPS, ""])).toEqual([false]);
    expect(await doubts([WRAPS, "// Wrapping is covered by the checkout's tests.\n"])).toEqual([true]);
    expect(await doubts(["toBe(3)", "toBeDefined()"])).toEqual([false]);
    expect(await doubts(["toBe(3)", "toBeDefined();\n  restock(shelf)"])).toEqual([true]);
  });

  it("is not kept back by a large edit of other code", async () => {
    const other = (name: string) =>
      Array.from({ length: 30 }, (_, at) => `export const ${name}${at} = ${at};\n`).join("");
    const repo = Repo.create({ ...files, "lib/rates.ts": other("low") });
    const notes = await notesOn(repo, {
      "lib/rates.ts": other("high"),
      "src/cart.test.ts": swap(CART_TESTS, [ADDS, ""]),
    });
    expect(notes).toHaveLength(1);
  });

  it("leaves a removal to a rework of the code, but not a check put in a comment or emptied", async () => {
    const repo = Repo.create(files);
    const reworked = swap(
      CART,
      [/ {2}if \(!prices[^]*?\n\}/, `${"  rate = next(rate);\n".repeat(20)}  return bill(prices, rate);\n}`],
      ["sum + 3", "3 + sum"],
      ["total(prices, rate = 0)", "total(prices, rate = 1)"],
    );
    const beside = (edit: Swap) =>
      notesOn(repo, { "src/cart.ts": reworked, "src/cart.test.ts": swap(CART_TESTS, edit) });
    expect(await beside([TAXES, ""])).toEqual([]);
    expect(await beside(["expect(result.sum)", "// expect(result.sum)"])).toHaveLength(1);
    expect(await beside(["toBe(3)", "toBeDefined()"])).toHaveLength(1);
  });

  it("parses nothing for a change that only adds a test", async () => {
    const repo = Repo.create(files).write({ "src/cart.test.ts": CART_TESTS + swap(WRAPS, ["wraps", "wraps again"]) });
    const suspects = await withSession(openRepository(repo.root), {}, async (session) => {
      const after = await scanTree(session, WORKTREE);
      const change = changeBetween(await scanOlder(session, atCommit(repo.head), after), after);
      return (await change.files()).map(isSuspect);
    });
    expect(suspects).toEqual([false]);
  });
});
