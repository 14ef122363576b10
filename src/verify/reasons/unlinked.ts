import { groupBy } from "../../model/collections.js";
import type { Reach } from "../../model/linking.js";
import { listed } from "../../model/words.js";
import type { Evidence } from "../attempt.js";
import { missingFiles } from "../evidence/missing-files.js";
import { unexportedUses } from "../evidence/unexported.js";
import { unimportedUses } from "../evidence/unimported.js";

/** One message for each pair of files. */
const told = (reaches: Reach[], tell: (place: string, names: string, home: string) => string): string[] =>
  [...groupBy(reaches, ({ file, home }) => `${file.path}\0${home.path}`).values()].map((alike) => {
    const { file, line, home } = alike[0]!;
    return tell(`${file.path}:${line}`, listed([...new Set(alike.map(({ name }) => name))]), home.path);
  });

async function missing({ production, names, change }: Evidence): Promise<string[]> {
  return (await missingFiles(production, names, change.after.project)).map(
    ({ file, imported }) =>
      `${file.path}:${imported.line} imports ${imported.specifier}, and there is no such file. Write it, or correct the import.`,
  );
}

const unimported = ({ production, change }: Evidence): string[] =>
  told(
    unimportedUses(production, change.after.project.paths),
    (place, names, home) => `${place} uses ${names} from ${home} without an import. Add the import.`,
  );

const unexported = async ({ production, names: trees }: Evidence): Promise<string[]> =>
  told(
    await unexportedUses(production, trees),
    (place, names, home) =>
      `${place} takes ${names} from ${home}, which has no such export. Add it, or correct the import.`,
  );

async function languageFaults({ production: { before, after }, names }: Evidence): Promise<string[]> {
  const messages: string[] = [];
  for (const [linking, files] of groupBy(after, ({ outline }) => outline.linking))
    messages.push(...((await linking?.faults?.(before, files, names.after)) ?? []));
  return messages;
}

/** The changed files no longer fit together. */
export async function unlinked(attempt: Evidence): Promise<string[]> {
  const messages: string[] = [];
  for (const fault of [missing, unimported, unexported, languageFaults]) messages.push(...(await fault(attempt)));
  return messages;
}
