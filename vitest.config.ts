import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/**/fixtures/**"],
    setupFiles: ["test/support/environment.ts"],
    // Tests mostly wait for the programs that they start, so no core needs to be left free.
    maxWorkers: availableParallelism(),
    // Most tests start git and heal many times; the limit only catches a hang.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    coverage: { include: ["src/**"], reporter: ["lcov"] },
  },
});
