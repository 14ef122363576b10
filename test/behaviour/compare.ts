import { posix } from "node:path";
import { expect, it } from "vitest";
import type { Behaviour } from "../../src/model/verdict.js";
import { compareTexts, type Files } from "./texts.js";

/** The earlier version, and later ones by the verdict that each must get. */
export interface Cases {
  before: string | Files;
  same?: Record<string, Later>;
  changed?: Record<string, Later>;
  unknown?: Record<string, Later>;
}

/** A whole text, or a replacement in the earlier one or, with a third item, in that text. */
type Later = string | Files | [old: string, now: string, within?: string];

function textOf(later: Later, before: Cases["before"]): string | Files {
  if (!Array.isArray(later)) return later;
  const [old, now, within = before as string] = later;
  if (!within.includes(old)) throw new Error(`the case has no ${old}`);
  return within.replace(old, () => now);
}

const summaryOf = ({ differences, not_compared }: Behaviour) =>
  JSON.stringify([differences.map(({ message }) => message), not_compared], null, 1);

/** One test for each later version. */
export function judges(path: string, title: string, cases: Cases) {
  const filesOf = (text: string | Files) => (typeof text === "string" ? { [path]: text } : text);
  for (const verdict of ["same", "changed", "unknown"] as const) {
    for (const [name, later] of Object.entries(cases[verdict] ?? {})) {
      it(`${posix.extname(path)} ${title}: ${name} is ${verdict}`, async () => {
        const behaviour = await compareTexts(filesOf(cases.before), filesOf(textOf(later, cases.before)));
        expect(behaviour.verdict, summaryOf(behaviour)).toBe(verdict);
      });
    }
  }
}
