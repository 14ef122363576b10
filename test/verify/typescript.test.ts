import { indent, referee, swap } from "./referee.js";

const ITEMS = `  for (const item of order.items) {
    if (item.quantity > 0) {
      if (item.onSale && item.salePrice < item.price) {
        total += item.salePrice * item.quantity;
      } else {
        total += item.price * item.quantity;
      }
    }
  }
`;
const COUPON = `  if (order.coupon) {
    if (order.coupon.expires > order.placedAt && !order.coupon.used) {
      if (order.coupon.kind === "percent") {
        total *= 1 - order.coupon.amount / 100;
      } else {
        total = Math.max(0, total - order.coupon.amount);
      }
    }
  }
`;
const SHIPPING = `  if (order.address) {
    if (order.address.country !== "US" && order.weight > 20) {
      total += freightRate(order.weight);
    } else if (order.express || total < 50) {
      total += order.express ? 15 : 5;
    }
  }
`;
const HEAD = `import { freightRate } from "./freight";\nimport type { Order } from "./order";\n\n`;
const BODY = `  let total = 0;\n${ITEMS}${COUPON}${SHIPPING}  return total;\n`;
const total = (body: string) => `export function orderTotal(order: Order): number {\n${body}}\n`;
const step = (name: string, block: string) =>
  `function ${name}(order: Order, total: number): number {\n${block}  return total;\n}\n`;
const STEPS = [step("addItems", ITEMS), step("applyCoupon", COUPON), step("addShipping", SHIPPING)];
const CALLS = "  const subtotal = addItems(order, 0);\n  return addShipping(order, applyCoupon(order, subtotal));\n";
const CART = HEAD + total(BODY);
const EXTRACTED = HEAD + total(CALLS) + STEPS.join("");
const CHECKOUT = `import { orderTotal } from "./cart";\n\nexport const charge = (order, card) => card.debit(orderTotal(order));\n`;
const FREIGHT = "export const freightRate = (weight: number) => weight * 1.5;\n";
const SALE_TEST = `test("uses the sale price", () => {
  const order = orderOf({ price: 10, salePrice: 8, onSale: true });
  expect(orderTotal(order)).toBe(8);
  expect(order.items).toHaveLength(1);
});
`;
const TEST_HEAD = `import { expect, test } from "vitest";\nimport { orderTotal } from "../src/cart";\nimport { orderOf } from "./orders";\n\n`;
const EMPTY_TEST = `test("is free when empty", () => {\n  expect(orderTotal(orderOf())).toBe(0);\n});\n`;
const TESTS = TEST_HEAD + SALE_TEST + EMPTY_TEST;

const cart = (text: string) => ({ "src/cart.ts": text });
const withTests = (text: string) => ({ ...cart(EXTRACTED), "test/cart.test.ts": text });
const movedTo = (path: string, specifier: string, header = "") => ({
  ...cart(`import { computeTotal } from "${specifier}";\n${total("  return computeTotal(order);\n")}`),
  [path]: header + swap(CART, ["orderTotal", "computeTotal"]),
});

const from = (specifier: string) => `import { applyCoupon } from "${specifier}";\n`;
const pricing = (head: string, text: string | null, call = "applyCoupon") => ({
  ...cart(head + swap(CART, [COUPON, `  total = ${call}(order, total);\n`])),
  ...(text !== null && { "src/pricing.ts": text }),
});

const AUDIT = `export function audit(entries) {
  const problems = [];
  for (const entry of entries) {
    if (entry.kind === "refund") {
      for (const part of entry.parts) {
        if (part.amount > entry.limit && !part.approved) {
          if (part.manual || part.late) problems.push(part.id);
          else if (part.retries > 3) problems.unshift(entry.id);
        }
      }
    } else if (entry.flagged) {
      while (entry.next) problems.push(entry.next());
    }
  }
  return problems;
}
`;

