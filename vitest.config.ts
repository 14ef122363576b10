import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/**/fixtures/**"],
    setupFiles: ["test/support/environment.ts"],
    // Most tests start git and heal many times; the limit only catches a hang.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    coverage: { include: ["src/**"], reporter: ["lcov"] },
  },
});
