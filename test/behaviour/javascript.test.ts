import { expect, it } from "vitest";
import { judges } from "./compare.js";
import { compareTexts } from "./texts.js";

const serve = `
export async function serve(root, path, dev, next) {
  if (path) {
    if (dev || isInside(root, path)) {
      const body = await readFile(path, "utf8");
      if (body.length > 1024) log("large", path);
      return { status: 200, body };
    } else {
      return next();
    }
  }
  throw new Error("no path");
}`;
const split = `
export async function serve(root, path, dev, next) {
  if (!path) throw new Error("no path");
  if (!dev && !isInside(root, path)) return next();
  const body = await load(path);
  return { status: 200, body };
}
async function load(file) {
  const text = await readFile(file, "utf8");
  if (text.length <= 1024) return text;
  log("large", file);
  return text;
}`;

judges("a.ts", "guards and a helper", {
  before: serve,
  same: { split, "types and comments": ["(root, path,", "(root: string, /* full */ path: string,"] },
  changed: {
    "a lost negation": ["!isInside", "isInside", split],
    "|| for &&": ["!dev &&", "!dev ||", split],
    "swapped arguments": ["isInside(root, path)", "isInside(path, root)", split],
    "a deleted check": ["if (!dev && !isInside(root, path)) return next();", "", split],
    "a dropped await in the helper": ["await readFile", "readFile", split],
    "a dropped await of the helper": ["await load", "load", split],
    "a boundary": ["<= 1024", "< 1024", split],
    "a changed literal": ["200", "201", split],
    "a dropped argument": [', "utf8"', "", split],
    "a dropped statement": ['log("large", file);', "", split],
    "a result that is not handed back": ["file);\n  return text;", "file);", split],
    "a dropped entry": ["status: 200, ", "", split],
  },
  unknown: { "a condition in new words": ["!isInside(root, path)", "!path.startsWith(root)", split] },
});

it("names the path and the two lines that differ", async () => {
  const after = split.replace("if (!dev && !isInside(root, path)) return next();", "");
  const [difference] = (await compareTexts({ "a.ts": serve }, { "a.ts": after })).differences;
  expect(difference).toMatchObject({
    when: ["path", "not dev", "not isInside(root, path)"],
    was: "return next()",
    now: 'await readFile(file, "utf8")',
    before: { line: 9 },
    after: { line: 9, symbol: "serve" },
  });
});

const total = `
export function total(orders, limit) {
  let sum = 0, count = 0, tooMany = false;
  const late = [];
  for (const order of orders) {
    if (order.cancelled) continue;
    for (const line of order.lines) {
      if (line.price > 0) { sum += line.price * line.amount; count++; }
    }
    if (order.late) late.push(order.id);
    if (count > limit) { tooMany = true; break; }
  }
  if (tooMany) warn(count);
  return { sum, late };
}`;
const totalSplit = `
export function total(orders, limit) {
  const late = [];
  let amount = 0, lines = 0;
  for (const order of orders) {
    if (order.cancelled) continue;
    ({ amount, lines } = add(order, amount, lines));
    if (order.late) late.push(order.id);
    if (lines > limit) { warn(lines); break; }
  }
  return { sum: amount, late };
}
function add(order, amount, lines) {
  order.lines.forEach((line) => {
    if (line.price <= 0) return;
    amount += line.price * line.amount;
    lines += 1;
  });
  return { amount, lines };
}`;

judges("a.ts", "loops", {
  before: total,
  same: { "an inner loop extracted, with new names": totalSplit },
  changed: {
    "break for continue": ["continue", "break", totalSplit],
    "a count that is not handed back": ["({ amount, lines } =", "({ amount } =", totalSplit],
    "another operator": ["price * line", "price + line", totalSplit],
    "a lost break": [" break;", "", totalSplit],
    "a dropped push": ["if (order.late) late.push(order.id);", "", totalSplit],
    "another first value": ["amount = 0", "amount = 1", totalSplit],
  },
});

judges("a.js", "a loop in a loop", {
  before: "function f(a) { o: for (const x of a) { for (const y of x) { if (y) break; g(y); } h(x); } }",
  same: { "without its label": ["o: ", ""] },
  changed: { "a break of the outer loop": ["break;", "break o;"], "its next turn": ["break;", "continue o;"] },
});

judges("a.js", "a copy of a list", {
  before: "function f(a) { const b = [...a]; if (b.length) g(1); }",
  changed: { "a slip behind its length": ["g(1)", "g(2)"] },
});

