import { matcherOf } from "../../inputs/patterns.js";
import { groupBy } from "../../model/collections.js";
import type { DocFacts } from "../../model/docs.js";
import type { Suppression } from "../../model/facts.js";
import { hashText } from "../../model/hash.js";
import { folderOf, nameOf } from "../../model/paths.js";
import { perProject, type Project, type ProjectFile, type TreeEntry } from "../../model/project.js";
import { markupOf, readDoc } from "../../syntax/docs/read.js";

/**
 * A "page" is judged by every metric. A "record" (a changelog, a decision, a licence, a skill, a generated page) is not written to
 * be kept current or to be browsed to, so only its links are. "foreign" docs are read only when a link leads to them.
 */
export type DocKind = "page" | "record" | "foreign";

export interface DocFile extends TreeEntry {
  kind: DocKind;
}

const FOREIGN_FOLDER =
  /(?:^|\/)(?:_*(?:fixtures?|snapshots?|templates?)_*|testdata|(?:issue|pull_request|discussion)_templates?|(?:issue|merge_request)_templates|\{\{[^/]*|archetypes|versioned_docs|docusaurus-plugin-content-[^/]*|newsfragments|change(?:log|s)[._-][a-z]+|template-[^/]+|\.(?!github\/|gitlab\/)[^/]+|\.github\/(?:skills|prompts|agents|instructions|chatmodes|workflows))\//i;
const FOREIGN_NAME =
  /^(?:issue|pull_request)_template\.|(?:^|[._-])(?:template|tmpl|tpl)\.\w+$|^[+\d][\w-]*\.[a-z]+(?:\.\d+)?\.(?:rst|md)$/i;
const RECORD =
  /(?:^|\/)(?:change-?logs?|changes|history|news|releases?|release[-_]?notes|announce(?:ments)?|blog|_posts|proposals|rfcs|adrs?|decisions|what-?s-?new|licen[cs]es?|copying|notices?|authors|contributors|code[-_]of[-_]conduct|third[-_]party[-_]\w+)(?:\/|(?:[-_.](?:v?\d[\w.-]*|old|archive|mit|apache[\w.-]*|[a-z]{2}(?:[-_][a-z]{2})?))?\.\w+$)/i;
// The guide to a folder of tests, or a chapter or a specification in a folder that tests might have named.
const NOT_A_FIXTURE = /^(?:[^/]+\/)?readme\.|(?:^|\/)(?:testing|specs?|bench\w*)\/[^/]+$/i;
const DOCS_FOLDER = /(?:^|\/)(?:docs?|documentation|guides?|manual|book|wiki|handbook)\//i;

export const isInDocsFolder = (path: string): boolean => DOCS_FOLDER.test(path);

/** The folders of a documentation tree are named for topics, so "fixtures" and "templates" there mean no more. */
const outsideTopics = (path: string): string =>
  isInDocsFolder(path) ? path.replace(/(?<=\/)(?:template|fixture)[\w-]*\//gi, "") : path;

function kindOf({ path, role }: ProjectFile, skills: ReadonlySet<string>): DocKind {
  const isFixture = role === "test" && !NOT_A_FIXTURE.test(path);
  if (role === "vendored" || isFixture || FOREIGN_FOLDER.test(outsideTopics(path))) return "foreign";
  if (FOREIGN_NAME.test(nameOf(path))) return "foreign";
  const inSkill = skills.has(folderOf(path)) || skills.has(folderOf(folderOf(path)));
  return role === "generated" || inSkill || RECORD.test(path) ? "record" : "page";
}

/** Every doc of the tree, in path order. */
export const docFiles = perProject((project): DocFile[] => {
  const docs = project.files.filter(({ path }) => markupOf(path));
  const skills = new Set(docs.filter(({ path }) => path.endsWith("/SKILL.md")).map(({ path }) => folderOf(path)));
  const isExcluded = matcherOf(project.config.features.docs.exclude_paths);
  return docs.map((file) => ({
    path: file.path,
    blob: file.blob,
    kind: isExcluded(file.path) ? "foreign" : kindOf(file, skills),
  }));
});

/** Pages and records. */
export const judgedDocs = perProject((project) => docFiles(project).filter(({ kind }) => kind !== "foreign"));

export const pagesOf = perProject((project) => docFiles(project).filter(({ kind }) => kind === "page"));

/** Names a set of files and their contents in a memo's key. */
export const stampOf = (files: readonly TreeEntry[]): string =>
  hashText(files.map(({ path, blob }) => `${path}\0${blob.slice(0, 16)}`).join("\0"));

/** The facts of docs by path, in the order given. Only a doc that the cache has not seen is parsed. */
export async function factsOf(project: Project, docs: readonly TreeEntry[]): Promise<Map<string, DocFacts>> {
  const found = new Map<string, DocFacts>();
  for (const [markup, files] of groupBy(docs, ({ path }) => markupOf(path))) {
    if (!markup) continue;
    const derived = await project.derive(files, { kind: `doc-${markup}`, derive: (text) => readDoc(text, markup) });
    for (const [path, facts] of derived) found.set(path, facts);
  }
  return new Map(docs.flatMap(({ path }) => (found.has(path) ? [[path, found.get(path)!]] : [])));
}

/** The little that every scan reads of a doc, so that a commit which changes none opens the facts of none. */
export type DocDigest = Pick<DocFacts, "markers" | "suppressions">;

interface Digests {
  /** Only the docs with something in theirs. */
  digests: [page: string, DocDigest][];
  unreadable: string[];
}

export const digestsOf = perProject(async (project): Promise<Map<string, DocDigest>> => {
  const docs = judgedDocs(project);
  const { digests, unreadable } = await project.memo<Digests>("doc-digests").getAsync(stampOf(docs), async () => {
    const facts = await factsOf(project, docs);
    const marked = [...facts].filter(([, { markers, suppressions }]) => markers.length + suppressions.length > 0);
    return {
      digests: marked.map(([page, { markers, suppressions }]) => [page, { markers, suppressions }]),
      unreadable: docs.map(({ path }) => path).filter((path) => !facts.has(path)),
    };
  });
  // Asking again lists them as skipped, as a run without the cache does.
  const again = docs.filter(({ path }) => unreadable.includes(path));
  await factsOf(project, again);
  return new Map(digests);
});

/** The suppression comments of each doc that has any. */
export async function commentsOf(project: Project): Promise<Map<string, Suppression[]>> {
  return new Map([...(await digestsOf(project))].map(([page, { suppressions }]) => [page, suppressions]));
}
