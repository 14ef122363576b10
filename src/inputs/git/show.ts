import { decode } from "../text.js";
import type { Repository } from "./repository.js";
import { git, splitNul, tryGitBytes } from "./run.js";

/** The text of a few files at a commit. One that is absent, or is no regular text file, is left out. */
export function filesAt(repository: Repository, commit: string, paths: readonly string[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const row of splitNul(git(repository, ["ls-tree", "-z", "--full-tree", commit, "--", ...paths]))) {
    const [, blob, path] = /^100\d+ blob (\w+)\t(.*)$/s.exec(row) ?? [];
    const bytes = blob && tryGitBytes(repository, ["cat-file", "blob", blob]);
    const content = bytes ? decode(bytes) : null;
    if (content && "text" in content) texts.set(path!, content.text);
  }
  return texts;
}
