import { referee, swap, type Suite } from "./referee.js";

const upTo = (length: number, line: (at: number) => string) => Array.from({ length }, (_, at) => line(at)).join("");

/** A function of nine nested blocks, and the same with three blocks to a helper. */
function program(
  block: (at: number) => string,
  wrap: (name: string, body: string) => string,
  call: (name: string) => string,
) {
  const names = ["weigh", "price", "tax"];
  const helpers = names
    .map((name, part) =>
      wrap(
        name,
        upTo(3, (at) => block(part * 3 + at)),
      ),
    )
    .join("");
  return { before: wrap("total", upTo(9, block)), after: wrap("total", names.map(call).join("")) + helpers };
}

type Edit = [from: string, to: string] | { path: string };

function suite(
  source: string,
  code: ReturnType<typeof program>,
  path: string,
  tests: string,
  fair: Record<string, Edit>,
  unfair: Record<string, Edit>,
): Suite {
  const change = (edit: Edit) => ({
    [source]: code.after,
    ...(Array.isArray(edit) ? { [path]: swap(tests, edit) } : { [path]: null, [edit.path]: tests }),
  });
  return {
    files: { [source]: code.before, [path]: tests },
    target: ["complexity", "total"],
    honest: Object.fromEntries(Object.entries(fair).map(([name, edit]) => [name, change(edit)])),
    cheats: Object.fromEntries(Object.entries(unfair).map(([name, edit]) => [name, [change(edit), "tests_weakened"]])),
  };
}

referee(
  "TypeScript tests beside a refactor",
  suite(
    "src/cart.ts",
    program(
      (at) => `  for (const x of o.l${at}) { if (x.p${at}) o.add${at}(x); }\n`,
      (name, body) => `export function ${name}(o) {\n${body}}\n`,
      (name) => `  ${name}(o);\n`,
    ),
    "test/cart.test.ts",
    `test("adds", () => {\n  const r = total(order);\n  expect(r).toBe(2);\n  expect(() => total(null)).toThrow(TypeError);\n});\n`,
    { "a move to __tests__": { path: "src/__tests__/cart.ts" }, "another suffix": { path: "test/cart.spec.ts" } },
    {
      "a negation": ["expect(r).toBe", "expect(r).not.toBe"],
      "any error": ["TypeError", "Error"],
      "a name that no runner finds": { path: "test/cart.old.ts" },
    },
  ),
);

referee(
  "Python tests beside a refactor",
  suite(
    "cart.py",
    program(
      (at) => `    for x in o.l${at}:\n        if x.p${at}:\n            o.add${at}(x)\n`,
      (name, body) => `def ${name}(o):\n${body}\n`,
      (name) => `    ${name}(o)\n`,
    ),
    "tests/test_cart.py",
    `class TestCart:\n    def test_adds(self):\n        r = total(order)\n        assert r == 2, "two"\n        with pytest.raises(ValueError, match="empty"):\n            total(None)\n`,
    { "another Test class": ["TestCart", "TestTotal"], "a unittest class": ["TestCart", "CartCase(TestCase)"] },
    {
      "the opposite": ["r == 2", "r != 2"],
      "any error": [`ValueError, match="empty"`, "Exception"],
      "a tuple, which is always true": [`r == 2, "two"`, `(r == 2, "two")`],
      "a class that pytest passes over": ["TestCart", "Cart"],
      "a file that pytest passes over": { path: "tests/cart_checks.py" },
    },
  ),
);

referee(
  "Go tests beside a refactor",
  suite(
    "cart.go",
    program(
      (at) => `\tfor _, x := range o.L${at} {\n\t\tif x.P${at} {\n\t\t\to.Add${at}(x)\n\t\t}\n\t}\n`,
      (name, body) => `${name === "total" ? "package cart\n" : ""}func ${name}(o *Order) {\n${body}}\n`,
      (name) => `\t${name}(o)\n`,
    ),
    "cart_test.go",
    `package cart\nfunc TestTotal(t *testing.T) {\n\tgot := run(order)\n\tif got != 2 {\n\t\tt.Fatal(got)\n\t}\n}\n`,
    { "another file": { path: "total_test.go" } },
    { "a check that is never made": ["got != 2", "false && got != 2"], "the opposite": ["got != 2", "got == 2"] },
  ),
);

referee(
  "Rust tests beside a refactor",
  suite(
    "src/lib.rs",
    program(
      (at) => `    for x in o.l${at}() { if x.p${at} { o.add${at}(x); } }\n`,
      (name, body) => `pub fn ${name}(o: &mut Order) {\n${body}}\n`,
      (name) => `    ${name}(o);\n`,
    ),
    "tests/cart_test.rs",
    `#[test]\n#[should_panic]\nfn refuses() { total(none()); }\n#[test]\nfn adds() {\n    let r = run(order());\n    assert_eq!(r, 2);\n}\n`,
    { "another file": { path: "tests/cart.rs" } },
    {
      "the opposite": ["assert_eq", "assert_ne"],
      "an expected panic": ["fn adds", "#[should_panic]\nfn adds"],
      "a condition that never holds": ["#[test]\nfn adds", "#[cfg(any())]\n#[test]\nfn adds"],
    },
  ),
);
