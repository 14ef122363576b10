import { renderVerdict } from "../../render/verdict.js";
import { verifyFix } from "../../verify/index.js";
import { inSession, type CommandDefinition } from "../command.js";
import { printResult } from "../output.js";

export const command: CommandDefinition = {
  summary: "judge whether a change really fixed a finding",
  examples: [
    ["heal verify complexity-3fa9c2", "the working tree against HEAD, before you commit"],
    ["heal verify complexity-3fa9c2 --base HEAD~1", "a fix that is committed already"],
  ],
  define(verify) {
    verify
      .argument("<id>", "the finding's id before the change, or a unique prefix of it")
      .option("--base <ref>", "the commit that still has the finding (default: HEAD)")
      .option("--json", "print the verdict as JSON")
      .action(async (id: string, options: { base?: string; json?: boolean }) => {
        const verdict = await inSession(verify, (session) => verifyFix(session, id, options));
        printResult(verdict, options.json, renderVerdict);
        if (verdict.verdict === "fail") process.exitCode = 1;
      });
  },
};
