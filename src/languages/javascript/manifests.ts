import { parseYaml } from "../../inputs/config.js";
import type { Derivation } from "../../model/project.js";
import type { WorkspaceList } from "../shared/layout.js";
import { listedTexts, reader, tableIn, type Manifest } from "../shared/manifests.js";

function pick(value: unknown, keys: string): Manifest {
  const table = tableIn(value);
  return Object.fromEntries(keys.split(" ").flatMap((key) => (key in table ? [[key, table[key]]] : [])));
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

/** Shared configs that others extend often have any name, in a folder that is named for them. */
const JSON_MANIFEST = /(^|\/)(package|[^/]*[tj]sconfig[^/]*|(tsconfigs?|typescript-config)\/[^/]+)\.json$/;

export const manifestReader = (path: string): Derivation<Manifest> | undefined =>
  path.endsWith(".json") && JSON_MANIFEST.test(path) ? json : undefined;

function inPackageJson(text: string): string[] {
  const { workspaces } = JSON.parse(text) as { workspaces?: Manifest | undefined };
  return listedTexts(workspaces?.packages ?? workspaces);
}

const PLAIN_ITEM = /^ *- +(?:'([^']*)'|"([^"\\]*)"|([\w.][\w./*-]*)) *$/;

/** The usual list, one plain item a line; null for any other way of writing it. */
function plainPackages(text: string): string[] | null {
  const lines = text.split("\n").filter((line) => !/^\s*(#|$)/.test(line));
  const rest = lines.slice(lines.indexOf("packages:") + 1 || lines.length);
  const end = rest.findIndex((line) => /^\w/.test(line));
  const items = rest.slice(0, end < 0 ? undefined : end).map((line) => PLAIN_ITEM.exec(line));
  return items.length > 0 && items.every(Boolean) ? items.map((item) => item!.slice(1).join("")) : null;
}

/** The file also holds pnpm's catalog, which changes often, and loading the YAML parser would slow each such commit. */
function inPnpmYaml(text: string): string[] {
  return plainPackages(text) ?? listedTexts((parseYaml(text) as Manifest | undefined)?.packages);
}

export const workspaceLists: Record<string, WorkspaceList> = {
  "package.json": { manifest: "package.json", read: inPackageJson },
  "pnpm-workspace.yaml": { manifest: "package.json", read: inPnpmYaml },
};
