import { credentialsIn, MASK, valuesOf, withoutValues } from "../../syntax/notes/credentials.js";
import { secretValuesIn } from "../../syntax/notes/secrets.js";

/** Stars out whatever looks like a credential in one line. It hides all that `hardcoded_secret` reports, and more. */
export function maskSecrets(line: string): string {
  const found = credentialsIn(line).sort((a, b) => a.start - b.start);
  let masked = "";
  let shown = 0;
  for (const { start, end } of found) {
    if (start >= shown) masked += line.slice(shown, start) + MASK;
    shown = Math.max(shown, end);
  }
  return withoutValues(masked + line.slice(shown), valuesOf(line, found));
}

/** Masks any line of a file, whose secrets may be repeated on any of them. */
export function maskerOf(text: string): (line: string) => string {
  const values = secretValuesIn(text);
  return (line) => maskSecrets(withoutValues(line, values));
}
