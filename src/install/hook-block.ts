import { withLf } from "./disk.js";
import { template, type GitHook } from "./templates.js";

const BLOCK = /^# >>> heal >>>[^]*?^# <<< heal <<<\r?(?:\n|$)/m;

/** The start of a hook file that heal made, as opposed to one it added its block to. */
export const OWN_HEADER = "#!/bin/sh\n# Made by heal init.\n";

// Older husky hooks source a line that starts the whole file again, so a block above it would run twice.
const PREAMBLE = /^(?:#!.*\r?\n)?(?:\s*\. .*\/husky\.sh"?\r?\n)?/;

export const hasBlock = (script: string): boolean => BLOCK.test(script);

export const withoutBlock = (script: string): string => script.replace(BLOCK, "");

/** The block goes first, where no `exit` or `exec` can skip it. One that is already there keeps its place. */
export function withBlock(script: string, { event }: GitHook): string {
  const block = template("block.sh", { EVENT: event });
  if (hasBlock(script)) return script.replace(BLOCK, (old) => (withLf(old) === block ? old : block));
  const at = script.startsWith(OWN_HEADER) ? OWN_HEADER.length : PREAMBLE.exec(script)![0].length;
  return script.slice(0, at) + block + script.slice(at);
}

/** Whether heal's block, unedited, is the first thing that a script does. */
export function startsWithBlock(script: string, { event }: GitHook): boolean {
  const text = withLf(script).replace(OWN_HEADER, (header, at) => (at === 0 ? "" : header));
  return text.replace(/^#!\/(usr\/)?bin\/(env )?(ba)?sh\n/, "").startsWith(template("block.sh", { EVENT: event }));
}

const SHELL = /^#![ \t]*(?:\S*\/env[ \t]+(?:-S[ \t]+)?)?(?:\S*\/)?(?:ba|da|a|z|k)?sh(?:[ \t].*)?\n/;

/** Whether shell lines can be added at the top. Git runs a file without a shebang with sh. */
export function isPlainShell(script: string): boolean {
  const restartsItself = /^[^#\n]*\bexec\b.*\$\{?0\}?"?(\s|$)/m.test(script);
  if (restartsItself || script.includes("\0")) return false;
  return script.startsWith("#!") ? SHELL.test(script) : true;
}
