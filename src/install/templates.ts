import { readFileSync } from "node:fs";
import { packagePath } from "../inputs/package.js";
import { withLf } from "./disk.js";

export interface GitHook {
  /** Git's name for it. */
  name: string;
  /** heal's: the argument of `heal hook`. */
  event: string;
}

export const GIT_HOOKS: readonly GitHook[] = [
  { name: "post-commit", event: "commit" },
  { name: "post-merge", event: "merge" },
  { name: "post-rewrite", event: "rewrite" },
];

/** One word of a shell command. */
export const shellWord = (text: string): string =>
  /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** A script of hooks/, with each `@NAME@` filled in as one shell word. */
export function template(file: string, values: Record<string, string>): string {
  const text = withLf(readFileSync(packagePath("hooks", file), "utf8"));
  return text.replace(/@([A-Z]+)@/g, (_, name: string) => shellWord(values[name]!));
}