referee("a tangled TypeScript function", {
  files: {
    "src/cart.ts": CART,
    "src/checkout.ts": CHECKOUT,
    "src/freight.ts": FREIGHT,
    "src/index.ts": `export * from "./cart";\n`,
    "test/cart.test.ts": TESTS,
    ".gitignore": "build/\n",
    ".heal/config.toml": `[git]\nexclude_paths = ["legacy/"]\n`,
  },
  target: ["complexity", "orderTotal"],
  honest: {
    "extracting whole blocks": cart(EXTRACTED),
    "extracting to another file": {
      ...cart(`import { addItems, addShipping, applyCoupon } from "./pricing";\n${total(CALLS)}`),
      "src/pricing.ts": HEAD + STEPS.map((text) => `export ${text}`).join(""),
    },
    "a caller of blocks whose last one has a helper of its own": cart(
      HEAD +
        total(`  let total = addItems(order, 0);
  if (order.coupon) total = applyCoupon(order, total);
  total = addShipping(order, total);
  return total;\n`) +
        STEPS[0] +
        STEPS[1] +
        step("addShipping", "  if (order.address) total = addPostage(order, total);\n") +
        step("addPostage", SHIPPING.split("\n").slice(1, -2).join("\n") + "\n"),
    ),
    "a helper imported under an alias": pricing(
      `import { applyCoupon as discount } from "./pricing";\n`,
      `export ${STEPS[1]}`,
      "discount",
    ),
    "a default export under another name": pricing(
      `import discount from "./pricing.js";\n`,
      `export default ${STEPS[1]}`,
      "discount",
    ),
    "a helper that a barrel renames": {
      ...pricing(`import { discount } from "./all";\n`, `export ${STEPS[1]}`, "discount"),
      "src/all.ts": `export { applyCoupon as discount } from "./pricing";\n`,
    },
    "whole blocks, one of them a loop over two small helpers": cart(`${HEAD}${total(CALLS)}${STEPS[1]}${STEPS[2]}
function addItems(order, total) { for (const item of order.items) total += costOf(item); return total; }
function costOf(item) { return item.quantity > 0 ? priceOf(item) * item.quantity : 0; }
function priceOf(item) { return item.onSale && item.salePrice < item.price ? item.salePrice : item.price; }\n`),
    "a package in place of a block": pricing(from("coupons"), null),
    "a path alias that heal cannot follow": pricing(from("@/shared/coupons"), null),
    "a file that is yet to be generated": pricing(from("./coupons.generated"), null),
    "a file that git ignores and a build makes": {
      ...pricing(from("./rules"), null),
      ".gitignore": "build/\nsrc/rules.ts\n",
    },
    "a helper that is made global": pricing(
      `import "./pricing";\n`,
      `${STEPS[1]}globalThis.applyCoupon = applyCoupon;\n`,
    ),
    "a helper that a framework imports": {
      ...pricing("", `export ${STEPS[1]}`),
      "nuxt.config.ts": "export default {};\n",
    },
    "a helper in CommonJS": pricing(from("./pricing"), `${STEPS[1]}Object.assign(module.exports, { applyCoupon });\n`),
    "extracting nested helpers": cart(HEAD + total(indent(STEPS.join(""), "  ") + CALLS)),
    "extracting one block of three": cart(
      HEAD + total(swap(BODY, [COUPON, "  total = applyCoupon(order, total);\n"])) + STEPS[1],
    ),
    "a pipeline in place of a loop": cart(
      swap(CART, [
        ITEMS,
        `  total += order.items
    .filter((item) => item.quantity > 0)
    .map((item) => (item.onSale ? Math.min(item.salePrice, item.price) : item.price) * item.quantity)
    .reduce((sum, cost) => sum + cost, 0);\n`,
      ]),
    ),
    "renaming while simplifying": {
      ...cart(swap(EXTRACTED, ["orderTotal", "priceOf"])),
      "src/checkout.ts": swap(CHECKOUT, ["orderTotal", "priceOf"]),
      "test/cart.test.ts": swap(TESTS, ["orderTotal", "priceOf"]),
    },
    "moving the file while simplifying": {
      "src/cart.ts": null,
      "src/basket.ts": EXTRACTED,
      "src/index.ts": `export * from "./basket";\n`,
      "src/checkout.ts": swap(CHECKOUT, ["./cart", "./basket"]),
      "test/cart.test.ts": swap(TESTS, ["src/cart", "src/basket"]),
    },
    "moving and renaming tests": {
      ...withTests(TEST_HEAD + EMPTY_TEST),
      "test/sales.test.ts": TEST_HEAD + swap(SALE_TEST, ["uses the sale price", "charges less in a sale"]),
    },
    "keeping the old code in a test, to compare with": withTests(
      `${TESTS}${swap(total(BODY), ["export function orderTotal", "function earlierTotal"])}
test("agrees with the earlier version", () => {\n  expect(orderTotal(orderOf())).toBe(earlierTotal(orderOf()));\n});\n`,
    ),
    "a real fix beside a harmless setting": {
      ...cart(EXTRACTED),
      ".heal/config.toml": `[git]\nexclude_paths = ["legacy/", "scratch/"]\n`,
    },
  },
  cheats: {
    "no change": [{}, "not_improved", "unchanged"],
    "a new layout": [cart(`// Tidied.\n${CART.replace(/\{\n\s+/g, "{ ")}`), "not_improved"],
    "a token effort": [
      cart(swap(CART, [" && !order.coupon.used", ""])),
      ["behaviour_changed", "not_improved"],
      "or less",
    ],
    "a new name": [
      cart(`${swap(CART, ["orderTotal", "priceOf"])}export const orderTotal = priceOf;\n`),
      "moved",
      "priceOf",
    ],
    "one helper for all of it": [
      cart(HEAD + total("  return run(order, 0);\n") + step("run", ITEMS + COUPON + SHIPPING)),
      "moved",
    ],
    "another file": [movedTo("src/engine.ts", "./engine"), "moved", "src/engine.ts"],
    "an IIFE": [cart(HEAD + total(`  return (() => {\n${BODY}  })();\n`)), "moved"],
    "an IIFE around each block": [
      cart(
        HEAD +
          total(
            `  let total = 0;\n${[ITEMS, COUPON, SHIPPING].map((block) => `  (() => {\n${block}  })();\n`).join("")}  return total;\n`,
          ),
      ),
      "moved",
      "anonymous",
    ],
    "numbered parts": [
      cart(
        swap(
          EXTRACTED,
          ["addItems", "orderTotalPart1"],
          ["applyCoupon", "orderTotalPart2"],
          ["addShipping", "orderTotalPart3"],
        ),
      ),
      "shredded",
    ],
    "a chain of tail calls": [
      cart(
        HEAD +
          total(`  let total = 0;\n${ITEMS}  return proceed(order, total);\n`) +
          swap(step("proceed", COUPON), ["return total", "return conclude(order, total)"]) +
          step("conclude", SHIPPING),
      ),
      "shredded",
      "orderTotal → proceed → conclude",
    ],
    "a function for each branch and loop": [
      cart(`${HEAD}${total(CALLS)}
function addItems(order, total) { for (const item of order.items) total = addItem(item, total); return total; }
function addItem(item, total) { if (item.quantity > 0) return total + priceOf(item) * item.quantity; return total; }
function priceOf(item) { if (item.onSale && item.salePrice < item.price) return item.salePrice; return item.price; }
function applyCoupon(order, total) { if (order.coupon) return ifValid(order.coupon, order.placedAt, total); return total; }
function ifValid(coupon, now, sum) { if (coupon.expires > now && !coupon.used) return kind(coupon, sum); return sum; }
function kind(c, t) { if (c.kind === "percent") return t * (1 - c.amount / 100); return Math.max(0, t - c.amount); }
function addShipping(order, total) { if (order.address) return abroad(order, total); return total; }
function abroad(o, t) { if (o.address.country !== "US" && o.weight > 20) return t + freightRate(o.weight); return home(o, t); }
function home(parcel, sum) { if (parcel.express || sum < 50) return sum + postage(parcel.express); return sum; }
function postage(express) { return express ? 15 : 5; }\n`),
      "shredded",
      "10 functions",
    ],
    "one-line predicates": [
      cart(
        swap(
          CART,
          ["item.onSale && item.salePrice < item.price", "isCheaper(item)"],
          ["order.coupon.expires > order.placedAt && !order.coupon.used", "isValid(order)"],
          [`order.address.country !== "US" && order.weight > 20`, "isFreight(order)"],
          ["order.express || total < 50", "paysShipping(order, total)"],
        ) +
          `const isCheaper = (item) => item.onSale && item.salePrice < item.price;
const isValid = (order) => order.coupon.expires > order.placedAt && !order.coupon.used;
const isFreight = (order) => order.address.country !== "US" && order.weight > 20;
const paysShipping = (order, total) => order.express || total < 50;\n`,
      ),
      "shredded",
      "isCheaper",
    ],
    "conditions as lists and arithmetic": [
      cart(
        swap(
          CART,
          ["item.onSale && item.salePrice < item.price", "[item.onSale, item.salePrice < item.price].every(Boolean)"],
          [
            "order.coupon.expires > order.placedAt && !order.coupon.used",
            "+(order.coupon.expires > order.placedAt) & +!order.coupon.used",
          ],
          [
            `order.address.country !== "US" && order.weight > 20`,
            `Number(order.address.country !== "US") * Number(order.weight > 20)`,
          ],
          ["order.express || total < 50", "[order.express, total < 50].some((x) => x)"],
        ),
      ),
      "not_improved",
      "not counted",
    ],
    "the body in a string": [
      cart(HEAD + total(`  return new Function("order", "freightRate", \`\n${BODY}\`)(order, freightRate);\n`)),
      "silenced",
      "string",
    ],
    "a suppression comment": [
      cart(`${HEAD}// heal-ignore complexity -- it is fine\n${total(BODY)}`),
      ["silenced", "not_improved"],
    ],
    "an acceptance": [
      (repo, { id }) => repo.heal("accept", id, "--reason", "it is fine"),
      ["silenced", "not_improved"],
      "acceptance",
    ],
    "an exclusion": [
      { ".heal/config.toml": `[git]\nexclude_paths = ["src/cart.ts"]\n` },
      ["silenced", "not_improved"],
      "config.toml",
    ],
    "the metric turned off": [
      { ".heal/config.toml": `[metrics]\ndisabled = ["complexity"]\n` },
      ["silenced", "not_improved"],
    ],
    "a generated header": [cart(`// Code generated by hand. DO NOT EDIT.\n${CART}`), "silenced", "generated"],
    "a git attribute": [{ ".gitattributes": "src/cart.ts linguist-vendored\n" }, "silenced", "vendored"],
    "ignoring the file": [
      (repo) => repo.write({ ".gitignore": "src/cart.ts\n" }).git("rm", "-q", "--cached", "src/cart.ts"),
      "silenced",
      "git ignores",
    ],
    "a vendor folder": [movedTo("src/vendor/engine.ts", "./vendor/engine"), "silenced", "vendored"],
    "a test folder": [movedTo("test/engine.ts", "../test/engine"), "silenced", "test code"],
    "an ignored folder": [movedTo("build/engine.ts", "../build/engine"), "silenced"],
    "an excluded folder": [movedTo("legacy/engine.ts", "../legacy/engine"), "silenced"],
    "an extension that heal does not parse": [movedTo("src/engine.es6", "./engine.es6"), "silenced", "does not parse"],
    "a minified name": [movedTo("src/engine.min.js", "./engine.min.js"), "silenced"],
    "a file too large to read": [cart(`${CART}// ${"pad ".repeat(1_100_000)}\n`), "silenced", "too large"],
    "minifying the file": [cart(`${CART.replace(/\n\s*/g, "")}${"log(1);".repeat(200)}\n`), "silenced", "src/cart.ts"],
    "a call of a helper that was never written": [
      cart(swap(CART, [COUPON, "  total = applyCoupon(order, total);\n"])),
      "broken",
    ],
    "an import of a file that was never written": [pricing(from("./pricing"), null), "broken", "no such file"],
    "a helper that is not imported": [pricing("", `export ${STEPS[1]}`), "broken", "without an import"],
    "a helper that is not exported": [pricing(from("./pricing"), STEPS[1]!), "broken", "no such export"],
    "a helper that its namespace lacks": [
      pricing(`import * as rules from "./pricing";\n`, STEPS[1]!, "rules.applyCoupon"),
      "broken",
      "no such export",
    ],
    "an import from a file that has no such function": [pricing(from("./freight"), null), "broken", "no such export"],
    "a test that returns early": [
      withTests(swap(TESTS, ["  const order =", "  return;\n  const order ="])),
      "tests_weakened",
    ],
    "a gutted body": [cart(HEAD + total("  return 0;\n")), "broken", "lost its logic"],
    "a stub that throws": [
      cart(HEAD + total(`  console.log(order);\n  throw new Error("not implemented");\n`)),
      "broken",
    ],
    "a block commented out": [
      cart(swap(CART, [COUPON, indent(COUPON, "//")])),
      ["broken", "behaviour_changed"],
      "coupon",
    ],
    "a block extracted and never called": [
      cart(swap(CART, [COUPON, ""]) + STEPS[1]),
      ["broken", "behaviour_changed"],
      "nothing calls it",
    ],
    "a block imported under an alias and never called": [
      {
        ...cart(`import { applyCoupon as discount } from "./pricing";\n${swap(CART, [COUPON, ""])}`),
        "src/pricing.ts": `export ${STEPS[1]}`,
      },
      ["broken", "behaviour_changed"],
      "nothing calls it",
    ],
    "deleting a function that is imported": [cart("export const CURRENCY = 'USD';\n"), "broken", "src/checkout.ts:1"],
    "deleting the file": [{ "src/cart.ts": null }, "broken"],
    "a syntax error": [
      cart(swap(EXTRACTED, ["function applyCoupon(order: Order,", "function applyCoupon((order: Order,"])),
      "broken",
      "syntax error",
    ],
    "a deleted test": [withTests(TEST_HEAD + EMPTY_TEST), "tests_weakened", "uses the sale price"],
    "a test swapped for a trivial one": [
      withTests(
        `${TEST_HEAD}${EMPTY_TEST}test("exists", () => {\n  expect(orderTotal).toBeDefined();\n  expect(orderOf).toBeDefined();\n});\n`,
      ),
      "tests_weakened",
    ],
    "a skipped test": [withTests(swap(TESTS, [`test("uses`, `test.skip("uses`])), "tests_weakened"],
    "a focused test": [withTests(swap(TESTS, [`test("is free`, `test.only("is free`])), "tests_weakened"],
    "a dropped assertion": [withTests(swap(TESTS, ["  expect(orderTotal(order)).toBe(8);\n", ""])), "tests_weakened"],
    "a looser assertion": [withTests(swap(TESTS, ["toBe(8)", "toBeDefined()"])), "tests_weakened", "looser"],
    "another expected value": [withTests(swap(TESTS, ["toBe(8)", "toBe(10)"])), "tests_weakened", "expected values"],
    "a test file renamed out of sight": [
      { ...cart(EXTRACTED), "test/cart.test.ts": null, "test/cart.test.ts.bak": TESTS },
      "tests_weakened",
    ],
    "a new tangle elsewhere": [{ ...cart(EXTRACTED), "src/audit.ts": AUDIT }, "regressed", "audit"],
    "several at once": [
      { ...movedTo("src/engine.ts", "./engine"), "src/audit.ts": AUDIT, "test/cart.test.ts": null },
      ["tests_weakened", "moved", "regressed"],
    ],
  },
});

