import { credentialsIn } from "../../syntax/notes/credentials.js";

/** Stars out whatever looks like a credential in one line. It hides all that `hardcoded_secret` reports, and more. */
export function maskSecrets(line: string): string {
  let masked = "";
  let shown = 0;
  for (const { start, end } of credentialsIn(line).sort((a, b) => a.start - b.start)) {
    if (start >= shown) masked += `${line.slice(shown, start)}********`;
    shown = Math.max(shown, end);
  }
  return masked + line.slice(shown);
}
