import type { Sighting } from "../../model/notes.js";
import type { Derivation } from "../../model/project.js";
import { credentialsIn, valuesOf } from "./credentials.js";
import type { IndexedFile, Reach } from "./file.js";

/** A cheap test that every line with a credential worth reporting passes. */
const HINT = /pass|pwd|secret|token|key|credential|A[KS]IA|AIza|gh[pousr]_|pat[-_]|xox|slack|k_live|sk-|npm_|SG\.|@/i;

/** The header alone is only code that looks for a key. */
const PRIVATE_KEY = /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----[\s"'`+,\\nr]{1,80}[A-Za-z0-9+/]{40}/;

/** The line, or a comment above it, says that the value is harmless. */
const DISCLAIMED = /\b(test|example|placeholder|expired|revoked|safe to|not (a )?secret|is public|nosec|allowlist)/i;

/** Services hand out keys, tokens and client secrets for use in pages and apps, where they are public by design. */
const MAY_BE_PUBLIC = /^a Google|^the value of (?!.*(pass|pwd))/i;

const COMMENT = /^\s*(\/\/|#|\/?\*).*/;

/** Known by its name alone, and not by its format. In a comment or a doc, such a value is an example. */
const isGuess = (what: string): boolean => what.startsWith("the ");

function credentialOn(line: string): string | null {
  const what = credentialsIn(line).find((found) => found.what !== null)?.what ?? null;
  return what !== null && isGuess(what) && COMMENT.test(line) ? null : what;
}

const opensPrivateKey = (line: string, next = ""): boolean =>
  line.includes("PRIVATE KEY") && PRIVATE_KEY.test(`${line}\n${next}`);

function secretOn(lines: readonly string[], at: number): string | null {
  const line = lines[at]!;
  if (!HINT.test(line)) return null;
  const above = COMMENT.exec(lines[at - 1] ?? "")?.[0];
  if (DISCLAIMED.test(`${above} ${line}`)) return null;
  return opensPrivateKey(line, lines[at + 1]) ? "a private key" : credentialOn(line);
}

/** No part of a secret is kept, so none can reach the cache or the output. */
export function secretsIn(text: string, reaches?: Reach): Sighting[] {
  return text.split("\n").flatMap((_, at, lines): Sighting[] => {
    const what = reaches?.(at + 1, at + 1) === false ? null : secretOn(lines, at);
    const smell = what && MAY_BE_PUBLIC.test(what) ? "possible_secret" : "hardcoded_secret";
    return what ? [{ smell, line: at + 1, message: `${what} is written in the source` }] : [];
  });
}

/** The values on the lines that `secretsIn` reports. They are for masking, and must never be stored. */
export function secretValuesIn(text: string): string[] {
  const lines = text.split("\n");
  return secretsIn(text).flatMap(({ line }) => valuesOf(lines[line - 1]!));
}

export const holdsSecret: Derivation<boolean> = { kind: "holds-secret", derive: (text) => secretsIn(text).length > 0 };

/** Long comments and strings are documentation. */
export function secretsInCode(file: IndexedFile, text: string): Sighting[] {
  const found = secretsIn(text, file.reaches);
  const prose = found.length > 0 ? file.ofTypeLike(/comment$|^string$/) : [];
  const isInProse = (at: number): boolean => prose.some(({ line, endLine }) => line < at && at < endLine);
  return found.filter(({ line, message }) => !(isGuess(message) && isInProse(line)));
}

/** Most passwords in settings belong to throwaway services for tests and development. */
export function secretsInSettings(text: string): Sighting[] {
  return secretsIn(text).map((one) =>
    one.message.startsWith("the value") ? { ...one, smell: "possible_secret" } : one,
  );
}
