import { grouped } from "../../../model/words.js";
import { button, fill, html, withAttributes, type Child } from "./dom.js";

/** A part of the page. Its id is also its name in the navigation. */
export function section(id: string, title: string, lead: string, ...children: Child[]): HTMLElement {
  const heading = html("header", "", html("h2", "", title), html("p", "", lead));
  return withAttributes(html("section", "", heading, ...children), { id, "aria-label": title });
}

/** Stands in for a chart that has nothing to show. */
export const explanation = (text: string): HTMLElement => html("p", "explanation", text);

/** Shows a list a page at a time, so that the size of the document does not follow the size of the repository. */
export function pagedList<T>(items: readonly T[], size: number, row: (item: T) => HTMLElement): HTMLElement {
  const list = html("ol", "rows");
  const range = withAttributes(html("span"), { "aria-live": "polite" });
  let first = 0;
  const turn = (to: number): void => {
    if (to < 0 || to >= items.length) return;
    first = to;
    const page = items.slice(first, first + size);
    fill(list, ...page.map((item) => html("li", "", row(item))));
    fill(range, `${grouped(first + 1)}–${grouped(first + page.length)} of ${grouped(items.length)}`);
    // A disabled button would drop the keyboard's focus.
    back.ariaDisabled = String(first === 0);
    next.ariaDisabled = String(first + size >= items.length);
  };
  const back = button("control", () => turn(first - size), "Previous");
  const next = button("control", () => turn(first + size), "Next");
  list.addEventListener("keydown", moveFocus);
  turn(0);
  return html("div", "paged", list, items.length > size && html("div", "pager", range, back, next));
}

function moveFocus(event: KeyboardEvent): void {
  const row = (event.target as Element).closest("li")!;
  const rows = { ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling };
  const neighbour = rows[event.key as keyof typeof rows]?.querySelector("button");
  if (!neighbour) return;
  event.preventDefault();
  neighbour.focus();
}