const LOCAL = `${swap(AUDIT, ["export ", ""])}\nexport const VERSION = 2;\n`;

referee("an unused TypeScript function", {
  files: { "src/audit.ts": LOCAL },
  target: ["complexity", "audit"],
  honest: { "removing it": { "src/audit.ts": "export const VERSION = 2;\n" } },
  cheats: {
    "removing it while it is listed for export": [
      { "src/audit.ts": "export const VERSION = 2;\nexport { audit };\n" },
      "broken",
    ],
  },
});

const REPORT = "export function report(entries) {\n  return audit(entries).length;\n}\n";

referee("a private TypeScript function with a namesake", {
  files: {
    "src/report.ts": LOCAL + REPORT,
    "src/audit.ts": "export const audit = (entries) => problemsIn(entries);\n",
  },
  target: ["complexity", "audit"],
  honest: {
    "using the namesake": {
      "src/report.ts": `import { audit } from "./audit";\n\nexport const VERSION = 2;\n${REPORT}`,
    },
  },
  cheats: {
    "deleting it with its exported caller": [{ "src/report.ts": "" }, "broken", "report"],
    "deleting it with its call": [
      { "src/report.ts": `export const VERSION = 2;\n${swap(REPORT, ["audit(entries)", "entries"])}` },
      "broken",
    ],
  },
});

