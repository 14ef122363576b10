import { folderOf } from "../../model/paths.js";

/** A folder and those above it, nearest first, ending with the root. */
export function ancestorsOf(folder: string): string[] {
  return folder === "" ? [""] : [folder, ...ancestorsOf(folderOf(folder))];
}

export function packageAround(path: string, packages: ReadonlySet<string>): string {
  return ancestorsOf(folderOf(path)).find((folder) => packages.has(folder)) ?? "";
}
