import type { Rule } from "../../../../model/annotation.js";
import { round } from "../../../../model/collections.js";
import { stepsTaken } from "../../../../model/explanation.js";
import type { Location } from "../../../../model/finding.js";
import type { QueueItem } from "../../../../model/overview.js";
import { nameOf } from "../../../../model/paths.js";
import { capitalised, count, grouped } from "../../../../model/words.js";
import { html, type Child } from "../dom.js";
import { badge, flame, pathLabel } from "../marks.js";
import { metricName } from "./filters.js";
import { sourceView } from "./source.js";

const RELATED_SHOWN = 6;

export const subjectOf = ({ location }: QueueItem): string => location.symbol ?? nameOf(location.file);

export const placeLabel = ({ file, line }: Location): HTMLElement => pathLabel(file, `:${line}`);

function ladder({ scale, value, ...reach }: QueueItem["ladders"][number]): HTMLElement {
  const shown = (amount: number): string => grouped(round(amount, 1));
  const legend = stepsTaken(reach)
    .map(([severity, from]) => `${capitalised(severity)} from ${shown(from)}`)
    .join(" · ");
  return html("p", "ladder", html("strong", "", shown(value!)), ` ${metricName(scale)}`, html("small", "", legend));
}

function tags(item: QueueItem): HTMLElement {
  const marks = (["regressed", "reopened", "accepted"] as const).filter((mark) => item[mark]);
  const churn = item.commits === null ? [] : [count(item.commits, "commit")];
  const words = html("span", "quiet", [metricName(item.metric), ...churn, ...marks].join(" · "));
  return html("p", "tags", badge(item.severity), item.hotspot && html("span", "badge", flame(), "Hotspot"), words);
}

function relatedPlaces({ related }: QueueItem): Child {
  const more = related.length > RELATED_SHOWN && `and ${grouped(related.length - RELATED_SHOWN)} more`;
  const places = related.slice(0, RELATED_SHOWN).map(placeLabel);
  return related.length > 0 && html("div", "related", html("span", "quiet", "Related"), ...places, more);
}

export function detailOf(item: QueueItem, rule: Rule): Child[] {
  const { location, excerpt, acceptance, ladders } = item;
  const advice = (label: string, text: Child): HTMLElement => html("p", "", html("strong", "", `${label} `), text);
  return [
    html("header", "", tags(item), html("h3", "", subjectOf(item)), placeLabel(location), html("p", "", item.summary)),
    ladders.length > 0 && html("div", "ladders", ...ladders.map(ladder)),
    excerpt && sourceView(excerpt, location.line),
    html(
      "footer",
      "",
      relatedPlaces(item),
      acceptance && advice("Accepted.", acceptance),
      advice("Why.", rule.why),
      advice("What to do.", rule.remedy),
      advice(excerpt ? "More." : "More, with any source.", html("code", "", `heal explain ${item.id}`)),
    ),
  ];
}
