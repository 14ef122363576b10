// Whether two functions of different names, one on each side of a change, are the same function.
import { groupBy } from "../model/collections.js";
import type { FunctionFacts } from "../model/facts.js";
import type { Finding } from "../model/finding.js";
import type { Project } from "../model/project.js";

/** The share of its tokens that a renamed function must keep. */
const MIN_LIKENESS = 0.8;

function unitIn(project: Project, file: string, key: string): FunctionFacts | undefined {
  return project
    .codeFile(file)
    ?.facts()
    .functions.find((unit) => unit.key === key);
}

/** Runs of three tokens, which two unrelated functions share far fewer of than single ones. */
function phrasesOf(project: Project, { location: { file }, key }: Finding): Set<string> {
  const hashes = project
    .codeFile(file)!
    .tokens()
    .hashes.subarray(...unitIn(project, file, key)!.tokens);
  return new Set(Array.from(hashes.subarray(2), (hash, at) => `${hashes[at]} ${hashes[at + 1]} ${hash}`));
}

const isNamedFunction = ({ metric, key }: Finding): boolean => metric === "complexity" && !/[<#]/.test(key);

export class Identity {
  constructor(
    private readonly before: Project,
    private readonly after: Project,
    private readonly renames: ReadonlyMap<string, string>,
  ) {}

  /** A function that still stands under its old name was not renamed, even if its body now stands under another. */
  allows(old: Finding, now: Finding): boolean {
    return !isNamedFunction(old) || old.key === now.key || this.isGone(old);
  }

  /** Pairs the functions that were both renamed and edited, within one file. */
  renamed(olds: readonly Finding[], news: readonly Finding[]): [now: Finding, old: Finding][] {
    const gone = olds.filter((old) => isNamedFunction(old) && this.isGone(old));
    const byFile = groupBy(gone, ({ location }) => this.pathOf(location.file));
    return news.filter(isNamedFunction).flatMap((now) => {
      const left = byFile.get(now.location.file) ?? [];
      const at = left.findIndex((old) => this.areAlike(old, now));
      return at < 0 ? [] : [[now, left.splice(at, 1)[0]!] as [Finding, Finding]];
    });
  }

  private pathOf(file: string): string {
    return this.renames.get(file) ?? file;
  }

  private isGone({ location, key }: Finding): boolean {
    return !unitIn(this.after, this.pathOf(location.file), key);
  }

  private areAlike(old: Finding, now: Finding): boolean {
    const [was, is] = [phrasesOf(this.before, old), phrasesOf(this.after, now)];
    return [...was].filter((phrase) => is.has(phrase)).length >= MIN_LIKENESS * Math.max(was.size, is.size);
  }
}
