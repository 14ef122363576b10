import { isAbsolute, posix, relative } from "node:path";
import { HealError } from "../../model/error.js";
import { isWithin } from "../../model/paths.js";
import { entriesOf, under } from "./find.js";

const MAX_UNTRACKED_DEPTH = 5;
const MAX_ALTERNATIVES = 1000;

function alternativesOf(pattern: string): string[] {
  const [, before, choices, after] = /^(.*?)\{([^{}]*)\}(.*)$/.exec(pattern) ?? [];
  if (choices === undefined) return [pattern];
  const all = choices.split(",").flatMap((choice) => alternativesOf(before + choice + after));
  if (all.length <= MAX_ALTERNATIVES) return all;
  throw new HealError(`the braces of a pattern in lcov_paths stand for over ${MAX_ALTERNATIVES} paths; use * instead`);
}

/** Each piece between stars is taken at its first fit and never tried again, or many stars would take for ever. */
function matcherOf(segment: string): RegExp {
  const escaped = segment.replace(/[.+^${}()|[\]\\]/g, "\\$&");
  const [first, ...pieces] = escaped.replaceAll("?", ".").split(/\*+/);
  const rest = pieces.map((piece, at) => (at < pieces.length - 1 ? `(?=(.*?${piece}))\\${at + 1}` : `.*${piece}`));
  return new RegExp(`^${first}${rest.join("")}$`);
}

/** Expands `*`, `?`, `{a,b}` and `**` against the disk, without walking what git ignores at large. */
export class ReportGlob {
  constructor(
    private readonly root: string,
    /** The folders that `**` stands for where git knows the folder before it: packages, and those that hold a report. */
    private readonly folders: readonly string[],
  ) {}

  /** The paths that a pattern could name. A literal one is not checked. */
  expand(pattern: string): string[] {
    const fromRoot = isAbsolute(pattern) ? relative(this.root, pattern) : pattern;
    return alternativesOf(fromRoot.replaceAll("\\", "/")).flatMap((choice) =>
      posix
        .normalize(choice)
        .split("/")
        .reduce((found, segment) => [...new Set(found.flatMap((folder) => this.step(folder, segment)))], [""]),
    );
  }

  private step(folder: string, segment: string): string[] {
    if (segment === "**") return folder === "" ? [...this.folders] : this.below(folder);
    if (!/[*?]/.test(segment)) return [under(folder, segment)];
    const matcher = matcherOf(segment);
    const entries = entriesOf(this.root, folder).filter(({ name }) => matcher.test(name) && name !== "node_modules");
    return entries.map(({ name }) => under(folder, name));
  }

  private below(folder: string): string[] {
    const known = this.folders.filter((each) => each !== folder && isWithin(each, folder));
    return known.length > 0 ? [folder, ...known] : this.walk(folder, MAX_UNTRACKED_DEPTH);
  }

  private walk(folder: string, depth: number): string[] {
    const entries = depth === 0 ? [] : entriesOf(this.root, folder);
    const folders = entries.filter((entry) => entry.isDirectory() && !/^(node_modules|\.git)$/.test(entry.name));
    return [folder, ...folders.flatMap(({ name }) => this.walk(under(folder, name), depth - 1))];
  }
}
