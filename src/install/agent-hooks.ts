import { isUtf8 } from "node:buffer";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { insideCheckout, isLink, readBytes } from "../inputs/files.js";
import type { Repository } from "../inputs/git/repository.js";
import { HealError } from "../model/error.js";
import { AGENT_HOOKS, agentHooksIn, SETTINGS, withAgentHooks, withoutAgentHooks } from "./claude-settings.js";
import { pruneAbove, readRaw, toRaw, writeRaw } from "./disk.js";
import { recordReceipt, validReceipt } from "./receipts.js";
import { callIn, RUNNER, runnerFault } from "./runner.js";
import { attention, done, fault, type Result } from "./steps.js";

/** The file's exact text, with its mark and line ends; null if there is none. */
function readSettings(root: string): string | null {
  const bytes = readBytes(root, SETTINGS);
  if (bytes === null) return null;
  if ("skipped" in bytes) throw new HealError(`${SETTINGS} is ${bytes.skipped}; heal left it as it is`);
  if (!isUtf8(bytes) || bytes.includes(0)) throw new HealError(`${SETTINGS} is not in UTF-8; heal left it as it is`);
  return bytes.toString();
}

const writeSettings = (root: string, text: string): boolean => writeRaw(insideCheckout(root, SETTINGS), toRaw(text));

const settingsBytes = (root: string): string => readRaw(join(root, SETTINGS)) ?? "";

export function installAgentHooks(repository: Repository): Result[] {
  const before = readSettings(repository.root);
  const after = withAgentHooks(before?.trim() ? before : "{}\n");
  const first = validReceipt(repository, SETTINGS, before);
  // Settings that came with heal's hooks in them, from a teammate, are not a state to go back to.
  const isOriginal = !before?.includes(RUNNER);
  const changed = writeSettings(repository.root, after);
  if (changed && (first || isOriginal)) recordReceipt(repository, SETTINGS, { before, ...first, after });
  return [done(changed, `after an edit, before a stop and at the start, in ${SETTINGS}`)];
}

function originalOf(repository: Repository, text: string): string | null {
  const receipt = validReceipt(repository, SETTINGS, text);
  if (receipt) return receipt.before;
  const rest = withoutAgentHooks(text);
  return rest.trim() === "{}" && !isLink(join(repository.root, SETTINGS)) ? null : rest;
}

export function uninstallAgentHooks(repository: Repository): Result[] {
  const { root } = repository;
  if (!settingsBytes(root).includes(RUNNER)) return [];
  const original = originalOf(repository, readSettings(root)!);
  if (original !== null) writeSettings(root, original);
  else {
    rmSync(join(root, SETTINGS));
    pruneAbove(join(root, SETTINGS), root);
  }
  return [done(true, `taken out of ${SETTINGS}`)];
}

export function checkAgentHooks(repository: Repository): Result[] {
  const bytes = settingsBytes(repository.root);
  if (!AGENT_HOOKS.some(({ event }) => callIn(bytes, event)))
    return [done(false, "none; heal init --agent-hooks adds them")];
  const text = readSettings(repository.root)!;
  const present = agentHooksIn(text);
  const lacking = AGENT_HOOKS.filter((hook) => !present.includes(hook)).map(({ name }) => name);
  const reason = text.includes(RUNNER) ? runnerFault(repository) : null;
  if (reason) return [fault(reason)];
  if (/"disableAllHooks"\s*:\s*true/.test(text)) return [attention(`switched off by disableAllHooks in ${SETTINGS}`)];
  if (lacking.length > 0) return [attention(`none for ${lacking.join(", ")}; run heal init --agent-hooks`)];
  return [done(false, `${present.map(({ name }) => name).join(", ")} in ${SETTINGS}`)];
}
