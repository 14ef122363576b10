import { afterEach } from "vitest";

// A long run of tests that never wait would keep the worker from answering vitest, which then gives it up.
afterEach(() => new Promise((resume) => setImmediate(resume)));

// Keeps the developer's own git settings, and any hook that is running the tests, out of them.
for (const name of Object.keys(process.env))
  if (/^(GIT_|HEAL_|GITHUB_|CI_|HUSKY|LEFTHOOK)/.test(name)) delete process.env[name];
for (const name of ["NODE_EXTRA_CA_CERTS", "FORCE_COLOR", "NO_COLOR", "COLUMNS"]) delete process.env[name];

Object.assign(process.env, {
  // No test may depend on how fast the machine is.
  HEAL_BUDGET_MS: "600000",
  // Its low floors let fixtures stay small. A test of the default floors names that preset.
  HEAL_PRESET: "strict",
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "Test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "Test",
  GIT_COMMITTER_EMAIL: "test@example.com",
});
