/** One line of what `init`, `uninstall` or `doctor` did or found. */
export interface Step {
  subject: string;
  /** "attention" asks the user to act; "fault" is something heal could not do, or that does not work. */
  outcome: "ok" | "changed" | "attention" | "fault";
  message: string;
  /** Text to copy, shown under the message as it is. */
  lines?: string[];
}

/** A foreign skill has the name of one of heal's, but heal did not install it. */
export type SkillState = "absent" | "current" | "outdated" | "edited" | "foreign";

/** One skill in one agent's folder, after `heal skills` has acted. */
export interface SkillReport {
  target: string;
  name: string;
  folder: string;
  state: SkillState;
  changed: boolean;
  /** The files that the user changed or deleted. */
  edited: string[];
  /** Those of them of which heal has a newer version. */
  superseded: string[];
}
