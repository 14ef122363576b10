import { build, type BuildOptions, type Metafile, type Plugin } from "esbuild";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { mendDependencies, type Mend } from "./mends.js";
import { copyGrammars, writeLicences } from "./third-party.js";

/** Large packages that few runs need. Each becomes a file of its own, read when its importer is first loaded. */
const LOADED_LATE = /^(yaml|saxes|github-slugger|mdast-util-.*|micromark-.*)$/;

/** Names the cache folder, so that a cache is only ever read by the build that wrote it. */
function buildId(): string {
  const hash = createHash("sha256").update(readFileSync("package-lock.json"));
  const files = ["src", "calibration"].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => `${folder}/${name}`),
  );
  for (const file of files.sort()) if (statSync(file).isFile()) hash.update(readFileSync(file));
  return hash.digest("hex").slice(0, 12);
}

// inputs/config.ts loads yaml by its path, which the bundler does not see.
const late = new Set(["yaml"]);
const splitLate: Plugin = {
  name: "split-late",
  setup(bundler) {
    bundler.onResolve({ filter: LOADED_LATE }, ({ path }) => {
      late.add(path);
      return { path: `./vendor/${path}.cjs`, external: true };
    });
  },
};

const MENDS: Mend[] = [
  // The runtime declares a `require` of its own, which would hide the one that a bundled `import()` becomes.
  ["web-tree-sitter/web-tree-sitter.js", 'await import("module")', 'process.getBuiltinModule("module")'],
  // heal decides on colour itself, and touching process.stdout costs a hook several milliseconds.
  ["picocolors/picocolors.js", "(p.stdout || {}).isTTY", "false"],
];

const mends = mendDependencies(MENDS);

const plugins = [splitLate, mends.plugin];

/** Languages and metrics name all their parts, and a bundle takes longer to load for each that it holds, run or not. */
const withoutParts = (...parts: string[]): Plugin => ({
  name: "without-parts",
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`/(${parts.join("|")})(/index)?\\.js$`) }, ({ importer, kind }) =>
      kind === "dynamic-import" && /(languages[\\/]\w+|observers)[\\/]/.test(importer) ? { external: true } : undefined,
    );
  },
});

/** Languages that share a folder each name their own lowering. */
const FLOW = String.raw`(\w+-)?flow`;

const shared: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  mainFields: ["module", "main"],
  metafile: true,
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
  logLevel: "warning",
  define: { HEAL_BUILD: JSON.stringify(buildId()) },
};

// CommonJS starts faster than a module, and can be run from stored bytecode, where `import()` is not available.
const program: BuildOptions = {
  ...shared,
  format: "cjs",
  supported: { "dynamic-import": false },
  banner: { js: 'const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  define: { ...shared.define, "import.meta.url": "moduleUrl" },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
};

const metafiles: Metafile[] = [];
async function bundle(options: BuildOptions): Promise<void> {
  const { metafile } = await build(options);
  if (metafile) metafiles.push(metafile);
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/grammars", { recursive: true });
await Promise.all([
  bundle({ ...program, entryPoints: { cli: "src/cli/startup/main.ts" }, plugins }),
  bundle({
    ...program,
    entryPoints: { quick: "src/cli/startup/quick.ts" },
    plugins: [...plugins, withoutParts("toolchain", "verify", "splitting", FLOW)],
    minifyIdentifiers: true,
  }),
  bundle({
    ...program,
    entryPoints: { worker: "src/scan/worker.ts" },
    plugins: [...plugins, withoutParts("notes", "lapses", "toolchain", "tests", "linking", FLOW)],
  }),
  bundle({ ...program, entryPoints: { "heal-repair": "src/cli/repair.ts" }, plugins }),
  bundle({
    ...shared,
    entryPoints: { report: "src/render/html/page/main.ts" },
    platform: "browser",
    target: "es2022",
    outdir: "dist",
  }),
  bundle({
    ...shared,
    entryPoints: { index: "src/index.ts" },
    outdir: "dist",
    format: "esm",
    supported: { "dynamic-import": false },
    plugins,
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  }),
]);
await bundle({ ...program, entryPoints: Object.fromEntries([...late].map((name) => [`vendor/${name}`, name])) });
mends.assertAllApplied();
writeLicences(metafiles, copyGrammars());
if (!process.argv.includes("--no-types")) {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], {
    stdio: "inherit",
  });
}
// Last, because its date tells setup.mjs that the build is whole.
await bundle({ ...program, banner: {}, entryPoints: { heal: "src/cli/startup/launch.ts" } });
for (const name of readdirSync("dist")) if (name.startsWith("heal")) chmodSync(`dist/${name}`, 0o755);
