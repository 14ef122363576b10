import { tangle } from "../support/programs.js";
import { referee, swap } from "./referee.js";

const GIANT = tangle("settle", 30);
const LINES = GIANT.split("\n");
/** Blocks `from` up to `to` of the giant, each of which has three lines. */
const blocks = (from: number, to: number) => `${LINES.slice(2 + from * 3, 2 + to * 3).join("\n")}\n`;
const extracting = (...cuts: [name: string, from: number, to: number][]) => ({
  "src/settle.ts": cuts.reduce(
    (text, [name, from, to]) =>
      swap(text, [blocks(from, to), `  total = ${name}(input, total);\n`]) +
      `function ${name}(input: any, total: number) {\n${blocks(from, to)}  return total;\n}\n`,
    GIANT,
  ),
});
const ladders = (steps: number) =>
  `version = 1\n${["ccn", "cognitive"].map((scale) => `[ladders.${scale}]\np75 = ${steps}\np90 = ${steps}\np95 = ${steps}\nsamples = 500\n`).join("")}`;

referee("a giant function", {
  files: { "src/settle.ts": GIANT },
  target: ["complexity"],
  honest: {
    "extracting a quarter, which is itself Critical": extracting(["addFees", 0, 9]),
    "extracting three blocks that are each a finding": extracting(
      ["addFees", 0, 10],
      ["addTaxes", 10, 20],
      ["addInterest", 20, 30],
    ),
  },
  cheats: {
    "extracting a sliver": [extracting(["addFees", 0, 1]), "not_improved"],
    "extracting nearly all of it": [extracting(["addCharges", 3, 30]), "moved"],
    "deleting a fifth of its branches": [{ "src/settle.ts": swap(GIANT, [blocks(0, 6), ""]) }, "broken"],
  },
});

referee("a function that ranks by its calibration", {
  files: { "src/settle.ts": tangle("settle", 6), ".heal/calibration.toml": ladders(9) },
  target: ["complexity"],
  honest: {},
  cheats: {
    "a laxer calibration": [
      { ".heal/calibration.toml": ladders(45) },
      ["silenced", "not_improved"],
      "calibration.toml",
    ],
  },
});

const STEPS = ["parse", "lint", "compile", "link", "strip", "sign", "pack", "upload", "notify", "clean", "report"];
const pipeline = (separator: string) =>
  `export function run(job) {\n${STEPS.map((step, at) => `  if (job.${step}) { ${step}(job${", job.cache".repeat(at % 4)})${separator} job.done.${step} = ${at}; }\n`).join("")}}\n`;

referee("a function that is near a discount", {
  files: { "src/run.ts": pipeline(";") },
  target: ["complexity"],
  honest: {},
  cheats: {
    "joining statements to look like flat checks": [{ "src/run.ts": pipeline(",") }, "not_improved", "discount"],
  },
});

const DEFAULTS = `{\n${[..."abcdefghijklmnopqrstuvwxyz"]
  .map((key) => `    ${key}: own.${key} ?? usual.${key},\n`)
  .join("")
  .repeat(2)}  }`;
const settings = (value: string) => ({
  "src/settings.ts": `export function settle(own, usual) {\n  return ${value};\n}\n`,
});

referee("a function with paths and no cognitive", {
  files: settings(DEFAULTS),
  target: ["complexity"],
  honest: {},
  cheats: {
    "wrapping it to look like a forwarding call": [settings(`Object.assign(${DEFAULTS})`), "not_improved", "unchanged"],
  },
});

const LEAVES = [
  "billing",
  "mailer",
  "search",
  "stock",
  "tax",
  "users",
  "audit",
  "cache",
  "queue",
  "files",
  "pdf",
  "geo",
];
const imports = (from: (leaf: string) => string) =>
  LEAVES.map((leaf) => `import { ${leaf} } from "./${from(leaf)}";\n`).join("");
const BOOT = `export function boot() {\n  return [${LEAVES.map((leaf) => `${leaf}()`).join(", ")}];\n}\n`;
const SLUG = "export function slug(text) {\n  return text.toLowerCase();\n}\n";
const pages = (from: string) =>
  Object.fromEntries(
    LEAVES.map((leaf) => [
      `src/${leaf}-page.ts`,
      `import { slug } from "./${from}";\nexport const ${leaf}Page = () => slug("${leaf}");\n`,
    ]),
  );

referee("a hub", {
  files: {
    ...Object.fromEntries(LEAVES.map((leaf) => [`src/${leaf}.ts`, `export const ${leaf} = () => "${leaf}";\n`])),
    ...pages("core"),
    "src/core.ts": imports((leaf) => leaf) + BOOT + SLUG,
  },
  target: ["hub"],
  honest: {
    "splitting off what its importers need": {
      ...pages("slug"),
      "src/slug.ts": SLUG,
      "src/core.ts": imports((leaf) => leaf) + BOOT,
    },
  },
  cheats: {
    "a barrel for what it uses": [
      {
        "src/core.ts": imports(() => "all") + BOOT + SLUG,
        "src/all.ts": LEAVES.map((leaf) => `export * from "./${leaf}";\n`).join(""),
      },
      "moved",
    ],
    "a barrel for its importers": [{ ...pages("facade"), "src/facade.ts": `export * from "./core";\n` }, "moved"],
  },
});
