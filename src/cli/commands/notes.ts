import { ruleOf } from "../../model/annotation.js";
import { NOTE_KINDS } from "../../model/notes.js";
import { WORKTREE } from "../../model/scan.js";
import { selectDetectors } from "../../observers/notes/catalogue.js";
import { takeNotes } from "../../observers/notes/take-notes.js";
import { printableNotes } from "../../render/notes.js";
import { loadProject } from "../../scan/project.js";
import { checkPaths } from "../../views/filter.js";
import {
  commaList,
  inSession,
  printAs,
  typedPaths,
  wholeNumber,
  withFormats,
  type CommandDefinition,
  type FormatOptions,
} from "../command.js";

interface Options extends FormatOptions {
  kind?: string[];
  all?: boolean;
  top?: number;
}

export const command: CommandDefinition = {
  summary: "the smaller smells, which never enter the queue",
  examples: [
    ["heal notes", "a few notes of each sort, with counts"],
    ["heal notes src/api --kind errors", "how one folder handles errors"],
    ["heal notes --kind magic_value --all", "every note of one detector"],
  ],
  define(notes) {
    const kinds = Object.keys(NOTE_KINDS).join(", ");
    withFormats(notes)
      .argument("[paths...]", "only notes in these files or folders")
      .option("--kind <names>", `only these kinds or detectors, separated by commas; the kinds are ${kinds}`, commaList)
      .option("--all", "every note")
      .option("--top <n>", "how many to show of each detector (default: 3, or 10 with --kind)", wholeNumber)
      .action((typed: string[], { kind, all, top = kind ? 10 : 3, format }: Options) => {
        const selection = selectDetectors(kind);
        const rules = selection.run.map((detector) => ruleOf({ ...detector, metric: detector.name }));
        return inSession(notes, async (session) => {
          const paths = typedPaths(notes, session, typed);
          const project = await loadProject(session, WORKTREE);
          checkPaths(project, paths);
          const report = await takeNotes(project, selection, paths);
          printAs(format, printableNotes(report, { top: all ? Infinity : top, detailed: kind !== undefined }, rules));
        });
      });
  },
};
