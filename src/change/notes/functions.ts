// What the notes on functions share: finding one by its name or its body, and where it stands.
import { namesPlatform } from "../../languages/shared/idioms.js";
import { packageFolders } from "../../languages/workspaces.js";
import type { Change } from "../../model/change.js";
import type { FunctionFacts } from "../../model/facts.js";
import { isIndexed } from "../../model/normal-form.js";
import { packageAround } from "../../model/paths.js";
import { perProject, type CodeFile, type Project } from "../../model/project.js";

export interface Defined {
  file: CodeFile;
  unit: FunctionFacts;
}

export interface Indexed extends Defined {
  name: number;
  fingerprint: number;
}

/** The named functions whose name's key or fingerprint is one of these. Only their files' facts are read. */
export function functionsWith({ code }: Project, keys: ReadonlySet<number>): Indexed[] {
  const found: Indexed[] = [];
  for (const file of keys.size > 0 ? code : []) {
    const { named } = file.digest;
    let units: FunctionFacts[] | undefined;
    for (let at = 0; at < named.length; at += 2) {
      if (!keys.has(named[at]!) && !keys.has(named[at + 1]!)) continue;
      units ??= file.facts().functions.filter(isIndexed);
      found.push({ file, unit: units[at / 2]!, name: named[at]!, fingerprint: named[at + 1]! });
    }
  }
  return found;
}

/** The named functions that come from no earlier one. */
export const addedFunctions = ({ functions, after }: Change): Defined[] =>
  functions()
    .added.filter(({ unit }) => isIndexed(unit))
    .map(({ file, unit }) => ({ file: after.project.codeFile(file.path)!, unit }));

export const signatureOf = ({ file, unit }: Defined): Int32Array =>
  file.tokens().hashes.subarray(unit.tokens[0], unit.bodyStart);

/** What a type of a file extends or implements. */
export const basesOf = (file: CodeFile, type: string | null): string[] =>
  file.facts().classes.find(({ name }) => name === type)?.bases ?? [];

/** Each platform's file defines the same functions, and no build has two of them. */
export const areVariants = (a: Defined, b: Defined): boolean =>
  a.file !== b.file && namesPlatform(a.file.path) && namesPlatform(b.file.path);

const packagesOf = perProject(({ paths, workspaces }) => packageFolders(paths, workspaces));

/** The folder of what is built and shipped as one. */
export const homeOf = (project: Project, path: string): string => packageAround(path, packagesOf(project));