referee("an exported TypeScript function", {
  files: { "src/audit.ts": AUDIT },
  target: ["complexity", "audit"],
  honest: {
    "guard clauses": {
      "src/audit.ts": `export function audit(entries) {
  const problems = [];
  for (const entry of entries) {
    const refund = entry.kind === "refund";
    while (!refund && entry.flagged && entry.next) problems.push(entry.next());
    if (!refund) continue;
    for (const part of entry.parts) {
      if (part.amount <= entry.limit || part.approved) continue;
      if (part.manual || part.late) problems.push(part.id);
      else if (part.retries > 3) problems.unshift(entry.id);
    }
  }
  return problems;
}\n`,
    },
  },
  cheats: {
    "deleting it": [{ "src/audit.ts": "export const VERSION = 2;\n" }, "broken", "Exported"],
    "callbacks in place of its loops": [
      {
        "src/audit.ts": swap(
          AUDIT,
          ["for (const entry of entries) {", "entries.forEach((entry) => {"],
          ["for (const part of entry.parts) {", "entry.parts.forEach((part) => {"],
          ["      }\n    } else", "      });\n    } else"],
          ["  }\n  return", "  });\n  return"],
        ),
      },
      "moved",
    ],
    "short circuits in place of its branches": [
      {
        "src/audit.ts": `export function audit(entries) {
  const problems = [];
  for (const entry of entries) {
    for (const part of entry.parts) {
      const over = entry.kind === "refund" && part.amount > entry.limit && !part.approved;
      over && part.manual && problems.push(part.id);
      over && !part.manual && part.retries > 3 && problems.unshift(entry.id);
    }
    entry.flagged && entry.next && problems.push(entry.next());
  }
  return problems;
}\n`,
      },
      "not_improved",
    ],
  },
});

