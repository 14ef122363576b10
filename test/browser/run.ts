// The tests that need Chromium: the one that CHROMIUM names, or `chromium` on the PATH. `npm test` leaves them out.
import { startVitest } from "vitest/node";

await startVitest("test", [], { include: ["test/browser/*.browser.ts"], watch: false, fileParallelism: false });
