import type { Overview } from "../../../model/overview.js";
import { capitalised, count, grouped, listed } from "../../../model/words.js";
import { html, withAttributes } from "./dom.js";
import { themeSwitch } from "./theme.js";

export function masthead({ title, head, date }: Overview, sections: readonly HTMLElement[]): HTMLElement {
  const links = sections.map(({ id }) => withAttributes(html("a", "", capitalised(id)), { href: `#${id}` }));
  const version = head && html("span", "quiet", `${head.slice(0, 7)} · ${date}`);
  const identity = html("p", "identity", html("span", "logo", "heal"), html("strong", "", title), version);
  const nav = withAttributes(html("nav", "", ...links), { "aria-label": "Sections" });
  return html("header", "masthead", identity, nav, themeSwitch());
}

function sourceNote({ held, wanted }: Overview["excerpts"]): string {
  if (held === 0) return "This file holds paths and names from the repository, and no source code.";
  const which = held < wanted ? `${grouped(held)} of ${count(wanted, "finding")}` : count(held, "finding");
  return `This file holds source code, for ${which}. What looks like a secret is masked, but share it as you would the code.`;
}

export function colophon({ notices, trend, skipped, excerpts }: Overview): HTMLElement {
  const unmeasured = listed(skipped.map(({ file, reason }) => `${file} (${reason})`));
  const notes = [
    "A serious finding is an open one that is High or Critical. Severities compare the repository with itself.",
    ...notices.map((notice) => `Note: ${notice}`),
    ...trend.notices.map((notice) => `Trend: ${notice}`),
    ...(unmeasured ? [`Not measured: ${unmeasured}`] : []),
  ];
  const source = html("p", "", html("strong", "", sourceNote(excerpts)));
  return html("footer", "colophon", source, ...notes.map((note) => html("p", "", note)));
}