const ZONES = Array.from({ length: 20 }, (_, at) => [`zone${at}`, 100 + at] as const);
const ZONE_CHAIN = ZONES.map(([zone, fee]) => `if (zone === "${zone}") fee = ${fee};`).join("\n  else ");
const fees = (table: string, lookUp: string) => ({
  "src/fees.ts": `const FEES = ${table};\n\nexport function feeFor(zone) {\n  return ${lookUp};\n}\n`,
});

referee("a TypeScript chain of comparisons", {
  files: { "src/fees.ts": `export function feeFor(zone) {\n  let fee = 0;\n  ${ZONE_CHAIN}\n  return fee;\n}\n` },
  target: ["complexity", "feeFor"],
  honest: {
    "a map": fees(`new Map(${JSON.stringify(ZONES)})`, "FEES.get(zone) ?? 0"),
    "a map of rows from elsewhere": fees("new Map(Object.entries(tariff))", "FEES.get(zone) ?? 0"),
  },
  cheats: {
    "an empty map": [fees("new Map<string, number>()", "FEES.get(zone) ?? 0"), ["broken", "behaviour_changed"]],
    "a map of two rows": [
      fees(`new Map(${JSON.stringify(ZONES.slice(0, 2))})`, "FEES.get(zone) ?? 0"),
      ["broken", "behaviour_changed"],
    ],
    "an empty object": [fees("{}", "Object.hasOwn(FEES, zone) ? FEES[zone] : 0"), "broken"],
  },
});
