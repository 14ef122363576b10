import { fallsShort, firstOf, type Attempt, type Rule, type VerifyRules } from "../../model/attempt.js";
import { minus } from "../../model/bags.js";
import type { DocFacts } from "../../model/docs.js";
import type { Project } from "../../model/project.js";
import { declares, sourceAt, type FileVersion } from "../../model/versions.js";
import { listed, wordsIn } from "../../model/words.js";
import { factsOf, pagesOf } from "./pages.js";
import { pairsOf } from "./pairs.js";

// What it takes to fix a finding of the Docs family, beyond its leaving the list.

/** How a fix of one metric's finding differs from the others'. */
interface Traits {
  /** An obsolete page, or the second copy of one, is rightly deleted. */
  mayDelete?: boolean;
  /** The page is paired with source files, and must stay so. */
  paired?: boolean;
  /** The finding is that the page, its key, is missing. */
  missing?: boolean;
  /** Its key is a dead link or name, which may be hidden in place of being mended. */
  dead?: "link" | "name";
  /** It is mended from another page. */
  needsLink?: boolean;
  /** It is mended by saying something else. */
  needsRewording?: boolean;
}

/** An attempt, and the page that its finding is about on each side. */
type PageAttempt = Attempt & Traits & { page: string; laterPage: string };

/** A page with fewer words is a placeholder. */
const MIN_WORDS = 12;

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

function pageRemoved(attempt: PageAttempt): string[] {
  const { sources, change } = attempt;
  if (attempt.missing) return [];
  const [earlier, later] = [sourceAt(sources.before, attempt.page), sourceAt(sources.after, attempt.laterPage)];
  if (later && !pagesOf(change.after.project).some(({ path }) => path === later.path))
    return [`${later.path} is no longer a page that heal reads. Put it back, and mend it.`];
  const lost = proseOf(earlier).length - proseOf(later).length;
  const emptied = !later || (lost > MIN_WORDS * 2 && lost > proseOf(later).length);
  return emptied && !attempt.mayDelete
    ? [`${attempt.page} was deleted, or most of it was. That is no fix: restore the page, and mend the passage.`]
    : [];
}

async function pairRemoved(attempt: PageAttempt): Promise<string[]> {
  const { change } = attempt;
  if (!attempt.paired) return [];
  const earlier = (await pairsOf(change.before.project)).find(({ doc }) => doc === attempt.page);
  const pairs = await pairsOf(change.after.project);
  // A pair whose page was missing may be pointed at the page that does describe the code.
  const later = pairs.filter(({ doc }) => attempt.missing || doc === attempt.laterPage);
  const kept = new Set(later.flatMap(({ files }) => files.map(({ path }) => path)));
  const dropped = (earlier?.files ?? []).map(({ path }) => change.newPath(path)).filter((path) => !kept.has(path));
  if (dropped.length === 0) return [];
  return [
    `${attempt.page} is no longer paired with ${listed(dropped)}. Restore the pair in .heal/doc_pairs.json, and mend the page.`,
  ];
}

/** The dead link or name still stands in the page, where heal does not see it. */
async function markupRemoved(attempt: PageAttempt): Promise<string[]> {
  const { finding, sources, change, production, later } = attempt;
  const { key } = finding;
  const times = (page: FileVersion | undefined): number => (page?.text ?? "").split(key).length;
  const facts = await factsAt(change.after.project, attempt.laterPage);
  if (
    later ||
    !facts ||
    times(sourceAt(sources.after, attempt.laterPage)) < times(sourceAt(sources.before, attempt.page))
  )
    return [];
  // The right path may well hold the wrong one, as `../setup.md` holds `setup.md`.
  const earlier = await factsAt(change.before.project, attempt.page);
  const unlinked = attempt.dead === "link" && facts.links.length < earlier!.links.length;
  const excused =
    facts.mentions.some(({ name, past }) => name === key && past) ||
    production.after.some((file) => declares(file, key));
  const unmarked =
    attempt.dead === "name" && proseOf(sourceAt(sources.after, attempt.laterPage)).includes(key) && !excused;
  return unlinked || unmarked
    ? [
        `${key} still stands in ${attempt.laterPage}, only where heal no longer sees that it is dead. Correct it instead.`,
      ]
    : [];
}

function orphanMarked(attempt: PageAttempt): string[] {
  const { later, sources } = attempt;
  const onlyItself = sources.after.length === 1 && sources.after[0]!.path === attempt.page;
  if (!attempt.needsLink || later || !onlyItself) return [];
  return [`Only ${attempt.page} itself changed, so still nothing leads to it. Link it from a page or a menu.`];
}

async function silencedDocs(attempt: PageAttempt): Promise<string[]> {
  const removed = pageRemoved(attempt);
  if (removed.length > 0) return removed;
  return [...(await pairRemoved(attempt)), ...(await markupRemoved(attempt)), ...orphanMarked(attempt)];
}

/** A page that was only touched, or only created. */
function unwritten(attempt: PageAttempt): string[] {
  const { finding, sources, change } = attempt;

  const pages = pagesOf(change.after.project).filter(({ path }) => !change.before.project.file(change.oldPath(path)));
  const stubs = pages
    .map(({ path }) => path)
    .filter((path) => proseOf(sourceAt(sources.after, path)).length < MIN_WORDS);
  if (stubs.length > 0) return [`${listed(stubs)} is only a placeholder. Write what a reader who goes there needs.`];
  const [earlier, later] = [
    proseOf(sourceAt(sources.before, attempt.page)),
    proseOf(sourceAt(sources.after, attempt.laterPage)),
  ];
  if (!attempt.needsRewording || minus(later, earlier).length + minus(earlier, later).length > 0) return [];
  return [
    `${attempt.page} was touched, and says what it said before. Bring it up to date with the commits that heal explain ${finding.id} lists; ` +
      "if it is still right, there is nothing to fix or to verify.",
  ];
}

export function pageRules(traits: Traits): VerifyRules {
  const onPage =
    (rule: Rule<PageAttempt>): Rule =>
    (attempt) => {
      const page = traits.missing ? attempt.finding.key : attempt.finding.location.file;
      return rule({ ...attempt, ...traits, page, laterPage: attempt.change.newPath(page) });
    };
  return { silenced: onPage(silencedDocs), not_improved: firstOf(fallsShort, onPage(unwritten)) };
}
