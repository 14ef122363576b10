import type { DocLink } from "../../model/docs.js";
import { folderOf, nameOf } from "../../model/paths.js";
import { markupOf } from "../../syntax/docs/read.js";
import type { Atlas } from "./atlas.js";
import { joined } from "./sites/site.js";

/** The files that a link leads to; "unknown" where the tree cannot tell. No files means that it is broken. */
export type Destination = string[] | "unknown";

export interface Address {
  path: string;
  anchor: string;
}

export const INDEX = /^(?:readme|index)\./i;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function addressOf({ kind, target }: DocLink): Address {
  if (kind !== "address" && kind !== "remote") return { path: target, anchor: "" };
  const [, path, anchor = ""] = /^([^?#]*)[^#]*(?:#([^]*))?$/.exec(target)!;
  return { path: decoded(path!), anchor: decoded(anchor) };
}

/** Where a path leads when it is read as a file's, as GitHub reads it. */
export const fileAt = (page: string, path: string): string => joined(path.startsWith("/") ? "" : folderOf(page), path);

/** A folder stands for the page that is shown in it, or else for those that are listed. */
function shownAt(atlas: Atlas, path: string): string[] {
  const docs = atlas.childrenOf(path).filter(markupOf);
  const shown = docs.filter((doc) => INDEX.test(nameOf(doc)));
  return shown.length > 0 ? shown : [path, ...docs];
}

export function findFile(atlas: Atlas, candidates: readonly string[]): Destination {
  const found = candidates.find((path) => atlas.has(path));
  if (found !== undefined) return shownAt(atlas, found);
  return candidates.some((path) => atlas.isHidden(path)) ? "unknown" : [];
}

export const isBroken = (destination: Destination): boolean => destination.length === 0;
