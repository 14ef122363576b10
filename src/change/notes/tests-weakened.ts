import { isTestData } from "../../observers/notes/scope.js";
import { isSuspect, mayBeBlatant } from "../tests/suspects.js";
import type { ChangeDetector } from "./detector.js";

export const testsWeakened: ChangeDetector = {
  name: "tests_weakened",
  label: "tests",
  what: "A test was removed, skipped or focused, or an assertion removed or loosened, and the code it tests is still there.",
  why: "The tests still pass, and prove less than they did.",
  remedy: "Restore the test and make the code pass it. If the test was wrong, say so to whoever reviews the change.",
  holdsAgent: true,
  notInHooks: true,
  async observe(edited) {
    const suspects = edited.files.filter(
      (file) => isSuspect(file) && !isTestData((file.before ?? file.after)!.file.path),
    );
    if (suspects.length === 0) return [];
    const code = new (await import("../tests/code-edits.js")).CodeEdits(edited);
    const worthParsing = suspects.filter(
      (one) => mayBeBlatant(one) || !code.reworks({ path: one.before!.file.path, text: one.before!.text }),
    );
    if (worthParsing.length === 0) return [];
    return (await import("../tests/remarks.js")).remarksOnTests(edited, worthParsing, code);
  },
};
