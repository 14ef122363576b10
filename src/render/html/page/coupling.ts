import type { CoupledPair, Overview } from "../../../model/overview.js";
import { count, grouped, percent } from "../../../model/words.js";
import { html } from "./dom.js";
import { explanation, pagedList, section } from "./layout.js";
import { bar, pathLabel } from "./marks.js";

const ROWS = 6;
const NONE = "No two files changed together often enough to rule out chance.";

function pairRow({ files, shared, shares }: CoupledPair): HTMLElement {
  const side = (at: 0 | 1): HTMLElement =>
    html("div", "side", pathLabel(files[at]), html("span", "number", percent(shares[at])), bar(shares[at]));
  return html("div", "pair", side(0), html("span", "shared", count(shared, "commit")), side(1));
}

export function couplingSection({ coupling: { pairs, total }, history }: Overview): HTMLElement {
  const extent = total > pairs.length ? ` The closest ${pairs.length} of ${grouped(total)} pairs.` : "";
  const lead = `Files that change together. A bar is the share of that file’s commits that also changed the other.${extent}`;
  const body =
    pairs.length > 0 ? html("div", "card", pagedList(pairs, ROWS, pairRow)) : explanation(history.explanation ?? NONE);
  return section("coupling", "Coupling", lead, body);
}
