import { nameOf } from "../../model/paths.js";
import type { Derivation } from "../../model/project.js";

/** The fields of a manifest that bear on resolution. They are as the file has them, so of any type. */
export type Manifest = Record<string, unknown>;

export const tableIn = (value: unknown): Manifest =>
  typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Manifest) : {};

export const textIn = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

export const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);

export const textsIn = (value: unknown): string[] => listIn(value).filter((item) => typeof item === "string");

/** Deeper than any real manifest, and shallow enough to walk by recursion. */
const MAX_DEPTH = 12;

function shallow(value: unknown, depth = 0): unknown {
  if (typeof value !== "object" || value === null) return textIn(value) ?? null;
  if (depth > MAX_DEPTH) return null;
  if (Array.isArray(value)) return value.map((item) => shallow(item, depth + 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, shallow(item, depth + 1)]));
}

/** A manifest that cannot be read resolves nothing, which shows in the resolution rate. */
export function reader(kind: string, read: (text: string) => Promise<Manifest>): Derivation<Manifest> {
  return { kind, derive: async (text) => tableIn(shallow(await read(text).catch(() => ({})))) };
}

/** Each manifest of one file name that names its package, with that name. */
export function namedManifests(manifests: ReadonlyMap<string, Manifest>, file: string): [path: string, name: string][] {
  return [...manifests].flatMap(([path, { name }]) =>
    typeof name === "string" && nameOf(path) === file ? [[path, name]] : [],
  );
}

export const isNamed = (path: string, name: string): boolean => path.endsWith(name) && nameOf(path) === name;

/** Unlike `textsIn`, nothing of what is not a list. */
export const listedTexts = (value: unknown): string[] => (Array.isArray(value) ? textsIn(value) : []);
