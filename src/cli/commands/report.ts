import { Option } from "commander";
import { resolve } from "node:path";
import { writeAtomically } from "../../inputs/files.js";
import { count } from "../../model/words.js";
import { destinationOf, renderHtml } from "../../render/html/document.js";
import { safe } from "../../render/text.js";
import type { Session } from "../../scan/session.js";
import { overviewOf, type OverviewOptions } from "../../views/overview/index.js";
import { inSession, startFolder, type CommandDefinition } from "../command.js";
import { print, printJson, warn } from "../output.js";

async function writeReport(session: Session, named: string | undefined, options: OverviewOptions): Promise<void> {
  const path = destinationOf(session.repository, named);
  const overview = await overviewOf(session, options);
  writeAtomically(path, renderHtml(overview));
  const { held } = overview.excerpts;
  if (held > 0) warn(`the report holds the source of ${count(held, "finding")}; --no-source leaves it out`);
  print(safe(path));
}

export const command: CommandDefinition = {
  summary: "one HTML file to explore and share: a map of the code, the queue and the trend",
  examples: [
    ["heal report", "write it in the git directory, and print its path"],
    ["heal report --output health.html", "write it to a file of your choice"],
    ["heal report --no-source --title acme/shop", "one to share, with no source code in it"],
  ],
  define(self) {
    self
      .option("-o, --output <file>", "the file to write (default: heal/report.html in the git directory)")
      .option("--title <text>", "what the page calls the repository (default: its folder's name)")
      .option("--no-source", "leave out the source of findings")
      .addOption(new Option("--json", "print the page's data, and write no page").conflicts("output"))
      .action(({ output, json, ...options }: OverviewOptions & { output?: string; json?: boolean }) => {
        const named = output === undefined ? undefined : resolve(startFolder(self), output);
        return inSession(self, async (session) =>
          json ? printJson(await overviewOf(session, options)) : writeReport(session, named, options),
        );
      });
  },
};
