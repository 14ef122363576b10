import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { choose, type Choices, type Commands, type Lent, type Toolchain, type ToolEvidence } from "../toolchain.js";

const isPython = (project: ToolEvidence): boolean =>
  project.has(/^(pyproject\.toml|setup\.(py|cfg)|pytest\.ini|tox\.ini|requirements[^/]*\.txt)$/);

const INSTALLS: Choices = [
  ["uv.lock", "uv sync --frozen"],
  ["poetry.lock", "poetry install --no-interaction"],
];

function commands(project: ToolEvidence, lent: Lent): Commands[] {
  if (!isPython(project)) return [];
  const program = process.platform === "win32" ? "python" : "python3";
  const hasTests = project.has(/(^|\/)(test_[^/]*|[^/]*_test|tests?)\.py$/);
  // pytest runs unittest's tests too. unittest finds none of pytest's, and before Python 3.12 calls that a pass.
  return [
    {
      setup: lent.virtualenv ? undefined : choose(project, INSTALLS),
      test: hasTests ? `${program} -m pytest` : undefined,
    },
  ];
}

const hookOrTable = (tool: string): RegExp =>
  new RegExp(String.raw`^\[(tool[.:])?${tool}[\].]|\bid: *${tool}\b|\b${tool} +(--check|--diff|\.(\s|$))`, "m");

const usesRuff = (project: ToolEvidence): boolean =>
  project.has(/^\.?ruff\.toml$/) || project.says(/^\[tool\.ruff[\].]/m);

const namesRuffFormat = (project: ToolEvidence): boolean =>
  project.says(/\bruff[ .-]format\b/) || project.says(/^\[format\]/m, /ruff\.toml$/);

const usesBlack = (project: ToolEvidence): boolean => project.says(hookOrTable("black")) && !namesRuffFormat(project);

/** Many projects lint with ruff and format with something else. */
const ruffFormats = (project: ToolEvidence): boolean =>
  namesRuffFormat(project) || (usesRuff(project) && !usesBlack(project) && !project.says(/\b(yapf|autopep8)\b/));

const ruffSorts = (project: ToolEvidence): boolean =>
  usesRuff(project) && project.says(/select\s*=\s*\[[^\]]*["'](I|I001|ALL)["']/, /\.toml$/);

const programsOf = (virtualenv: string): string => join(virtualenv, process.platform === "win32" ? "Scripts" : "bin");

function virtualenv(project: ToolEvidence, root: string): string | undefined {
  const places = isPython(project) ? [join(root, ".venv"), join(root, "venv"), process.env.VIRTUAL_ENV] : [];
  return places.find((place) => place && existsSync(join(place, "pyvenv.cfg")));
}

function variables(project: ToolEvidence, worktree: string): NodeJS.ProcessEnv {
  // An editable install leads to the checkout's code, and these come before it.
  const sources = isPython(project) ? [join(worktree, "src"), worktree] : [];
  return {
    PYTHONPATH: [...sources, process.env.PYTHONPATH].filter(Boolean).join(delimiter) || undefined,
    // Bytecode is known by its source's size and second, so a rollback could leave it stale.
    PYTHONDONTWRITEBYTECODE: "1",
    POETRY_VIRTUALENVS_IN_PROJECT: "true",
  };
}

export const toolchain: Toolchain = {
  telling: /^(pyproject\.toml|\.?ruff\.toml|setup\.cfg|tox\.ini|noxfile\.py|requirements[^/]*\.txt)$/,
  harness: /^(pyproject\.toml|setup\.cfg|tox\.ini|\.?pytest\.(ini|toml)|conftest\.py|noxfile\.py)$/,
  commands,
  formatters: [
    { name: "ruff", kind: "format", run: "ruff format .", isUsed: ruffFormats },
    { name: "black", kind: "format", run: "black .", isUsed: usesBlack },
    { name: "ruff-imports", kind: "imports", run: "ruff check --select I --fix-only .", isUsed: ruffSorts },
    {
      name: "isort",
      kind: "imports",
      run: "isort .",
      isUsed: (project) => (project.has(".isort.cfg") || project.says(hookOrTable("isort"))) && !ruffSorts(project),
    },
  ],
  virtualenv,
  programFolders: (worktree, lent) => [join(worktree, ".venv"), lent.virtualenv ?? []].flat().map(programsOf),
  variables,
};
