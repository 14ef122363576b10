import { hasFault } from "../install/steps.js";
import type { Step } from "../model/setup.js";
import { stepLines } from "../render/install.js";
import { print, printJson, screen } from "./output.js";

/** Prints the steps, and makes a fault among them the exit code. */
export function reportSteps(steps: Step[], json: boolean | undefined, faultCode: 1 | 2, more = {}): void {
  if (json) printJson({ version: 1, ok: !hasFault(steps), steps, ...more });
  else print(stepLines(steps, screen()));
  if (hasFault(steps)) process.exitCode = faultCode;
}
