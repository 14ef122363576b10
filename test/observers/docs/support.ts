import { Repo, type Files } from "../../support/repo.js";

const DOCS_ON = { ".heal/config.toml": "[features.docs]\nenabled = true\n" };

export const docsRepo = (files: Files) => Repo.create({ ...DOCS_ON, ...files });

export const pairs = (entries: Record<string, string[]>) => ({
  ".heal/doc_pairs.json": JSON.stringify({
    version: 1,
    pairs: Object.entries(entries).map(([doc, srcs]) => ({ doc, srcs, source: "manual" })),
  }),
});

/** Each finding of a metric as "file:line symbol", sorted. */
export const placesOf = (findings: any[], metric: string) =>
  findings
    .filter((finding) => finding.metric === metric)
    .map(({ location }) => `${location.file}:${location.line} ${location.symbol ?? ""}`.trim())
    .sort();

/** Words that no other seed gives. */
export const prose = (seed: string, words: number) =>
  Array.from({ length: words }, (_, at) => `${seed}${at}`).join(" ");
