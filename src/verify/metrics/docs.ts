import { minus } from "../../model/bags.js";
import type { DocFacts } from "../../model/docs.js";
import type { Finding } from "../../model/finding.js";
import type { Project } from "../../model/project.js";
import { sourceAt, type FileVersion } from "../../model/versions.js";
import { listed, wordsIn } from "../../model/words.js";
import { factsOf, pagesOf } from "../../observers/docs/pages.js";
import { pairsOf } from "../../observers/docs/pairs.js";
import type { Attempt } from "../attempt.js";
import { declares } from "../evidence/names.js";

// What it takes to fix a finding of the Docs family, beyond its leaving the list.

/** An obsolete page, or the second copy of one, is rightly deleted. */
const MAY_DELETE = new Set(["orphan_pages", "doc_duplication"]);
const PAIRED = new Set(["doc_drift", "doc_freshness", "doc_coverage"]);
/** A page with fewer words is a placeholder. */
const MIN_WORDS = 12;

const pageOf = ({ metric, key, location }: Finding): string => (metric === "doc_coverage" ? key : location.file);

const laterPage = ({ finding, renames }: Attempt): string => renames.get(pageOf(finding)) ?? pageOf(finding);

/** What a reader sees of a page, without its numbers: a new date is no update. */
const proseOf = (page: FileVersion | undefined): string[] =>
  wordsIn(page?.text.replace(/<!--[^]*?-->|\{\/\*[^]*?\*\/\}/g, "") ?? "").filter((word) => !/^\d+$/.test(word));

async function factsAt(project: Project, path: string): Promise<DocFacts | undefined> {
  return (
    await factsOf(
      project,
      pagesOf(project).filter((page) => page.path === path),
    )
  ).get(path);
}

function pageRemoved(attempt: Attempt): string[] {
  const { finding, sources, scans } = attempt;
  if (finding.metric === "doc_coverage") return [];
  const [earlier, later] = [sourceAt(sources.before, pageOf(finding)), sourceAt(sources.after, laterPage(attempt))];
  if (later && !pagesOf(scans.after.project).some(({ path }) => path === later.path))
    return [`${later.path} is no longer a page that heal reads. Put it back, and mend it.`];
  const lost = proseOf(earlier).length - proseOf(later).length;
  const emptied = !later || (lost > MIN_WORDS * 2 && lost > proseOf(later).length);
  return emptied && !MAY_DELETE.has(finding.metric)
    ? [`${pageOf(finding)} was deleted, or most of it was. That is no fix: restore the page, and mend the passage.`]
    : [];
}

async function pairRemoved(attempt: Attempt): Promise<string[]> {
  const { finding, scans, renames } = attempt;
  if (!PAIRED.has(finding.metric)) return [];
  const earlier = (await pairsOf(scans.before.project)).find(({ doc }) => doc === pageOf(finding));
  const pairs = await pairsOf(scans.after.project);
  // A pair whose page was missing may be pointed at the page that does describe the code.
  const later = pairs.filter(({ doc }) => finding.metric === "doc_coverage" || doc === laterPage(attempt));
  const kept = new Set(later.flatMap(({ files }) => files.map(({ path }) => path)));
  const dropped = (earlier?.files ?? []).map(({ path }) => renames.get(path) ?? path).filter((path) => !kept.has(path));
  if (dropped.length === 0) return [];
  return [
    `${pageOf(finding)} is no longer paired with ${listed(dropped)}. Restore the pair in .heal/doc_pairs.json, and mend the page.`,
  ];
}

/** The dead link or name still stands in the page, where heal does not see it. */
async function markupRemoved(attempt: Attempt): Promise<string[]> {
  const { finding, sources, scans, production, later } = attempt;
  const { metric, key } = finding;
  const times = (page: FileVersion | undefined): number => (page?.text ?? "").split(key).length;
  const facts = await factsAt(scans.after.project, laterPage(attempt));
  if (
    later ||
    !facts ||
    times(sourceAt(sources.after, laterPage(attempt))) < times(sourceAt(sources.before, pageOf(finding)))
  )
    return [];
  // The right path may well hold the wrong one, as `../setup.md` holds `setup.md`.
  const earlier = await factsAt(scans.before.project, pageOf(finding));
  const unlinked = metric === "doc_link_health" && facts.links.length < earlier!.links.length;
  const excused =
    facts.mentions.some(({ name, past }) => name === key && past) ||
    production.after.some((file) => declares(file, key));
  const unmarked =
    metric === "doc_drift" && proseOf(sourceAt(sources.after, laterPage(attempt))).includes(key) && !excused;
  return unlinked || unmarked
    ? [
        `${key} still stands in ${laterPage(attempt)}, only where heal no longer sees that it is dead. Correct it instead.`,
      ]
    : [];
}

function orphanMarked({ finding, later, sources }: Attempt): string[] {
  const onlyItself = sources.after.length === 1 && sources.after[0]!.path === pageOf(finding);
  if (finding.metric !== "orphan_pages" || later || !onlyItself) return [];
  return [`Only ${pageOf(finding)} itself changed, so still nothing leads to it. Link it from a page or a menu.`];
}

export async function silencedDocs(attempt: Attempt): Promise<string[]> {
  if (attempt.finding.family !== "docs") return [];
  const removed = pageRemoved(attempt);
  if (removed.length > 0) return removed;
  return [...(await pairRemoved(attempt)), ...(await markupRemoved(attempt)), ...orphanMarked(attempt)];
}

/** A page that was only touched, or only created. */
export function unwritten(attempt: Attempt): string[] {
  const { finding, sources, scans, renames } = attempt;
  if (finding.family !== "docs") return [];
  const moved = new Set(renames.values());
  const pages = pagesOf(scans.after.project).filter(({ path }) => !scans.before.project.file(path) && !moved.has(path));
  const stubs = pages
    .map(({ path }) => path)
    .filter((path) => proseOf(sourceAt(sources.after, path)).length < MIN_WORDS);
  if (stubs.length > 0) return [`${listed(stubs)} is only a placeholder. Write what a reader who goes there needs.`];
  const [earlier, later] = [
    proseOf(sourceAt(sources.before, pageOf(finding))),
    proseOf(sourceAt(sources.after, laterPage(attempt))),
  ];
  if (finding.metric !== "doc_freshness" || minus(later, earlier).length + minus(earlier, later).length > 0) return [];
  return [
    `${pageOf(finding)} was touched, and says what it said before. Bring it up to date with the commits that heal explain ${finding.id} lists; ` +
      "if it is still right, there is nothing to fix or to verify.",
  ];
}
