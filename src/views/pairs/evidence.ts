// The signs that a doc describes a source file.
import { append, groupBy, sum } from "../../model/collections.js";
import type { DocFacts } from "../../model/docs.js";
import { nameOf } from "../../model/paths.js";
import type { CodeFile, Project } from "../../model/project.js";
import { count, listed } from "../../model/words.js";
import { fileAt } from "../../observers/docs/links/resolve.js";

export const BASES = ["mention", "mirror", "history"] as const;

export interface Evidence {
  src: string;
  basis: (typeof BASES)[number];
  /** 1 is enough to propose a pair. */
  weight: number;
  reason: string;
}

/** More would make every commit to the project count against the page. */
export const MAX_SOURCES = 5;
/** A larger commit is a sweep, and says nothing about what belongs together. */
const MAX_COMMIT_FILES = 20;
const COMPOUND = /.[A-Z_]/;
const GENERAL_NAME = /^(?:index|readme|mod|lib|main|init)$/;
const LAYOUT_FOLDER = /^(?:doc|src|lib|source|api|reference|guide|package|pkg|en)$/;

const plain = (name: string): string =>
  name
    .toLowerCase()
    .replace(/\.\w+$|^\d+[-_]/g, "")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/ies$/, "y")
    .replace(/(?<=..[^s])s$/, "");

/** What a file is about: its name, or its folder's if the name is a general one, and then the folders above. */
function topicsOf(path: string): string[] {
  const [name, ...folders] = path.split("/").map(plain).reverse();
  return [...(GENERAL_NAME.test(name!) ? [] : [name!]), ...folders.filter((folder) => !LAYOUT_FOLDER.test(folder))];
}

function definedNames(file: CodeFile): Set<string> {
  const { exports, classes, functions } = file.facts();
  const methods = functions.filter(({ kind, exported, test }) => kind === "method" && exported && !test);
  const imported = new Set(file.imports().flatMap(({ names }) => names.flat()));
  const fields = classes.flatMap((type) => (type.test ? [] : type.fields));
  return new Set([...exports.filter((name) => !imported.has(name)), ...methods.map(({ name }) => name), ...fields]);
}

export class EvidenceFinder {
  private readonly definers = new Map<string, string[]>();
  private readonly byTopic: Map<string | undefined, CodeFile[]>;
  private readonly byName: Map<string, CodeFile[]>;

  constructor(private readonly project: Project) {
    for (const file of project.code) for (const name of definedNames(file)) append(this.definers, name, file.path);
    this.byTopic = groupBy(project.code, ({ path }) => topicsOf(path)[0]);
    this.byName = groupBy(project.code, ({ path }) => nameOf(path));
  }

  find(doc: string, facts: DocFacts): Evidence[] {
    return [...this.identifiers(facts), ...this.paths(doc, facts), ...this.mirrors(doc), ...this.sharedCommits(doc)];
  }

  /** A name counts where few files define it, and everyday words such as `host` are never enough alone. */
  private identifiers({ mentions }: DocFacts): Evidence[] {
    const named = new Map<string, string[]>();
    for (const name of new Set(mentions.map((mention) => mention.name))) {
      const files = this.definers.get(name) ?? [];
      for (const file of files.length <= 2 ? files : []) append(named, file, name);
    }
    return [...named].map(([src, names]) => {
      const compound = names.filter((name) => COMPOUND.test(name));
      const shareOf = (own: string[]): number => sum(own.map((name) => 1 / this.definers.get(name)!.length));
      const everyday = Math.min(0.5, 0.2 * (shareOf(names) - shareOf(compound)));
      const reason = `names ${listed([...new Set([...compound, ...names])])}`;
      return { src, basis: "mention", weight: 0.5 * shareOf(compound) + everyday, reason };
    });
  }

  private sourceAt(doc: string, path: string): string[] {
    const exact = this.project.codeFile(fileAt(doc, path)) ?? this.project.codeFile(path);
    if (exact) return [exact.path];
    const namesakes = path.includes("/") ? (this.byName.get(nameOf(path)) ?? []) : [];
    const ending = namesakes.filter((file) => file.path.endsWith(`/${path}`) || path.endsWith(`/${file.path}`));
    return ending.length === 1 ? [ending[0]!.path] : [];
  }

  private paths(doc: string, { paths, links }: DocFacts): Evidence[] {
    const written = [...paths, ...links.map(({ target }) => target.replace(/[#?].*/, ""))];
    const srcs = [...new Set(written.flatMap((path) => this.sourceAt(doc, path)))];
    // A page that points at many files is a tour, and describes none of them.
    const weight = srcs.length <= MAX_SOURCES ? 1 : 0.5;
    return srcs.map((src) => ({ src, basis: "mention", weight, reason: "gives its path" }));
  }

  private mirrors(doc: string): Evidence[] {
    const [topic, ...folders] = topicsOf(doc);
    const files = (topic && this.byTopic.get(topic)) || [];
    const likeness = files.map(({ path }) => topicsOf(path).filter((one) => folders.includes(one)).length);
    const most = Math.max(...likeness);
    const best = files.filter((_, at) => likeness[at] === most);
    return best.map(({ path }) => ({ src: path, basis: "mirror", weight: 1 / best.length, reason: "has its name" }));
  }

  private sharedCommits(doc: string): Evidence[] {
    const { history } = this.project;
    const commits = history.commitsOf(doc).filter(({ files }) => files.length <= MAX_COMMIT_FILES);
    const partners = commits.flatMap(({ files }) => files.filter((path) => this.project.codeFile(path)));
    return [...groupBy(partners, (path) => path)].flatMap(([src, { length: shared }]) => {
      const isClose = shared >= 3 && 2 * shared >= commits.length && 4 * shared >= history.commitsOf(src).length;
      return shared < 2
        ? []
        : { src, basis: "history", weight: isClose ? 1 : 0.4, reason: count(shared, "shared commit") };
    });
  }
}
