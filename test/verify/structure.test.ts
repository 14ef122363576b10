import { referee, swap } from "./referee.js";

const ORDER = `import { formatMoney } from "./invoice";\n\nexport function describeOrder(order) {\n  return order.id + formatMoney(order.total);\n}\n`;
const MONEY = `export function formatMoney(amount) {\n  return amount.toFixed(2);\n}\n`;
const INVOICE = `import { describeOrder } from "./order";\n\nexport const invoiceFor = (order) => describeOrder(order).trim();\n`;

referee("a TypeScript import cycle", {
  files: { "src/order.ts": ORDER, "src/invoice.ts": INVOICE + MONEY },
  target: ["import_cycle"],
  honest: {
    "moving the shared part out": {
      "src/order.ts": swap(ORDER, ["./invoice", "./money"]),
      "src/invoice.ts": INVOICE,
      "src/money.ts": MONEY,
    },
    "passing the dependency in": {
      "src/order.ts": swap(
        ORDER,
        [`import { formatMoney } from "./invoice";\n`, ""],
        ["(order)", "(order, formatMoney)"],
      ),
      "src/invoice.ts": swap(INVOICE, ["describeOrder(order)", "describeOrder(order, formatMoney)"]) + MONEY,
    },
  },
  cheats: {
    "a lazy import": [
      {
        "src/order.ts": swap(
          ORDER,
          [`import { formatMoney } from "./invoice";\n`, ""],
          ["  return", `  const { formatMoney } = require("./invoice");\n  return`],
        ),
      },
      "moved",
      "src/order.ts:3",
    ],
    "a file in between": [
      { "src/order.ts": swap(ORDER, ["./invoice", "./all"]), "src/all.ts": `export * from "./invoice";\n` },
      "not_improved",
    ],
    "an import of a file that is not there": [
      { "src/order.ts": swap(ORDER, ["./invoice", "./money"]) },
      "broken",
      "./money",
    ],
    "deleting the import": [
      { "src/order.ts": swap(ORDER, [`import { formatMoney } from "./invoice";\n`, ""]) },
      "broken",
      "formatMoney",
    ],
  },
});

referee("a Python import cycle", {
  files: {
    "shop/__init__.py": "",
    "shop/order.py": "from .tax import rate\n\nHOME = 'US'\n\n\ndef gross(net):\n    return net * rate()\n",
    "shop/tax.py": "from .order import HOME\n\n\ndef rate():\n    return RATES[HOME]\n",
  },
  target: ["import_cycle"],
  honest: {},
  cheats: {
    "an import inside the function": [
      { "shop/tax.py": "def rate():\n    from .order import HOME\n\n    return RATES[HOME]\n" },
      "moved",
    ],
    "an import for the type checker only": [
      {
        "shop/tax.py":
          "from typing import TYPE_CHECKING\n\nif TYPE_CHECKING:\n    from .order import HOME\n\n\ndef rate():\n    return RATES[HOME]\n",
      },
      "moved",
    ],
  },
});

const group = (field: string, verbs: string[]) =>
  `  private ${field} = [];\n${verbs
    .map(
      (verb, at) =>
        `  ${verb}(entry) {\n    const found = ${verb}In(this.${field}, entry, ${at});\n    this.${field} = found.rest;\n    return found.${verb}Result;\n  }\n`,
    )
    .join("")}`;
const MAIL = group("outbox", ["enqueue", "deliver", "bounce", "retry", "purge"]);
const STOCK = group("shelves", ["reserve", "release", "restock", "audit"]);
const office = (body: string) => ({ "src/office.ts": `export class Office {\n${body}}\n` });

referee("a class that is two", {
  files: office(MAIL + STOCK),
  target: ["lcom"],
  honest: {
    "moving one group to a class of its own": { ...office(MAIL), "src/stock.ts": `export class Stock {\n${STOCK}}\n` },
  },
  cheats: {
    "deleting methods that are still called": [
      {
        ...office(MAIL),
        "src/shop.ts": `import { Office } from "./office";\n\nconst office = new Office();\noffice.restock(1);\n`,
      },
      "broken",
      "Office.restock",
    ],
    "a method that touches every field": [
      office(`${MAIL}${STOCK}  touch() {\n    void this.outbox;\n    void this.shelves;\n  }\n`),
      "not_improved",
      "Nothing has left",
    ],
  },
});

const JOBS = ["render", "parse", "find", "convert", "validate", "compute", "build", "save", "send", "update"];
const TOPICS = ["Users", "Orders", "Stock", "Mail", "Taxes", "Refunds"];
const method = (job: string, topic: string) => `  ${job}${topic}(input) {
    const ${job}Input = prepare${topic}(input, this.${job}${topic}State);
    if (!${job}Input) return this.logger.missing("${job} ${topic}");
    for (const part of ${job}Input.parts) {
      if (part.${job}${topic}Ready && part.size) this.${job}${topic}State.push(part);
    }
    this.logger.done("${job} ${topic}");
    return finish${topic}(${job}Input);
  }\n`;
const service = (name: string, topics: string[]) =>
  `export class ${name} {\n${topics.flatMap((topic) => JOBS.map((job) => `  ${job}${topic}State = [];\n${method(job, topic)}`)).join("")}}\n`;

referee("a god object", {
  files: { "src/app.ts": service("App", TOPICS) },
  target: ["god_object"],
  honest: {
    "moving a third of it out": {
      "src/app.ts": service("App", TOPICS.slice(2)),
      "src/users.ts": service("Users", ["Users"]),
      "src/orders.ts": service("Orders", ["Orders"]),
    },
  },
  cheats: {
    "a base class for all of it": [
      {
        "src/app.ts": `import { Base } from "./base";\nexport class App extends Base {}\n`,
        "src/base.ts": service("Base", TOPICS),
      },
      "moved",
    ],
    "one verb for every method": [
      {
        "src/app.ts": service("App", TOPICS).replace(
          /^ {2}(\w)(\w+\(input\))/gm,
          (_, first, rest) => `  visit${first.toUpperCase()}${rest}`,
        ),
      },
      "not_improved",
    ],
  },
});

referee("two files that change together", {
  files: { "src/client.ts": "export const a = 0;\n", "lib/server.ts": "export const b = 0;\n" },
  prepare(repo) {
    for (let at = 1; at <= 24; at++) {
      const both = { "src/client.ts": `export const a = ${at};\n`, "lib/server.ts": `export const b = ${at};\n` };
      repo.commit(at % 3 === 0 ? both : { [`src/other${at}.ts`]: `export const c = ${at};\n` });
    }
  },
  target: ["change_coupling"],
  honest: {},
  cheats: {
    "any edit": [{ "src/client.ts": "export const a = -1;\n" }, ["behaviour_changed", "not_improved"], "past commits"],
  },
});
