import { tryGit } from "./run.js";

/** Whether git ignores any of these paths. Also true for one in a submodule or behind a link, where git cannot say. */
export function mayIgnore(root: string, paths: readonly string[]): boolean {
  const place = { root, env: { GIT_LITERAL_PATHSPECS: "0" } };
  const input = paths.map((path) => `./${path}\0`).join("");
  return tryGit(place, ["check-ignore", "--no-index", "--stdin", "-z"], input).status !== 1;
}
