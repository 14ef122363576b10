import { describe, expect, it } from "vitest";
import { notesAfter } from "../support/change-notes.js";
import type { Files } from "../support/repo.js";

const notes = (before: Files, after: Files) => notesAfter(before, after, { only: ["leftovers"] });

const PROGRAMS: Files = {
  "src/main.ts": 'import { total } from "./cart.js";\ntotal();\n',
  "src/cart.ts": "export function total() {\n  return tax() + 1;\n}\nfunction tax() {\n  return 2;\n}\n",
  "app/main.py": "from app.cart import total\n\ndef main():\n    total()\n",
  "app/cart.py": "def total():\n    return _tax() + 1\ndef _tax():\n    return 2\n",
  "go.mod": "module shop\n",
  "cart.go": "package main\nfunc main() {\n\tuse(tax() + 1)\n}\nfunc tax() int { return 2 }\n",
  "src/main.rs": "fn main() {\n    show(tax() + 1);\n}\nfn tax() -> u8 { 2 }\n",
  "Cart.java":
    "class Cart {\n  public static void main() { use(tax() + 1); }\n  private static int tax() { return 2; }\n}\n",
};
const adding = (path: string, text: string): Files => ({ [path]: `${String(PROGRAMS[path] ?? "")}${text}\n` });

it("is in doubt about a documented public method that lost its last use", async () => {
  const bag = 'class Bag:\n    def spare(self):\n        """Handy."""\n        return 3\n';
  const main = (call: string) => `from app.bag import Bag\n\ndef main():\n    Bag()${call}\n`;
  expect(await notes({ "app/bag.py": bag, "app/main.py": main(".spare()") }, { "app/main.py": main("") })).toEqual([
    "app/bag.py:2 this change removed the last production use of Bag.spare (doubtful)",
  ]);
});

describe("names a new function that nothing uses", () => {
  it.each([
    ["src/cart.ts", "function spare(n) { return spare(n - 1); }", "7 spare"],
    ["src/cart.ts", "/** spare is handy. */ export const spare = () => 3;", "7 spare"],
    ["src/cart.ts", "export class Bag { spare() { return 3; } }", "7 Bag.spare"],
    ["app/cart.py", 'def spare():\n    """Handy."""\n    return 3', "5 spare"],
    ["cart.go", "// Spare is handy.\nfunc (c *Cart) Spare() int { return 3 }", "7 Cart.Spare"],
    ["src/main.rs", "impl Cart { pub fn spare(&self) -> u8 { 3 } }", "5 Cart.spare"],
    ["Cart.java", "class Bag { public int spare() { return 3; } }", "5 Bag.spare"],
  ])("%s: %s", async (path, text, place) =>
    expect(await notes(PROGRAMS, adding(path, text))).toEqual([`${path}:${place} is new, and nothing uses it`]),
  );

  it("only once the change is finished", async () => {
    const after = adding("src/cart.ts", "function spare() { return 3; }");
    expect(await notesAfter(PROGRAMS, after, { only: ["leftovers"], unfinished: true })).toEqual([]);
  });
});

describe("names a function whose last use was removed", () => {
  it.each([
    ["src/cart.ts", 4, "tax"],
    ["app/cart.py", 3, "_tax"],
    ["cart.go", 5, "tax"],
    ["src/main.rs", 4, "tax"],
    ["Cart.java", 3, "Cart.tax"],
  ])("%s", async (path, line, name) =>
    expect(await notes(PROGRAMS, { [path]: String(PROGRAMS[path]).replace(/_?tax\(\) \+ /, "") })).toEqual([
      `${path}:${line} this change removed the last production use of ${name}`,
    ]),
  );

  it("in another file, though the import was left", async () =>
    expect(await notes(PROGRAMS, { "src/main.ts": 'import { total } from "./cart.js";\nrun();\n' })).toEqual([
      "src/cart.ts:1 this change removed the last production use of total",
    ]));
});

describe("is silent on", () => {
  const spare = adding("src/cart.ts", "export function spare() { return 3; }");
  it.each<[string, Files]>([
    ["a function that another file calls", { ...spare, "src/b.ts": 'import { spare as s } from "./cart.js";\ns();\n' }],
    ["a name in a setting", { ...spare, "serverless.yml": "handler: cart.spare\n" }],
    ["a name in a string", adding("app/cart.py", 'def spare():\n    return 3\nHOOKS = ["spare"]')],
    ["a function that an entry file passes on", { ...spare, "src/index.ts": 'export * from "./cart.js";\n' }],
    ["a file that a framework loads", { "src/routes/a.ts": "export function GET() { return 3; }\n" }],
    ["an entry point", { "tool/main.go": "package main\nfunc main() { run() }\nfunc init() { run() }\n" }],
    [
      "a library's documented function",
      { "lib/go.mod": "module lib\n", "lib/a.go": "package lib\n// Spare is handy.\nfunc Spare() int { return 3 }\n" },
    ],
    ["a decorated function", adding("app/cart.py", "@app.get('/')\ndef spare():\n    return 3")],
    ["an annotated method", adding("Cart.java", "class Bag { @Bean int spare() { return 3; } }")],
    [
      "a method of a foreign base",
      adding("app/cart.py", "class V(ast.NodeVisitor):\n    def visit_If(self, n): go(n)"),
    ],
    ["a method that the runtime calls", adding("cart.go", 'func (c Cart) String() string { return "" }')],
    ["a trait's method", adding("src/main.rs", "impl Drop for Cart { fn drop(&mut self) { close() } }")],
    ["a test", adding("src/main.rs", "#[test]\nfn adds() { assert!(tax() > 0) }")],
  ])("%s", async (_, after) => expect(await notes(PROGRAMS, after)).toEqual([]));
});
