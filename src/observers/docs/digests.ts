import type { DocFacts } from "../../model/docs.js";
import type { Suppression } from "../../model/facts.js";
import { perProject, type Project } from "../../model/project.js";
import { docFiles, factsOf, stampOf } from "./pages.js";

/** The little that every scan reads of a doc, so that a commit which changes none opens the facts of none. */
export type DocDigest = Pick<DocFacts, "markers" | "suppressions">;

interface Digests {
  /** Only the docs with something in theirs. */
  digests: [page: string, DocDigest][];
  unreadable: string[];
}

export const digestsOf = perProject(async (project): Promise<Map<string, DocDigest>> => {
  const docs = docFiles(project).filter(({ kind }) => kind !== "foreign");
  const { digests, unreadable } = await project.memo<Digests>("doc-digests").getAsync(stampOf(docs), async () => {
    const facts = await factsOf(project, docs);
    const marked = [...facts].filter(([, { markers, suppressions }]) => markers.length + suppressions.length > 0);
    return {
      digests: marked.map(([page, { markers, suppressions }]) => [page, { markers, suppressions }]),
      unreadable: docs.map(({ path }) => path).filter((path) => !facts.has(path)),
    };
  });
  // Asking again lists them as skipped, as a run without the cache does.
  await factsOf(
    project,
    docs.filter(({ path }) => unreadable.includes(path)),
  );
  return new Map(digests);
});

/** The suppression comments of each doc that has any. */
export async function commentsOf(project: Project): Promise<Map<string, Suppression[]>> {
  return new Map([...(await digestsOf(project))].map(([page, { suppressions }]) => [page, suppressions]));
}
