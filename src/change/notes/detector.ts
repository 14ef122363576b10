import type { Rule } from "../../model/annotation.js";
import type { Change, EditedFile } from "../../model/change.js";
import type { Location } from "../../model/finding.js";
import type { ChangeNoteName } from "../../model/notes.js";
import type { Settings } from "../../model/settings.js";
import type { Sides } from "../../model/versions.js";

export type { EditedFile, FileText } from "../../model/change.js";

/** A change, with the text of its edited files. */
export interface Edited {
  change: Change;
  files: EditedFile[];
  /** Each side's own settings. The scans share one side's. */
  settings(): Sides<Settings>;
  /** Throws if the hook's budget is spent. */
  checkTime(): void;
}

/** What a detector saw, before suppression comments are applied and it gets an id. */
export interface ChangeRemark {
  /** A line that the change added or, for what it removed, the nearest place that is left. */
  location: Location;
  /** One short line that reads after the location. */
  message: string;
  /** Tells it from the detector's other remarks on the file, and stays the same through further edits. */
  key: string;
  related?: Location[];
  /** It may be untrue once the work is finished, like a function that nothing calls yet. */
  provisional?: boolean;
  /** Its like is often deliberate or slight, so only `diff` gives it. */
  doubtful?: boolean;
}

/** One sort of note on a change. */
export interface ChangeDetector extends Omit<Rule, "id"> {
  name: ChangeNoteName;
  /** A word for the hook's first column. */
  label: string;
  /** An agent is held at its stop to undo it. */
  holdsAgent?: boolean;
  /** It is right too seldom to interrupt for, so the hooks give it only where `[check] notes` would fail it. */
  notInHooks?: boolean;
  observe(edited: Edited): ChangeRemark[] | Promise<ChangeRemark[]>;
}

/** Each line that the change added to a file, with its number. */
export const addedLines = ({ edits }: EditedFile): { line: number; text: string }[] =>
  edits.flatMap(({ newLine, added }) => added.map((text, at) => ({ line: newLine + at, text })));
