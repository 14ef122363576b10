import type { FunctionFacts } from "../../../model/facts.js";
import { wordSet, wordsOf } from "./name-words.js";

export type FunctionRole = "entry point" | "orchestrator" | "I/O wrapper" | "logic";

const ENTRY_WORDS = wordSet("main run start handle handler execute serve listen");
const IO_WORDS = wordSet(`read write open fetch send recv print println printf fprintf fprintln eprintln puts download
  upload spawn exec query request flush mkdir unlink`);
const MAX_PLAIN_CCN = 5;
const MAX_WRAPPER_STATEMENTS = 10;
const MIN_CALLEES_A_STATEMENT = 0.3;

function isEntryPoint({ kind, name, parent }: FunctionFacts, isCalled: () => boolean): boolean {
  if (kind === "top-level" || name.toLowerCase() === "main") return true;
  // Handed to a framework where the file is loaded: a route, a command, a listener.
  if (kind === "callback") return parent === null && name.includes('"');
  const words = wordsOf(name);
  return [words[0], words.at(-1)].some((word) => ENTRY_WORDS.has(word ?? "")) && !isCalled();
}

const doesIo = ({ calls }: FunctionFacts): boolean => calls.some(({ name }) => IO_WORDS.has(wordsOf(name)[0] ?? ""));

/** `callees` counts the distinct functions of this repository that it calls. */
export function roleOf(unit: FunctionFacts, callees: number, isCalled: () => boolean): FunctionRole {
  if (isEntryPoint(unit, isCalled)) return "entry point";
  if (unit.ccn > MAX_PLAIN_CCN) return "logic";
  if (callees >= 2 && callees >= unit.statements * MIN_CALLEES_A_STATEMENT) return "orchestrator";
  return unit.statements <= MAX_WRAPPER_STATEMENTS && doesIo(unit) ? "I/O wrapper" : "logic";
}
