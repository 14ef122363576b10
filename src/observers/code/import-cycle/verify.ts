import type { Attempt, VerifyRules } from "../../../model/attempt.js";
import type { Import } from "../../../model/facts.js";
import { locationsOf } from "../../../model/finding.js";
import type { Code } from "../../../model/versions.js";
import { listed } from "../../../model/words.js";
import { addedImports } from "../splitting.js";

const isRun = ({ outline }: Code, { names }: Import): boolean =>
  outline.lexemes.some(
    ({ text, kind, inType }) => kind === "name" && !inType && names.some(([, local]) => local === text),
  );

async function deferredImports(attempt: Attempt): Promise<string[]> {
  const members = new Set(locationsOf(attempt.finding).map(({ file }) => attempt.change.newPath(file)));
  const places: string[] = [];
  const stillRun = addedImports(attempt, "type").filter(({ file, imported }) => isRun(file, imported));
  for (const { file, imported } of [...addedImports(attempt, "lazy"), ...stillRun]) {
    const targets = await attempt.targetsOf(file, imported);
    if (members.has(file.path) && targets.some((target) => members.has(target)))
      places.push(`${file.path}:${imported.line}`);
  }
  if (places.length === 0) return [];
  return [
    `The import at ${listed(places)} no longer runs on loading, but the code still uses what it names, so the files depend on each other as before. ` +
      "Move what they share into a module that imports neither, or pass the dependency in.",
  ];
}

export const rules: VerifyRules = { moved: deferredImports };
