import type { Plugin } from "esbuild";
import { readFileSync } from "node:fs";

/** A file in node_modules, a text in it, and what the bundle has in its place. */
export type Mend = [file: string, text: string, mended: string];

const stale = (file: string, cause: string): Error =>
  new Error(`the patch to ${file} no longer applies: ${cause}. Update or remove it in MENDS, in scripts/build.ts`);

/** A patch that silently did nothing would bring its fault back with the next upgrade, so it fails the build. */
export function mendDependencies(mends: readonly Mend[]): { plugin: Plugin; assertAllApplied(): void } {
  const waiting = new Set(mends.map(([file]) => file));
  function apply(source: string, [file, text, mended]: Mend): string {
    if (!source.includes(text)) throw stale(file, `it does not hold ${text}`);
    waiting.delete(file);
    return source.replaceAll(text, () => mended);
  }
  return {
    plugin: {
      name: "mend-dependencies",
      setup(bundler) {
        bundler.onLoad({ filter: /node_modules/ }, ({ path }) => {
          const own = mends.filter(([file]) => path.replaceAll("\\", "/").endsWith(`/node_modules/${file}`));
          return own.length > 0 ? { contents: own.reduce(apply, readFileSync(path, "utf8")) } : undefined;
        });
      },
    },
    assertAllApplied() {
      for (const file of waiting) throw stale(file, "no bundle loads that file");
    },
  };
}
