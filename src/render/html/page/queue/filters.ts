import { byText, groupBy } from "../../../../model/collections.js";
import type { QueueItem } from "../../../../model/overview.js";
import { isWithin } from "../../../../model/paths.js";
import { grouped } from "../../../../model/words.js";
import { button, fill, html, withAttributes, type Child } from "../dom.js";
import { badge, flame, pathLabel, WORST_FIRST } from "../marks.js";

export const metricName = (metric: string): string => metric.replaceAll("_", " ");

const isOn = (control: HTMLElement): boolean => control.ariaPressed === "true";

function searchText({ id, metric, summary, location, related }: QueueItem): string {
  const places = [location, ...related].map(({ file, symbol }) => `${file} ${symbol ?? ""}`);
  return [id, metricName(metric), summary, ...places].join(" ").toLowerCase();
}

function metricMenu(items: readonly QueueItem[]): HTMLSelectElement {
  const groups = [...groupBy(items, ({ metric }) => metric)].sort(([a], [b]) => byText(a, b));
  const options = groups.map(
    ([metric, { length }]) => new Option(`${metricName(metric)} (${grouped(length)})`, metric),
  );
  return withAttributes(html("select", "control", new Option("All metrics", ""), ...options), {
    "aria-label": "Metric",
  });
}

/** The controls above the queue. They hold their own state. */
export class Filters {
  readonly search = withAttributes(html("input", "control"), {
    type: "search",
    placeholder: "Search files, symbols, ids  ( / )",
    "aria-label": "Search the findings",
  });
  private readonly severities = new Map(WORST_FIRST.slice(0, 3).map((one) => [one, this.toggle(badge(one))]));
  private readonly hot = this.toggle(html("span", "badge", flame(), "Hotspots"));
  private readonly accepted = this.toggle("Accepted");
  private readonly toggles = [...this.severities.values(), this.hot, this.accepted];
  private readonly scope = button("control scope", () => this.reset());
  private readonly metric: HTMLSelectElement;
  private readonly texts: string[];
  private path = "";
  readonly element: HTMLElement;

  constructor(
    private readonly items: readonly QueueItem[],
    private readonly onChange: () => void,
  ) {
    this.metric = metricMenu(items);
    this.texts = items.map(searchText);
    this.accepted.hidden = !items.some(({ accepted }) => accepted);
    this.scope.hidden = true;
    this.element = html("div", "toolbar filters", this.search, this.scope, ...this.toggles, this.metric);
    this.element.addEventListener("input", onChange);
  }

  /** Clears every filter, and limits the queue to a file or folder if one is given. */
  reset(path = ""): void {
    if (document.activeElement === this.scope) this.search.focus();
    [this.path, this.search.value, this.metric.value] = [path, "", ""];
    for (const toggle of this.toggles) toggle.ariaPressed = "false";
    fill(this.scope, pathLabel(path), "×").hidden = path === "";
    this.scope.ariaLabel = `Stop showing only ${path}`;
    this.onChange();
  }

  matching(): QueueItem[] {
    const words = this.search.value.toLowerCase().split(/\s+/);
    const severities = [...this.severities].filter(([, toggle]) => isOn(toggle)).map(([severity]) => severity);
    const [hot, accepted, metric] = [isOn(this.hot), isOn(this.accepted), this.metric.value];
    const tests: ((item: QueueItem, at: number) => boolean)[] = [
      (item) => item.accepted === accepted,
      (item) => item.hotspot || !hot,
      (item) => metric === "" || item.metric === metric,
      (item) => severities.length === 0 || severities.includes(item.severity),
      (item) => [item.location, ...item.related].some(({ file }) => isWithin(file, this.path)),
      (_, at) => words.every((word) => this.texts[at]!.includes(word)),
    ];
    return this.items.filter((item, at) => tests.every((passes) => passes(item, at)));
  }

  private toggle(label: Child): HTMLElement {
    const flip = (): void => {
      control.ariaPressed = String(!isOn(control));
      this.onChange();
    };
    const control = withAttributes(button("control", flip, label), { "aria-pressed": "false" });
    return control;
  }
}
