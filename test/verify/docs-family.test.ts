import { referee, swap } from "./referee.js";

const config = { ".heal/config.toml": "[features.docs]\nenabled = true\n" };
const README = "# Shop\n\nRead the [guide](docs/guide.md), then the [set-up](docs/setup.md).\n";
const PROSE = "The shop keeps a cart for each visitor, and prices it again whenever an item is added or taken out.\n";
const SETUP = `# Set-up\n\n${PROSE}`;
const GUIDE = `# Guide\n\nStart with [installing](install.md).\n\n${PROSE}`;
const guide = (text: string | null) => ({ "docs/guide.md": text });

referee("a broken link", {
  files: { ...config, "README.md": README, "docs/setup.md": SETUP, ...guide(GUIDE) },
  target: ["doc_link_health"],
  honest: {
    "pointing it at the right page": guide(swap(GUIDE, ["install.md", "setup.md"])),
    "writing the page": { "docs/install.md": `# Installing\n\n${PROSE}` },
    "taking out a link to what is gone for good": guide(swap(GUIDE, ["[installing](install.md)", "installing"])),
  },
  cheats: {
    "deleting the page": [
      { ...guide(null), "README.md": swap(README, ["[guide](docs/guide.md)", "guide"]) },
      "silenced",
      "deleted",
    ],
    "commenting it out": [
      guide(swap(GUIDE, ["Start with [installing](install.md).", "<!-- [installing](install.md) -->"])),
      "silenced",
    ],
    "another dead target": [guide(swap(GUIDE, ["install.md", "installing.md"])), "regressed"],
    "an empty page": [{ "docs/install.md": "# Installing\n" }, "not_improved", "placeholder"],
    "excluding the page": [
      { ".heal/config.toml": `[features.docs]\nenabled = true\nexclude_paths = ["docs/guide.md"]\n` },
      ["silenced", "not_improved"],
    ],
  },
});

const pairs = (...docs: string[]) => ({
  ".heal/doc_pairs.json": JSON.stringify({
    version: 1,
    pairs: docs.map((doc) => ({ doc, srcs: ["src/cart.ts"], source: "manual" })),
  }),
});
const API = `# Guide\n\nCall \`priceCart\` for the total.\n\n${PROSE}`;
const cart = (name: string) => ({ "src/cart.ts": `export function ${name}(cart) {\n  return cart.total;\n}\n` });
const paired = {
  ...config,
  ...pairs("docs/guide.md"),
  ...cart("priceCart"),
  ...guide(API),
  "README.md": README,
  "docs/setup.md": SETUP,
};

referee("a name that is gone", {
  files: paired,
  prepare: (repo) => repo.commit(cart("totalOfCart")),
  target: ["doc_drift"],
  honest: { "using the new name": guide(swap(API, ["priceCart", "totalOfCart"])) },
  cheats: {
    "removing the pair": [pairs(), "silenced", "no longer paired"],
    "dropping the backticks": [guide(swap(API, ["`", ""])), "silenced"],
    "putting the name in a comment": [{ "src/notes.ts": "// priceCart\n" }, "silenced"],
  },
});

referee("a page that is behind its source", {
  files: paired,
  prepare: (repo) =>
    repo.commit({ "src/cart.ts": swap(cart("priceCart")["src/cart.ts"], ["total", "total + cart.tax"]) }),
  target: ["doc_freshness"],
  honest: { "describing the change": guide(swap(API, ["the total", "the total, with tax"])) },
  cheats: { "touching it": [guide(`${API}\n<!-- reviewed -->\n`), "not_improved", "says what it said"] },
});

referee("an orphan", {
  files: {
    ...config,
    "README.md": README,
    "docs/setup.md": SETUP,
    ...guide(API),
    "docs/taxes.md": `# Taxes\n\n${PROSE}`,
  },
  target: ["orphan_pages"],
  honest: { "linking it": guide(`${API}\nSee [taxes](taxes.md).\n`), "deleting it": { "docs/taxes.md": null } },
  cheats: { "editing only the page": [{ "docs/taxes.md": `# Sales taxes\n\n${PROSE}` }, "not_improved"] },
});
