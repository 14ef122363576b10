import { join, posix } from "node:path";
import { folderOf, pathsNamed } from "../../model/paths.js";
import type { Manifest } from "../shared/manifests.js";
import { choose, type Choices, type Commands, type Lent, type Toolchain, type ToolEvidence } from "../toolchain.js";

/** The root's package.json. One that does not parse says nothing. */
function manifestOf({ texts }: ToolEvidence): Partial<Record<"scripts" | "devDependencies" | "prettier", Manifest>> {
  try {
    return Object(JSON.parse(texts.get("package.json") ?? "{}")) as object;
  } catch {
    return {};
  }
}

/** The scripts whose names match, as one text. */
function scriptsOf(project: ToolEvidence, names: RegExp): string {
  const scripts = Object.entries(manifestOf(project).scripts ?? {});
  return scripts.flatMap(([name, line]) => (names.test(name) && typeof line === "string" ? [line] : [])).join("\n");
}

const INSTALLS: Choices = [
  ["pnpm-lock.yaml", "pnpm install --frozen-lockfile"],
  [".yarnrc.yml", "yarn install --immutable"],
  ["yarn.lock", "yarn install --frozen-lockfile"],
  [/^bun\.lockb?$/, "bun install --frozen-lockfile"],
  [/^(package-lock|npm-shrinkwrap)\.json$/, "npm ci"],
];

function commands(project: ToolEvidence, { copy }: Lent): Commands[] {
  const isLent = copy.includes("node_modules");
  const needsPackages = project.says(/"(devD|d)ependencies"\s*:\s*\{\s*"|"workspaces"/, /^package\.json$/);
  const install = choose(project, INSTALLS) ?? "npm install --no-package-lock";
  const script = scriptsOf(project, /^test$/);
  // With node_modules in place npm can run any script, and it comes with Node.
  const runner = isLent ? "npm" : install.split(" ")[0];
  return [
    {
      setup: needsPackages && !isLent ? install : undefined,
      test: script && !script.includes("no test specified") ? `${runner} run test` : undefined,
    },
  ];
}

const usesBiome = (project: ToolEvidence): boolean => project.has(/^biome\.jsonc?$/);

const biomeFormats = (project: ToolEvidence): boolean =>
  usesBiome(project) && !project.says(/^\s?\s?\s?\s?"formatter"\s*:\s*\{[^{}]*"enabled"\s*:\s*false/m, /^biome/);

function usesPrettier(project: ToolEvidence): boolean {
  const { prettier, devDependencies } = manifestOf(project);
  const isSetUp = prettier !== undefined || project.has(/^(\.prettierrc(\.\w+)?|prettier\.config\.\w+)$/);
  const isNamed = devDependencies?.prettier !== undefined || /\bprettier\b/.test(scriptsOf(project, /./));
  return (isSetUp || isNamed) && !biomeFormats(project);
}

export const toolchain: Toolchain = {
  telling: /^(package\.json|biome\.jsonc?)$/,
  harness:
    /^(package\.json|\.npmrc|\.mocharc\..*|(vitest|vite|jest|playwright|karma|ava)\.(config|conf|workspace|setup)\..*)$/,
  commands,
  formatters: [
    { name: "prettier", kind: "format", run: "prettier --write .", isUsed: usesPrettier },
    { name: "biome", kind: "format", run: "biome format --write .", isUsed: biomeFormats },
    {
      name: "biome-imports",
      kind: "imports",
      run: "biome check --write --linter-enabled=false --formatter-enabled=false --no-errors-on-unmatched .",
      isUsed: (project) => project.says(/"organizeImports"\s*:\s*("on"|\{(?![^{}]*"enabled"\s*:\s*false))/, /^biome/),
    },
  ],
  testScripts: (project) => scriptsOf(project, /test/),
  dependencyFolders: ({ paths }) =>
    pathsNamed("package.json", paths).map((path) => posix.join(folderOf(path), "node_modules")),
  programFolders: (worktree) => [join(worktree, "node_modules", ".bin")],
};
