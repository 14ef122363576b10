import type { Repository } from "../inputs/git/repository.js";
import { filesAt } from "../inputs/git/show.js";
import { listCommit } from "../inputs/git/tree.js";

/** The files in which a project says what it is built, tested and formatted with. */
const TELLING =
  /^(package\.json|composer\.json|biome\.jsonc?|pyproject\.toml|\.?ruff\.toml|setup\.cfg|tox\.ini|noxfile\.py|requirements[^/]*\.txt|(GNUm|M|m)akefile|[Jj]ustfile|\.pre-commit-config\.ya?ml|\.?lefthook\.ya?ml|\.gitlab-ci\.yml|\.github\/workflows\/[^/]+\.ya?ml)$/;

export interface Manifest {
  scripts?: Record<string, unknown>;
  devDependencies?: Record<string, unknown>;
  packageManager?: unknown;
  prettier?: unknown;
}

/** What one commit shows of a project's tools. */
export class Evidence {
  private constructor(
    readonly paths: readonly string[],
    private readonly texts: ReadonlyMap<string, string>,
  ) {}

  static async at(repository: Repository, commit: string): Promise<Evidence> {
    const paths = [...(await listCommit(repository, commit)).keys()];
    const telling = paths.filter((path) => TELLING.test(path));
    return new Evidence(paths, telling.length > 0 ? filesAt(repository, commit, telling) : new Map());
  }

  has(path: string | RegExp): boolean {
    return typeof path === "string" ? this.paths.includes(path) : this.paths.some((one) => path.test(one));
  }

  /** Whether a telling file matches, outside its comment lines. */
  says(pattern: RegExp, files = TELLING): boolean {
    return [...this.texts].some(([path, text]) => files.test(path) && pattern.test(text.replace(/^[ \t]*#.*/gm, "")));
  }

  /** The root's package.json. One that does not parse says nothing. */
  get manifest(): Manifest {
    try {
      return Object(JSON.parse(this.texts.get("package.json") ?? "{}")) as Manifest;
    } catch {
      return {};
    }
  }

  /** The scripts of package.json whose names match, as one text. */
  scripts(names: RegExp): string {
    const scripts = Object.entries(this.manifest.scripts ?? {});
    return scripts.flatMap(([name, line]) => (names.test(name) && typeof line === "string" ? [line] : [])).join("\n");
  }
}
