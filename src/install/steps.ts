import { HealError } from "../model/error.js";
import type { Step } from "../model/setup.js";

export type Result = Omit<Step, "subject">;

export const done = (changed: boolean, message: string): Result => ({ outcome: changed ? "changed" : "ok", message });

export const attention = (message: string): Result => ({ outcome: "attention", message });

export const fault = (message: string): Result => ({ outcome: "fault", message });

const isExpected = (error: unknown): error is Error =>
  error instanceof HealError || (error instanceof Error && "syscall" in error);

/** Runs one part of a job. If it fails, that is its result, so that the other parts are still done. */
export async function attempt(subject: string, work: () => Result[] | Promise<Result[]>): Promise<Step[]> {
  try {
    return (await work()).map((result) => ({ subject, ...result }));
  } catch (error) {
    if (!isExpected(error)) throw error;
    return [{ subject, ...fault(error.message) }];
  }
}

export const hasFault = (steps: readonly Step[]): boolean => steps.some(({ outcome }) => outcome === "fault");
