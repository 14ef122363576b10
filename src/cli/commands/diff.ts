import { diffWorktree } from "../../change/diff.js";
import { ruleOf } from "../../model/annotation.js";
import { printableDiff } from "../../render/diff.js";
import { inSession, printAs, withFormats, type CommandDefinition, type FormatOptions } from "../command.js";
import { warnOfUnknowns } from "../output.js";

export const command: CommandDefinition = {
  summary: "what is new, worse, improved and resolved since a commit",
  examples: [
    ["heal diff", "progress since the calibration"],
    ["heal diff HEAD", "what the uncommitted changes do"],
    ["heal diff v2.0 --format markdown", "since a release, as a comment"],
  ],
  define(self) {
    self.argument("[ref]", "the commit to compare the working tree with (default: the calibration's, else HEAD)");
    withFormats(self).action(async (ref: string | undefined, { format }: FormatOptions) => {
      const { diff, after } = await inSession(self, (session) => diffWorktree(session, ref));
      printAs(format, printableDiff(diff, after.observers.map(ruleOf)));
      warnOfUnknowns(after.report);
    });
  },
};
