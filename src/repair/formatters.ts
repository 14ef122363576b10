import type { Strategy } from "../model/repair.js";
import type { Evidence } from "./evidence.js";

interface Formatter {
  name: string;
  kind: "format" | "imports";
  /** Each goes over the whole tree, so that the project's own settings and ignore files apply. */
  run: string;
  isUsed(project: Evidence): boolean;
}

const usesBiome = (project: Evidence): boolean => project.has(/^biome\.jsonc?$/);

const biomeFormats = (project: Evidence): boolean =>
  usesBiome(project) && !project.says(/^\s?\s?\s?\s?"formatter"\s*:\s*\{[^{}]*"enabled"\s*:\s*false/m, /^biome/);

function usesPrettier(project: Evidence): boolean {
  const { prettier, devDependencies } = project.manifest;
  const isSetUp = prettier !== undefined || project.has(/^(\.prettierrc(\.\w+)?|prettier\.config\.\w+)$/);
  const isNamed = devDependencies?.prettier !== undefined || /\bprettier\b/.test(project.scripts(/./));
  return (isSetUp || isNamed) && !biomeFormats(project);
}

const hookOrTable = (tool: string): RegExp =>
  new RegExp(String.raw`^\[(tool[.:])?${tool}[\].]|\bid: *${tool}\b|\b${tool} +(--check|--diff|\.(\s|$))`, "m");

const usesRuff = (project: Evidence): boolean => project.has(/^\.?ruff\.toml$/) || project.says(/^\[tool\.ruff[\].]/m);

const namesRuffFormat = (project: Evidence): boolean =>
  project.says(/\bruff[ .-]format\b/) || project.says(/^\[format\]/m, /ruff\.toml$/);

const usesBlack = (project: Evidence): boolean => project.says(hookOrTable("black")) && !namesRuffFormat(project);

/** Many projects lint with ruff and format with something else. */
const ruffFormats = (project: Evidence): boolean =>
  namesRuffFormat(project) || (usesRuff(project) && !usesBlack(project) && !project.says(/\b(yapf|autopep8)\b/));

const ruffSorts = (project: Evidence): boolean =>
  usesRuff(project) && project.says(/select\s*=\s*\[[^\]]*["'](I|I001|ALL)["']/, /\.toml$/);

const FORMATTERS: Formatter[] = [
  { name: "prettier", kind: "format", run: "prettier --write .", isUsed: usesPrettier },
  { name: "biome", kind: "format", run: "biome format --write .", isUsed: biomeFormats },
  { name: "ruff", kind: "format", run: "ruff format .", isUsed: ruffFormats },
  { name: "black", kind: "format", run: "black .", isUsed: usesBlack },
  { name: "gofmt", kind: "format", run: "gofmt -w .", isUsed: (project) => project.has(/^go\.(mod|work)$/) },
  { name: "rustfmt", kind: "format", run: "cargo fmt --all", isUsed: (project) => project.has("Cargo.toml") },
  {
    name: "biome-imports",
    kind: "imports",
    run: "biome check --write --linter-enabled=false --formatter-enabled=false --no-errors-on-unmatched .",
    isUsed: (project) => project.says(/"organizeImports"\s*:\s*("on"|\{(?![^{}]*"enabled"\s*:\s*false))/, /^biome/),
  },
  { name: "ruff-imports", kind: "imports", run: "ruff check --select I --fix-only .", isUsed: ruffSorts },
  {
    name: "isort",
    kind: "imports",
    run: "isort .",
    isUsed: (project) => (project.has(".isort.cfg") || project.says(hookOrTable("isort"))) && !ruffSorts(project),
  },
];

/** Sorting is not as safe as formatting, because an import may have effects. */
export function formattersOf(project: Evidence): Strategy[] {
  return FORMATTERS.filter(({ isUsed }) => isUsed(project)).map(({ name, kind, run }) => ({
    name,
    kind,
    run,
    safety: kind === "format" ? "safe" : "moderate",
  }));
}
