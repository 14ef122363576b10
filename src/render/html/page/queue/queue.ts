import type { Overview, QueueItem } from "../../../../model/overview.js";
import { button, fill, html, withAttributes } from "../dom.js";
import { explanation, pagedList, section } from "../layout.js";
import { flame, glyph } from "../marks.js";
import { detailOf, placeLabel, subjectOf } from "./detail.js";
import { Filters, metricName } from "./filters.js";

const ROWS = 11;

/** The findings, and one of them in full. */
export class Queue {
  private readonly filters: Filters;
  private readonly list = html("div", "findings");
  private readonly detail = withAttributes(html("article", "detail"), { tabindex: -1, "aria-label": "Finding" });
  private chosen: QueueItem | undefined;
  readonly element: HTMLElement;

  constructor(private readonly overview: Overview) {
    this.filters = new Filters(overview.findings, () => this.refresh());
    const card = html("div", "card queue", this.filters.element, html("div", "split", this.list, this.detail));
    const body = overview.findings.length > 0 ? card : explanation("Nothing is above Ok.");
    this.element = section("queue", "The queue", "Every finding, in the order that it is worth fixing.", body);
    this.detail.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") this.list.querySelector<HTMLElement>("[aria-current=true]")?.focus();
    });
    document.addEventListener("keydown", (event) => {
      if (event.key !== "/" || event.target === this.filters.search) return;
      event.preventDefault();
      this.filters.search.focus();
    });
    this.refresh();
  }

  /** Moves to the findings of a file or folder. */
  showPath(path: string): void {
    this.filters.reset(path);
    this.element.scrollIntoView();
    this.list.querySelector("button")?.focus({ preventScroll: true });
  }

  reveal(id: string): void {
    this.filters.reset();
    this.open(this.overview.findings.find((item) => item.id === id)!);
  }

  private refresh(): void {
    const items = this.filters.matching();
    const clear = button("link", () => this.showPath(""), "Show all");
    const none = withAttributes(html("p", "none", "No finding matches. ", clear), { role: "status" });
    fill(this.list, items.length > 0 ? pagedList(items, ROWS, (item) => this.row(item)) : none);
    this.choose(items[0]);
  }

  private row(item: QueueItem): HTMLElement {
    const name = html("bdi", "name", subjectOf(item));
    const metric = html("span", "number", metricName(item.metric));
    const parts = [glyph(item.severity), name, item.hotspot && flame(), metric, placeLabel(item.location)];
    const row = button("row", () => this.open(item), ...parts);
    row.addEventListener("keyup", ({ key }) => key.startsWith("Arrow") && this.choose(item));
    return withAttributes(row, { "data-id": item.id, "aria-current": String(item === this.chosen) });
  }

  private open(item: QueueItem): void {
    this.choose(item);
    this.detail.focus({ preventScroll: true });
    this.detail.scrollIntoView({ block: "nearest" });
  }

  private choose(item: QueueItem | undefined): void {
    this.chosen = item;
    for (const row of this.list.querySelectorAll<HTMLElement>(".row"))
      row.ariaCurrent = String(row.dataset.id === item?.id);
    const rule = this.overview.rules.find(({ id }) => id === item?.metric);
    fill(this.detail, ...(item ? detailOf(item, rule!) : []));
  }
}
