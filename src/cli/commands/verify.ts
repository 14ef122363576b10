import { renderVerdict } from "../../render/verdict.js";
import { verifyFix, verifyRefactor, type VerifyOptions } from "../../verify/index.js";
import { inSession, type CommandDefinition } from "../command.js";
import { printResult } from "../output.js";

export const command: CommandDefinition = {
  summary: "judge whether a change kept the behaviour, and really fixed a finding",
  examples: [
    ["heal verify", "whether the working tree does what HEAD does"],
    ["heal verify complexity-3fa9c2", "and whether it fixes this finding, before you commit"],
    ["heal verify complexity-3fa9c2 --base HEAD~1", "a fix that is committed already"],
  ],
  define(verify) {
    verify
      .argument("[id]", "the finding's id before the change, or a unique prefix of it")
      .option("--base <ref>", "the commit before the change (default: HEAD)")
      .option("--strict", "also fail if some lines could not be compared")
      .option("--json", "print the verdict as JSON")
      .action(async (id: string | undefined, options: VerifyOptions & { json?: boolean }) => {
        const verdict = await inSession(verify, (session) =>
          id === undefined ? verifyRefactor(session, options) : verifyFix(session, id, options),
        );
        printResult(verdict, options.json, renderVerdict);
        if (verdict.verdict === "fail") process.exitCode = 1;
      });
  },
};
