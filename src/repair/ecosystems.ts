import type { Evidence } from "./evidence.js";

export interface Ecosystem {
  /** Left out where the checkout's own dependencies can be used. */
  setup?: string | undefined;
  test?: string | undefined;
}

/** What the checkout can lend to the worktree. */
export interface Lent {
  nodeModules: boolean;
  virtualenv: boolean;
}

type Choices = [file: string | RegExp, command: string][];

const choose = (project: Evidence, choices: Choices): string | undefined =>
  choices.find(([file]) => project.has(file))?.[1];

const NODE_INSTALLS: Choices = [
  ["pnpm-lock.yaml", "pnpm install --frozen-lockfile"],
  [".yarnrc.yml", "yarn install --immutable"],
  ["yarn.lock", "yarn install --frozen-lockfile"],
  [/^bun\.lockb?$/, "bun install --frozen-lockfile"],
  [/^(package-lock|npm-shrinkwrap)\.json$/, "npm ci"],
];

function node(project: Evidence, lent: Lent): Ecosystem {
  const needsPackages = project.says(/"(devD|d)ependencies"\s*:\s*\{\s*"|"workspaces"/, /^package\.json$/);
  const install = choose(project, NODE_INSTALLS) ?? "npm install --no-package-lock";
  const script = project.scripts(/^test$/);
  // With node_modules in place npm can run any script, and it comes with Node.
  const runner = lent.nodeModules ? "npm" : install.split(" ")[0];
  return {
    setup: needsPackages && !lent.nodeModules ? install : undefined,
    test: script && !script.includes("no test specified") ? `${runner} run test` : undefined,
  };
}

export const isPython = (project: Evidence): boolean =>
  project.has(/^(pyproject\.toml|setup\.(py|cfg)|pytest\.ini|tox\.ini|requirements[^/]*\.txt)$/);

const PYTHON_INSTALLS: Choices = [
  ["uv.lock", "uv sync --frozen"],
  ["poetry.lock", "poetry install --no-interaction"],
];

function python(project: Evidence, lent: Lent): Ecosystem {
  if (!isPython(project)) return {};
  const program = process.platform === "win32" ? "python" : "python3";
  const hasTests = project.has(/(^|\/)(test_[^/]*|[^/]*_test|tests?)\.py$/);
  // pytest runs unittest's tests too. unittest finds none of pytest's, and before Python 3.12 calls that a pass.
  return {
    setup: lent.virtualenv ? undefined : choose(project, PYTHON_INSTALLS),
    test: hasTests ? `${program} -m pytest` : undefined,
  };
}

const OTHERS: [marks: RegExp[], ecosystem: Ecosystem][] = [
  [[/^go\.mod$/, /_test\.go$/], { test: "go test ./..." }],
  [[/^Cargo\.toml$/], { test: "cargo test --workspace" }],
  [[/^pom\.xml$/], { test: "mvn --batch-mode test" }],
  [[/^gradlew$/], { test: "./gradlew --no-daemon test" }],
  [[/^build\.sbt$/], { test: "sbt test" }],
  [[/^[^/]+\.slnx?$/], { test: "dotnet test" }],
  [[/^Gemfile$/, /^spec\/.*_spec\.rb$/], { setup: "bundle install", test: "bundle exec rspec" }],
  [[/^composer\.json$/, /^phpunit\.(dist\.)?xml/], { setup: "composer install -n", test: "vendor/bin/phpunit" }],
];

/** A project of several ecosystems is set up for all, and must pass the tests of all. */
export function commandsOf(project: Evidence, lent: Lent): { setup: string[]; test: string | null } {
  const others = OTHERS.filter(([marks]) => marks.every((mark) => project.has(mark))).map(([, found]) => found);
  const all = [node(project, lent), python(project, lent), ...others];
  const make = project.says(/^test\s*:(?!=)/m, /akefile$/) ? "make test" : null;
  return {
    setup: all.flatMap(({ setup }) => setup ?? []),
    test: all.flatMap(({ test }) => test ?? []).join(" && ") || make,
  };
}
