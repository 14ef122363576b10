import { HealError } from "../model/error.js";
import { isTerminal, write } from "./output.js";

export const canAsk = (): boolean => process.stdin.isTTY === true && isTerminal(2);

/** `lineEnd` finishes a prompt that was left open. */
export function cancel(lineEnd = ""): never {
  write(2, lineEnd);
  throw new HealError("cancelled; nothing was changed");
}

export type Ask = (question: string, usual: boolean) => Promise<boolean>;

/** Asks yes-or-no questions on the terminal. Ctrl-C or Ctrl-D cancels them all. */
export async function asking<T>(dialogue: (ask: Ask) => Promise<T>): Promise<T> {
  const { createInterface } = await import("node:readline");
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  // The iterator keeps answers that were typed ahead.
  const answers = terminal[Symbol.asyncIterator]();
  const ask: Ask = async (question, usual) => {
    terminal.setPrompt(`${question} ${usual ? "[Y/n]" : "[y/N]"} `);
    terminal.prompt();
    const line = await answers.next();
    if (line.done) return cancel("\n");
    const answer = line.value.trim().toLowerCase();
    if (answer === "") return usual;
    return /^(y|yes|n|no)$/.test(answer) ? answer.startsWith("y") : ask(question, usual);
  };
  try {
    return await dialogue(ask);
  } finally {
    terminal.close();
  }
}
