import { Option } from "commander";
import { scanWithRegressions } from "../../change/regressions.js";
import { loadSettings } from "../../inputs/settings.js";
import { WORKTREE } from "../../model/scan.js";
import type { Acceptance } from "../../model/settings.js";
import { safe } from "../../render/text.js";
import { scanTree } from "../../scan/scan.js";
import type { Session } from "../../scan/session.js";
import { accept, withdraw } from "../../views/accept.js";
import { inSession, type CommandDefinition } from "../command.js";
import { print, printJson } from "../output.js";
import { writeTodo } from "../todo.js";

interface Options {
  reason?: string;
  remove?: boolean;
  json?: boolean;
}

async function record(session: Session, id: string, { reason = "", remove }: Options): Promise<Acceptance> {
  const { repository } = session;
  const scan = await scanTree(session, WORKTREE);
  const acceptance = remove ? withdraw(repository, scan, id) : accept(repository, scan, id, reason);
  writeTodo(session, await scanWithRegressions(session, WORKTREE, { settings: loadSettings(repository.root) }));
  return acceptance;
}

function confirmation({ id, file, ceiling }: Acceptance, removed: boolean): string {
  const limits = Object.entries(ceiling).map(([scale, value]) => `${scale} ${value}`);
  const returns = limits.length > 0 ? ` It returns if it grows past ${limits.join(" or ")}.` : "";
  const done = removed ? `${id} in ${file} is no longer accepted.` : `Accepted ${id} in ${file}.${returns}`;
  return `${safe(done)}\nCommit .heal/accepted.json to share that.`;
}

export const command: CommandDefinition = {
  summary: "record a finding that the team will live with; it returns if it grows",
  examples: [
    ['heal accept complexity-3fa9 --reason "mirrors the tax law"', "take it off the queue"],
    ["heal accept complexity-3fa9 --remove", "put it back"],
  ],
  define(self) {
    self
      .argument("<id>", "a finding's id, or the start of it")
      .option("--reason <text>", "why it may stay")
      .addOption(new Option("--remove", "withdraw the acceptance").conflicts("reason"))
      .option("--json", "print JSON")
      .action(async (id: string, options: Options) => {
        const acceptance = await inSession(self, (session) => record(session, id, options));
        if (options.json) printJson({ version: 1, removed: !!options.remove, acceptance });
        else print(confirmation(acceptance, !!options.remove));
      });
  },
};
