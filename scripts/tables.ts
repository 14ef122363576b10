// The tables of the docs that the code can tell.
import { reportsCycles, resolvesImports } from "../src/languages/imports.js";
import { LANGUAGES } from "../src/languages/index.js";
import type { Language } from "../src/languages/language.js";
import type { Observer } from "../src/model/observer.js";
import { PRESETS, type Preset, type Scale } from "../src/model/settings.js";
import { allObservers } from "../src/observers/families.js";

function markdown(header: readonly string[], rows: readonly string[][]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** What a metric needs of a language, beyond its grammar. */
const NEEDS: Record<string, (language: Language) => boolean> = {
  lcom: ({ hasMethods = true }) => hasMethods,
  hub: ({ name }) => resolvesImports(name),
  import_cycle: ({ name }) => reportsCycles(name),
};

function support(observers: readonly Observer[]): string {
  const metrics = observers.filter(({ family }) => family === "code").map(({ metric }) => metric);
  const mark = (language: Language, metric: string): string => (NEEDS[metric]?.(language) === false ? "no" : "yes");
  const rows = LANGUAGES.map((language) => [language.title, ...metrics.map((metric) => mark(language, metric))]);
  return markdown(["Language", ...metrics.map((metric) => `\`${metric}\``)], rows);
}

/** The least value for Medium, High and Critical, then the upper floor. */
function floorsText({ ok, critical, least }: Scale["floors"][Preset]): string {
  const steps = least ? [least.medium, least.high, least.critical].map((from) => from ?? "never") : [ok];
  return `${steps.join(", ")}; ${critical}`;
}

function ladders(observers: readonly Observer[]): string {
  const rows = observers.flatMap(({ scales = {} }) =>
    Object.entries(scales).map(([scale, { floors, reference }]) => [
      `\`${scale}\``,
      ...PRESETS.map((preset) => floorsText(floors[preset])),
      `${reference.p75}, ${reference.p90}, ${reference.p95}`,
    ]),
  );
  return markdown(["Scale", ...PRESETS.map((preset) => `\`${preset}\``), "Reference p75, p90, p95"], rows);
}

/** By the name in their `<!-- generated:name -->` marks. */
export async function tables(): Promise<Record<string, string>> {
  const observers = await allObservers();
  const metrics = observers.map(({ metric, family, what }) => [`\`${metric}\``, family, what]);
  return {
    support: support(observers),
    ladders: ladders(observers),
    metrics: markdown(["Metric", "Family", "Finding"], metrics),
  };
}
