import { nameOf } from "../../model/paths.js";
import type { Derivation } from "../../model/project.js";

/** The fields of a manifest that bear on resolution. They are as the file has them, so of any type. */
export type Manifest = Record<string, unknown>;

export const tableIn = (value: unknown): Manifest =>
  typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Manifest) : {};

export const textIn = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

export const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);

export const textsIn = (value: unknown): string[] => listIn(value).filter((item) => typeof item === "string");

function pick(value: unknown, keys: string): Manifest {
  const table = tableIn(value);
  return Object.fromEntries(keys.split(" ").flatMap((key) => (key in table ? [[key, table[key]]] : [])));
}

/** Deeper than any real manifest, and shallow enough to walk by recursion. */
const MAX_DEPTH = 12;

function shallow(value: unknown, depth = 0): unknown {
  if (typeof value !== "object" || value === null) return textIn(value) ?? null;
  if (depth > MAX_DEPTH) return null;
  if (Array.isArray(value)) return value.map((item) => shallow(item, depth + 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, shallow(item, depth + 1)]));
}

/** A manifest that cannot be read resolves nothing, which shows in the resolution rate. */
function reader(kind: string, read: (text: string) => Promise<Manifest>): Derivation<Manifest> {
  return { kind, derive: async (text) => tableIn(shallow(await read(text).catch(() => ({})))) };
}

/** Most have no comments, and the built-in parser needs no loading. */
async function parseJsonc(text: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    return (await import("jsonc-parser")).parse(text, [], { allowTrailingComma: true });
  }
}

const json = reader("json-manifest", async (text) => {
  const whole = tableIn(await parseJsonc(text));
  return {
    ...pick(whole, "name source module main types exports imports extends references"),
    ...pick(whole.compilerOptions, "baseUrl paths outDir rootDir"),
  };
});

const cargo = reader("cargo-manifest", async (text) => {
  const { parse } = await import("smol-toml");
  const whole = parse(text);
  const library = tableIn(whole.lib);
  return {
    name: library.name ?? tableIn(whole.package).name,
    library: library.path,
    programs: listIn(whole.bin).map((program) => tableIn(program).path),
  };
});

const goMod = reader("go-manifest", async (text) => ({ name: /^[ \t]*module[ \t(\n]+"?([^\s"]+)/m.exec(text)?.[1] }));

/** Shared configs that others extend often have any name, in a folder that is named for them. */
const JSON_MANIFEST = /(^|\/)(package|[^/]*[tj]sconfig[^/]*|(tsconfigs?|typescript-config)\/[^/]+)\.json$/;

const BY_NAME = new Map([
  ["Cargo.toml", cargo],
  ["go.mod", goMod],
]);

/** How to read a file whose content changes resolution; undefined for any other file. */
export function manifestReader(path: string): Derivation<Manifest> | undefined {
  return path.endsWith(".json") && JSON_MANIFEST.test(path) ? json : BY_NAME.get(nameOf(path));
}

/** Each manifest of one file name that names its package, with that name. */
export function namedManifests(manifests: ReadonlyMap<string, Manifest>, file: string): [path: string, name: string][] {
  return [...manifests].flatMap(([path, { name }]) =>
    typeof name === "string" && nameOf(path) === file ? [[path, name]] : [],
  );
}
