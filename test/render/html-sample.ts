import { simple, tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";

export const MARKUP = "</script><!--<script><img src=x onerror=alert(1)>";
export const MARKUP_FILE = "web/<img src=x onerror=alert(2)><!--.ts";
export const SECRET = ["ghp", "a1B2c3D4e5F6g7H8i9J0k1L2m3N4o5P6q7R8"].join("_");

const marked = tangle("marked", 14)
  .replace("export function marked", `export class View { "${MARKUP}"`)
  .replace("let total = 0;", `let total = use("${MARKUP}", "${SECRET}");`);

/** Four complex functions. Two files of shop/ change together four times, and two are in a coverage report. */
export function sampleRepo() {
  const repo = Repo.create({
    ".heal/config.toml": "[features.test]\nenabled = true\n",
    ".gitignore": "coverage\n",
    "shop/cart/total.ts": tangle("total", 30),
    "shop/cart/items.ts": simple("items"),
    "shop/tax.ts": tangle("tax", 6),
    "web/page.ts": tangle("page", 16),
    [MARKUP_FILE]: `${marked}}\n`,
    "web/</script>.ts": simple("closing"),
  });
  for (let turn = 1; turn <= 4; turn++) {
    repo.commit({ "shop/cart/total.ts": tangle("total", 30 + turn), "shop/cart/items.ts": simple("items", turn + 1) });
    for (const name of ["a", "b"]) repo.commit({ [`${name}.txt`]: `${turn}` });
  }
  const record = (file: string, hits: number[]) =>
    `SF:${repo.path(file)}\n${hits.map((hit, at) => `DA:${at + 1},${hit}\n`).join("")}end_of_record\n`;
  const stray = "SF:/home/builder/work/gone.ts\nDA:1,1\nend_of_record\n";
  return repo.write({
    "coverage/lcov.info": record("shop/tax.ts", [1, 1, 1, 0]) + record("web/page.ts", [1, 0, 0, 0]) + stray,
  });
}
