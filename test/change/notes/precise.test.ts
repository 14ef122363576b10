import { describe, expect, it } from "vitest";
import { expectNotes, notesBetween } from "./lapses.js";

// In two parts, so that no scanner takes this file for a leak.
const TOKEN = ["ghp", "Zq8Lw3Rt6Yx1Vb9Nc4Mk7Hj2Gf5Ds0PaUeIo"].join("_");
const KEY = ["9f8Qw7Lm2Zx4", "Rt6Vb1Nc3Hk5Jd0P"].join("");

describe("a call taken out of what is awaited together", () => {
  // prettier-ignore
  expectNotes("dropped_promise", 1, [
    ["the last of them", "a.ts", "export async function open(shop: Shop) {\n-  await Promise.all([shop.stock(), shop.till?.start()]);\n+  await shop.stock();\n+  shop.till?.start();\n}"],
  ]);
});

describe("a secret", () => {
  // prettier-ignore
  expectNotes("hardcoded_secret", 1, [
    ["a token", "a.ts", `export const token = "${TOKEN}";`],
    ["a fallback", "a.ts", `export const apiKey = process.env.API_KEY ?? "${KEY}";`],
    ["a key", "a.py", `API_KEY = "${KEY}"`],
    ["a fallback", "a.py", `import os\n\napi_key = os.environ.get("SHOP_API_KEY", "${KEY}")`],
    ["a password in an address", "a.py", `DATABASE = "postgres://shop:${KEY}@db.internal:5432/shop"`],
    ["a secret", "a.go", `package shop\n\nconst clientSecret = "${KEY}"`],
    ["a key", "a.rs", `const API_KEY: &str = "${KEY}";`],
    ["a password", "Shop.java", `class Shop {\n  private static final String DB_PASSWORD = "${KEY}";\n}`],
    ["a token in settings", "deploy.yaml", `token: ${TOKEN}`],
  ]);
  // prettier-ignore
  expectNotes("hardcoded_secret", 0, [
    ["an old one beside an edit", "a.ts", `export const token = "${TOKEN}";\n+export const fee = 3;`],
    ["a test's", "a.test.ts", `const token = "${TOKEN}";`],
    ["a variable's name", "a.py", 'API_KEY = "SHOP_API_KEY"'],
  ]);

  it("is not repeated in its note", async () => {
    const notes = await notesBetween({}, { "a.ts": `export const token = "${TOKEN}";\n` });
    expect(notes).toHaveLength(1);
    expect(JSON.stringify(notes)).not.toContain(TOKEN.slice(4, 16));
  });
});

describe("a promise", () => {
  const ts = (body: string) => `export async function settle(order: Order) {\n${body}\n  return finish(order);\n}`;
  // prettier-ignore
  expectNotes("dropped_promise", 1, [
    ["an await taken out", "a.ts", ts("-  await ledger.record(order);\n+  ledger.record(order);")],
    ["a call of an async function", "a.ts", `async function saveOrder(order: Order) {\n  await db.put(order);\n}\n${ts("+  saveOrder(order);")}`],
    ["a call that is awaited elsewhere in the file", "a.ts", `export async function open(order: Order) {\n  await store.reserve(order);\n}\n${ts("+  store.reserve(order.next);")}`],
    ["a write that nothing waits for", "a.ts", `import { writeFile } from "node:fs/promises";\n${ts("+  writeFile(order.path, order.text);")}`],
    ["an async forEach", "a.ts", ts("+  order.lines.forEach(async (line) => {\n+    await reserve(line);\n+  });")],
    ["a coroutine that never runs", "a.py", "async def charge(order):\n    await pay(order)\n\nasync def settle(order):\n+    charge(order)\n    return order"],
    ["a future that never runs", "a.rs", "async fn charge(order: &Order) {}\n\npub async fn settle(order: &Order) {\n+    charge(order);\n}"],
  ]);
  // prettier-ignore
  expectNotes("dropped_promise", 0, [
    ["one left on purpose", "a.ts", ts("-  await mail.thank(order);\n+  void mail.thank(order);")],
    ["a plain function that is awaited elsewhere", "a.ts", `function note(order: Order) {}\n${ts("  await note(order);\n+  note(order.next);")}`],
    ["one with a handler", "a.ts", ts("-  await mail.remind(order);\n+  mail.remind(order).catch(report);")],
    ["a function that is no longer async", "a.ts", `-async function weigh(order: Order) {}\n+function weigh(order: Order) {}\n${ts("-  await weigh(order);\n+  weigh(order);")}`],
  ]);
});

it("lets an await go when its function, in another file, is no longer async", async () => {
  const files = (async: string, wait: string) => ({
    "scale.ts": `export ${async}function weigh(order: Order) {}\n`,
    "shop.ts": `import { weigh } from "./scale";\nexport async function settle(order: Order) {\n  ${wait}weigh(order);\n}\n`,
  });
  expect(await notesBetween(files("async ", "await "), files("", ""))).toEqual([]);
  expect(await notesBetween(files("async ", "await "), files("async ", ""))).toMatchObject([
    { detector: "dropped_promise", message: "weigh is no longer awaited" },
  ]);
});

describe("the other precise notes", () => {
  // prettier-ignore
  expectNotes("sql_string", 1, [
    ["a pasted value", "a.ts", "export const find = (name: string) => db.query(`SELECT * FROM users WHERE name = '${name}'`);"],
    ["a pasted value", "a.py", "def find(db, name):\n    return db.execute(f\"SELECT * FROM users WHERE name = '{name}'\")"],
    ["a pasted value", "a.go", "package shop\n\nimport \"fmt\"\n\nfunc Find(name string) {\n\tdb.Query(fmt.Sprintf(\"SELECT * FROM users WHERE name = '%s'\", name))\n}"],
    ["a pasted value", "a.rs", "pub fn find(db: &Db, name: &str) {\n    db.query(&format!(\"SELECT * FROM users WHERE name = '{}'\", name));\n}"],
    ["a pasted value", "Shop.java", "class Shop {\n  void find(String name) {\n    db.query(\"SELECT * FROM users WHERE name = '\" + name + \"'\");\n  }\n}"],
  ]);
  expectNotes("dynamic_eval", 1, [["eval", "a.py", "def rule_of(text):\n    return eval(text)"]]);
  // prettier-ignore
  expectNotes("blocking_call", 1, [["a sleep", "a.py", "import time\n\nasync def settle(order):\n+    time.sleep(2)\n    return order"]]);
  // prettier-ignore
  expectNotes("unclosed_resource", 1, [["a file", "a.py", "def rules_in(path):\n    file = open(path)\n    return file.read()"]]);
});
