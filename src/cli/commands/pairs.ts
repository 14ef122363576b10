import type { Command } from "commander";
import { PAIRS_FILE, readPairs, updatePairs } from "../../inputs/doc-pairs.js";
import type { DocPair } from "../../model/docs.js";
import { WORKTREE } from "../../model/scan.js";
import { count } from "../../model/words.js";
import { safe, table } from "../../render/text.js";
import { loadProject } from "../../scan/project.js";
import type { Session } from "../../scan/session.js";
import { isManual, mergePairs, suggestPairs, type Suggestion } from "../../views/pairs/index.js";
import { inSession, type CommandDefinition } from "../command.js";
import { print, printJson } from "../output.js";

interface Options {
  write?: boolean;
  json?: boolean;
}

type Shown = DocPair & Partial<Pick<Suggestion, "reasons">>;

function rowsOf(pair: Shown): string[] {
  const reasons = isManual(pair) ? pair.srcs.map((src) => ({ src, why: ["manual"] })) : pair.reasons!;
  return [safe(pair.doc), ...table(reasons.map(({ src, why }) => [`  ${safe(src)}`, safe(why.join("; "))]))];
}

function closing(pairs: readonly DocPair[], written: boolean, enabled: boolean): string[] {
  if (pairs.length === 0)
    return [`No doc names a source file or mirrors its path. Write pairs by hand in ${PAIRS_FILE}.`];
  const manual = pairs.filter(isManual).length;
  const tally = `${count(pairs.length - manual, "suggested pair")} and ${manual} manual`;
  if (!written) return ["", `${tally}. heal pairs suggest --write saves them to ${PAIRS_FILE}.`];
  const hint = enabled ? [] : ["They take effect with enabled = true under [features.docs] in the config."];
  return ["", `Wrote ${tally} to ${PAIRS_FILE}. Give an entry "source": "manual" to keep your edits to it.`, ...hint];
}

async function suggest(session: Session, { write = false, json }: Options): Promise<void> {
  const { repository, settings } = session;
  const existing = readPairs(repository.root);
  const suggestions = await suggestPairs(await loadProject(session, WORKTREE));
  const withReasons = (pair: DocPair): Shown =>
    isManual(pair) ? pair : suggestions.find(({ doc }) => doc === pair.doc)!;
  const pairs = mergePairs(existing, suggestions).map(withReasons);
  const written = write && pairs.length + existing.length > 0;
  if (written) updatePairs(repository, (current) => mergePairs(current, suggestions));
  if (json) printJson({ version: 1, written, pairs });
  else print([...pairs.flatMap(rowsOf), ...closing(pairs, written, settings.config.features.docs.enabled)]);
}

export const command: CommandDefinition = {
  summary: "pair docs with the source files that they describe",
  examples: [
    ["heal pairs suggest", "show the pairs that mentions, paths and shared commits point to"],
    ["heal pairs suggest --write", "save them, and keep the manual entries"],
  ],
  define(pairs: Command) {
    pairs
      .command("suggest", { isDefault: true })
      .description(`propose the entries of ${PAIRS_FILE}`)
      .option("--write", "save them; manual entries stay as they are")
      .option("--json", "print JSON")
      .action((options: Options, self: Command) => inSession(self, (session) => suggest(session, options)));
  },
};
