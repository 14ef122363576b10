import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { packagePath } from "../../inputs/package.js";
import type { Overview } from "../../model/overview.js";

/** How every report starts, by which heal knows a file of its own. */
export const OPENING = '<!doctype html>\n<html lang="en" data-heal-report>';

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
