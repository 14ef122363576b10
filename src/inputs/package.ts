import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { version } from "../../package.json";

declare const HEAL_BUILD: string | undefined;

export const VERSION: string = version;

/** A hash of heal's own source, set by the build. */
export const BUILD: string = typeof HEAL_BUILD === "string" ? HEAL_BUILD : "source";

function findRoot(folder: string): string {
  return existsSync(join(folder, "package.json")) || dirname(folder) === folder ? folder : findRoot(dirname(folder));
}

/** The path of a file that ships with heal, such as `skills` or `dist/heal.cjs`. */
export function packagePath(...parts: string[]): string {
  return join(findRoot(dirname(fileURLToPath(import.meta.url))), ...parts);
}
