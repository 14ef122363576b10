import { groupBy } from "../../../model/collections.js";
import type { Mention } from "../../../model/docs.js";
import type { Observer } from "../../../model/observer.js";
import { perProject, type Project } from "../../../model/project.js";
import { count } from "../../../model/words.js";
import { asQualified, mayRemoveMembers, removedMembers, unqualified } from "../../../syntax/docs/members.js";
import { removedIdentifiers } from "../../../syntax/docs/removals.js";
import { atLine, onLines } from "../../sections.js";
import { factsOf } from "../pages.js";
import { pairsOf, type Pair } from "../pairs.js";
import type { NameKind, Removed } from "../removal-ranges.js";
import { removedFrom, successorsOf } from "../removals.js";
import { absentFrom, absentFromRepository } from "./presence.js";
import { isProductionSource, ownMentions } from "./qualifiers.js";

const IDENTIFIERS: NameKind = {
  memo: "doc-identifiers",
  removedBy: removedIdentifiers,
  whole: { isNeeded: mayRemoveMembers, removedBy: removedMembers },
  reads: isProductionSource,
};

export interface Dangling {
  doc: string;
  name: string;
  lines: number[];
  /** The paired source that defined it. */
  src: string;
  /** The names that took its place, the latest first. */
  successors: string[];
}

async function mentionsIn(project: Project, { doc }: Pair): Promise<Mention[]> {
  const file = project.file(doc);
  if (!file) return [];
  return project.memo<Mention[]>("doc-mentions").getAsync(file.blob + doc, async () => {
    const mentions = (await factsOf(project, [file])).get(doc)?.mentions ?? [];
    // A page that says a name is gone may use it elsewhere too.
    const gone = new Set(mentions.filter(({ past }) => past).map(({ name }) => name));
    return mentions.filter(({ name }) => !gone.has(name));
  });
}

async function suspectsOf(
  project: Project,
  pair: Pair,
  mentions: Mention[],
  removed: ReadonlyMap<string, Removed>,
): Promise<Dangling[]> {
  const { doc, srcs } = pair;
  const former = new Set(srcs.flatMap((path) => [...(removed.get(path)?.keys() ?? [])]));
  const isFormer = ({ name, qualifiers }: Mention): boolean =>
    former.has(name) || (qualifiers.length > 0 && former.has(asQualified(name)));
  const suspects = await ownMentions(project, pair, former, mentions.filter(isFormer));
  return [...groupBy(suspects, ({ name }) => name)].map(([name, own]) => {
    const recorded = former.has(name) ? name : asQualified(name);
    const src = srcs.find((path) => removed.get(path)?.has(recorded))!;
    const successors = successorsOf(recorded, removed.get(src)!).map(unqualified);
    return { doc, name, lines: own.map(({ line }) => line), src, successors };
  });
}

/** The identifiers in paired docs that their sources once defined, and that the repository no longer has. */
export const danglingOf = perProject(async (project): Promise<Dangling[]> => {
  const described: [Pair, Mention[]][] = [];
  for (const pair of await pairsOf(project)) described.push([pair, await mentionsIn(project, pair)]);
  const pairs = described.filter(([, mentions]) => mentions.length > 0).map(([pair]) => pair);
  const removed = await removedFrom(project, IDENTIFIERS, [...new Set(pairs.flatMap(({ srcs }) => srcs))]);
  const suspects: Dangling[] = [];
  for (const [pair, mentions] of described) suspects.push(...(await suspectsOf(project, pair, mentions, removed)));
  // Most are still in a paired source, which spares the search of the whole repository.
  const sources = [...new Set(pairs.flatMap(({ files }) => files))];
  const names = suspects.flatMap(({ name, successors }) => [name, ...successors]);
  const notInSources = await absentFrom(project, sources, names);
  const missing = suspects.map(({ name }) => name).filter((name) => notInSources.has(name));
  const gone = await absentFromRepository(project, missing);
  return suspects
    .filter(({ name }) => gone.has(name))
    .map((suspect) => ({ ...suspect, successors: suspect.successors.filter((name) => !notInSources.has(name)) }));
});

export const docDrift: Observer = {
  metric: "doc_drift",
  family: "docs",
  reads: ["checkout"],
  what: "A code span names an identifier that the doc's paired source once defined and the repository no longer has.",
  why: "A reader who follows the page calls something that is not there.",
  remedy: "Use the name that took its place, or rewrite the passage if the feature is gone.",
  task: { action: ({ length }) => `correct ${count(length, "outdated name")}` },
  async observe(project) {
    return (await danglingOf(project)).map(({ doc, name, lines, src, successors: [successor = null] }) => ({
      key: name,
      ...onLines(doc, lines, name),
      summary: successor ? `renamed to ${successor} in ${src}` : `no longer in ${src}`,
      values: { identifier: name, source: src, renamed_to: successor },
      scores: { dangling: 1 },
      severity: "critical",
    }));
  },
  async explain({ location, values }, project) {
    const { files = [] } = (await pairsOf(project)).find(({ doc }) => doc === location.file) ?? {};
    const successor = values.renamed_to;
    const text = successor
      ? `${values.identifier} became ${successor} in ${values.source}. Check that the text around it is still true.`
      : `${values.source} defined ${values.identifier}, and history shows no new name. git log -S finds the commit.`;
    return [
      { title: successor ? "New name" : "History", rows: [{ text }] },
      {
        title: "Paired sources",
        rows: files.slice(0, 10).map(({ path }) => ({ text: "", location: atLine(path, 1) })),
      },
    ];
  },
  verify: async () => (await import("../verify.js")).pageRules({ paired: true, dead: "name" }),
};
