import { createHash } from "node:crypto";
import { existsSync, lstatSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { staysInside } from "../../inputs/files.js";
import type { Repository } from "../../inputs/git/repository.js";
import { packagePath } from "../../inputs/package.js";
import { HealError } from "../../model/error.js";
import type { Overview } from "../../model/overview.js";

/** How every report starts, by which heal knows a file of its own. */
const OPENING = '<!doctype html>\n<html lang="en" data-heal-report>';

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** Only this script and this style may run, nothing may be loaded or sent, and no string may become markup. */
function policy(script: string, style: string): string {
  return [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join("; ");
}

/** Text from the repository enters only as JSON with no "<" in it, so it cannot end its element or open a comment. */
export function renderHtml(overview: Overview): string {
  const built = (name: string): string => readFileSync(packagePath("dist", name), "utf8");
  const [script, style] = [built("report.js"), built("report.css")];
  return `${OPENING}
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy(script, style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>heal report</title>
<style>${style}</style>
</head>
<body>
<noscript>This report is drawn by a script inside the file. Allow scripts to see it; it uses no network.</noscript>
<script type="application/json" id="overview">${JSON.stringify(overview).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}

/** A link that a commit can have put there. No commit can hold one named .git. */
function isPlanted(root: string, path: string): boolean {
  const folder = dirname(path);
  if (basename(path) === ".git" || !existsSync(join(folder, "/"))) return false;
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  return isLink && staysInside(root, relative(root, folder));
}

function refusePlantedLinks(root: string, path: string): void {
  for (let step = path; step !== dirname(step); step = dirname(step)) {
    if (isPlanted(root, step))
      throw new HealError(`${step} is a symbolic link in the repository, which heal does not write through`);
  }
}

/** The file to write: the absolute path that the user named, or one that git does not see. */
export function destinationOf({ root, gitDir }: Repository, named: string | undefined): string {
  const path = named ?? join(gitDir, "heal", "report.html");
  refusePlantedLinks(root, path);
  if (!existsSync(path)) return path;
  if (!statSync(path).isFile()) throw new HealError(`${path} is not a regular file; name a file with --output`);
  if (named !== undefined) return realpathSync(path);
  if (readFileSync(path, "utf8").startsWith(OPENING)) return path;
  throw new HealError(`${path} is not a heal report, so it was left alone; move it, or name a file with --output`);
}
