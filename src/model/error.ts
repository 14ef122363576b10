/** A reason heal could not do its job, worded for the user: what happened, where, and what to do. */
export class HealError extends Error {
  override name = "HealError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A failed system call's code, such as "ENOENT". */
export const codeOf = (error: unknown): string | undefined => (error as { code?: string }).code;
