import type { Repository } from "../inputs/git/repository.js";
import { filesAt, listCommit } from "../inputs/git/tree.js";
import { LANGUAGES } from "../languages/index.js";
import type { Toolchain, ToolEvidence } from "../languages/toolchain.js";

/** Beside those of each toolchain, the files in which a project says what it is built, tested and formatted with. */
const TELLING =
  /^((GNUm|M|m)akefile|[Jj]ustfile|\.pre-commit-config\.ya?ml|\.?lefthook\.ya?ml|\.gitlab-ci\.yml|\.github\/workflows\/[^/]+\.ya?ml)$/;

export class Evidence implements ToolEvidence {
  private constructor(
    readonly toolchains: readonly Toolchain[],
    readonly paths: readonly string[],
    readonly texts: ReadonlyMap<string, string>,
  ) {}

  static async at(repository: Repository, commit: string): Promise<Evidence> {
    const toolchains = [...new Set(await Promise.all(LANGUAGES.flatMap(({ toolchain }) => toolchain?.() ?? [])))];
    const paths = [...(await listCommit(repository, commit)).keys()];
    const telling = paths.filter((path) => TELLING.test(path) || toolchains.some((one) => one.telling?.test(path)));
    return new Evidence(toolchains, paths, telling.length > 0 ? filesAt(repository, commit, telling) : new Map());
  }

  has(path: string | RegExp): boolean {
    return typeof path === "string" ? this.paths.includes(path) : this.paths.some((one) => path.test(one));
  }

  says(pattern: RegExp, files = /./): boolean {
    return [...this.texts].some(([path, text]) => files.test(path) && pattern.test(text.replace(/^[ \t]*#.*/gm, "")));
  }
}
