import { readdirSync, readFileSync } from "node:fs";
import { analyse } from "../../src/languages/analyse.js";

const FIXTURES = new URL("fixtures/", import.meta.url);

/** The shared programs, by file extension. */
export const PROGRAMS = readdirSync(FIXTURES)
  .filter((name) => name.startsWith("programs."))
  .map((name) => [name.slice("programs.".length), readFileSync(new URL(name, FIXTURES), "utf8")] as const);

export async function analysed(extension: string, text: string) {
  const analysis = await analyse(`file.${extension}`, text);
  if ("skipped" in analysis) throw new Error(`skipped: ${analysis.skipped}`);
  return analysis;
}

/** The facts of a file that must parse without an error. */
export async function factsOf(extension: string, text: string) {
  const { facts } = await analysed(extension, text);
  if (facts.errorLines.length > 0) throw new Error(`syntax errors on lines ${facts.errorLines} of:\n${text}`);
  return facts;
}

const FUNCTION_F: Record<string, (body: string) => string> = {
  ts: (body) => `function f() {\n${body}\n}`,
  tsx: (body) => `function f() {\n${body}\n}`,
  py: (body) => `def f():\n${body.replace(/^/gm, "    ")}`,
  go: (body) => `package p\nfunc f() {\n${body}\n}`,
  rs: (body) => `fn f() {\n${body}\n}`,
  java: (body) => `class A {\nvoid f() {\n${body}\n}\n}`,
  cs: (body) => `class A {\nvoid f() {\n${body}\n}\n}`,
  c: (body) => `void f(void) {\n${body}\n}`,
  cpp: (body) => `void f() {\n${body}\n}`,
  rb: (body) => `def f\n${body}\nend`,
  php: (body) => `<?php\nfunction f() {\n${body}\n}`,
  kt: (body) => `fun f() {\n${body}\n}`,
  scala: (body) => `def f() = {\n${body}\n}`,
};

/** A function with this body, and the functions inside it. */
export async function functionsWith(extension: string, body: string) {
  const { functions } = await factsOf(extension, FUNCTION_F[extension]!(body));
  return functions.filter((unit) => unit.kind !== "top-level");
}

export const times = (amount: number, line: (at: number) => string) =>
  Array.from({ length: amount }, (_, at) => line(at)).join("\n");