const exported = "export default { methods: { time(long) { return long ? 1 : 2; } } };";
const exportedSplit =
  "export default { methods: { time(long) { return pick.call(this, long); } } };\nfunction pick(long) { return long ? 1 : 2; }";

judges("a.js", "an exported object", {
  before: exported,
  same: { "a helper for its method": exportedSplit },
  changed: { "a slip in that helper": ["long ?", "!long ?", exportedSplit] },
});

judges("a.js", "a function that nothing runs", {
  before: "export function f() { const g = (a) => a > 1; return 0; }",
  changed: { "a slip in it": ["a > 1", "a > 2"] },
});

judges("a.js", "a parameter that was not read", {
  before: "export function f(p) { return g(); }",
  unknown: { "a read that may fail": ["return", "const x = p.x; return"] },
});

const label = `
export function label(kind, n) {
  let text;
  switch (kind) {
    case "a": text = "Apple"; break;
    case "b":
    case "c": text = "Berry"; break;
    default: text = "Other";
  }
  if (kind === "x" || kind === "y") report(kind);
  return text + ": " + n;
}`;
const labelTable = `
const LABELS = { a: "Apple", b: "Berry", c: "Berry" };
const ODD = new Set(["x", "y"]);
export function label(kind, n) {
  if (ODD.has(kind)) report(kind);
  return \`\${LABELS[kind] ?? "Other"}: \${n}\`;
}`;

judges("a.ts", "tables", {
  before: label,
  same: { "a switch as a table": labelTable },
  changed: {
    "a missing row": [', c: "Berry"', "", labelTable],
    "swapped rows": ['a: "Apple", b: "Berry"', 'b: "Apple", a: "Berry"', labelTable],
    "a missing member": [', "y"', "", labelTable],
    "a lost break": ['"Apple"; break;', '"Apple";'],
  },
  unknown: {
    "a table that other code fills": [
      "const ODD",
      'export const more = () => { LABELS.d = "Date"; };\nconst ODD',
      labelTable,
    ],
  },
});

const save = `
export class Store {
  async save(item, options) {
    const before = this.count;
    this.lock();
    try {
      if (options && options.check) validate(item);
      await this.db.put(item);
      this.count = before + 1;
    } catch (error) {
      this.report(error);
      return false;
    } finally {
      this.unlock();
    }
    items.on("saved", (event) => { if (event.id === item.id) this.emit(before); });
    return true;
  }
}`;
const saveSplit = `
export class Store {
  async save(item, options) {
    const before = this.count;
    if (!(await this.write(item, options, before))) return false;
    items.on("saved", (event) => this.announce(event, item, before));
    return true;
  }
  private announce(event, item, before) {
    if (event.id !== item.id) return;
    this.emit(before);
  }
  private async write(item, options, before) {
    this.lock();
    try {
      if (options && options.check) validate(item);
      await this.db.put(item);
      this.count = before + 1;
      return true;
    } catch (error) {
      this.report(error);
      return false;
    } finally {
      this.unlock();
    }
  }
}`;

judges("a.ts", "methods, try and callbacks", {
  before: save,
  same: { "methods extracted": saveSplit },
  changed: {
    "an early return that no longer leaves": [
      "if (!(await this.write(item, options, before))) return false;",
      "await this.write(item, options, before);",
      saveSplit,
    ],
    "a call moved out of the try": [
      "try {\n      if (options && options.check) validate(item);",
      "if (options && options.check) validate(item);\n try {",
    ],
    "a null check after its use": ["options && options.check", "options.check && options"],
    "a slip in the callback": ["!==", "===", saveSplit],
    "two effects swapped": [
      "await this.db.put(item);\n      this.count = before + 1;",
      "this.count = before + 1; await this.db.put(item);",
    ],
  },
  unknown: { "a field read after a call that may change it": ["before + 1", "this.count + 1"] },
});

it("takes sixty ifs in a row in its stride", async () => {
  const body = (from: number, to: number) =>
    Array.from({ length: to - from }, (_, at) => `if (o.k${from + at}) { n += ${from + at}; note(n); }`).join("\n");
  const before = `export function f(o) { let n = 0; ${body(0, 60)} return n; }`;
  const after = `export function f(o) { let n = g(o, 0); ${body(30, 60)} return n; } function g(o, n) { ${body(0, 30)} return n; }`;
  expect((await compareTexts({ "a.js": before }, { "a.js": after })).verdict).toBe("same");
});
