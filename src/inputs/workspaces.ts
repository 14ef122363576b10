import { parse as parseToml } from "smol-toml";
import { parseYaml } from "./config.js";

type Data = Record<string, unknown> | undefined;

const texts = (value: unknown): string[] =>
  Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];

function inPackageJson(text: string): string[] {
  const { workspaces } = JSON.parse(text) as { workspaces?: Data };
  return texts(workspaces?.packages ?? workspaces);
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
  return plainPackages(text) ?? texts((parseYaml(text) as Data)?.packages);
}

function inCargoToml(text: string): string[] {
  const workspace = parseToml(text).workspace as Data;
  return [...texts(workspace?.members), ...texts(workspace?.exclude).map((folder) => `!${folder}`)];
}

function inGoWork(text: string): string[] {
  const uses = text.replace(/\/\/.*/g, "").matchAll(/^[ \t]*use\b[ \t]*(?:\(([^()]*)\)|(\S+))/gm);
  return [...uses]
    .flatMap(([, block, one]) => (block ?? one!).match(/"[^"\n]*"|`[^`\n]*`|\S+/g) ?? [])
    .map((folder) => folder.replace(/["`]/g, "").replace(/\\+/g, "/"));
}

/** The files at the root that list workspaces, and the manifest that a folder needs in order to be one. */
export const WORKSPACE_LISTS: Record<string, { manifest: string; read: (text: string) => string[] }> = {
  "package.json": { manifest: "package.json", read: inPackageJson },
  "pnpm-workspace.yaml": { manifest: "package.json", read: inPnpmYaml },
  "Cargo.toml": { manifest: "Cargo.toml", read: inCargoToml },
  "go.work": { manifest: "go.mod", read: inGoWork },
};

/** The folder patterns in one of those files; null if it does not parse. */
export function workspacePatterns(text: string, path: string): string[] | null {
  try {
    return WORKSPACE_LISTS[path]!.read(text);
  } catch {
    return null;
  }
}

function segmentMatches(pattern: string, name: string): boolean {
  const [first = "", ...pieces] = pattern.split(/\*+/);
  const last = pieces.pop();
  if (last === undefined) return pattern === name;
  let at = name.startsWith(first) ? first.length : Infinity;
  for (const piece of pieces) at = name.includes(piece, at) ? name.indexOf(piece, at) + piece.length : Infinity;
  return at <= name.length - last.length && name.endsWith(last);
}

/** Follows every reading of `**` at once, so that no pattern takes more than one pass. */
function globMatches(pattern: string, folder: string): boolean {
  const names = folder.split("/");
  let reached = [0];
  for (const step of pattern.split("/").filter((part) => part !== "" && part !== ".")) {
    const first = reached[0] ?? Infinity;
    reached =
      step === "**"
        ? [...names.keys(), names.length].filter((at) => at >= first)
        : reached.filter((at) => at < names.length && segmentMatches(step, names[at]!)).map((at) => at + 1);
  }
  return reached.includes(names.length);
}

/** The folders that match a pattern, and no pattern that starts with "!". */
export function foldersMatching(patterns: readonly string[], folders: Iterable<string>): string[] {
  const matches = (folder: string, negated: boolean): boolean =>
    patterns.some((pattern) => pattern.startsWith("!") === negated && globMatches(pattern.slice(+negated), folder));
  return [...folders].filter((folder) => folder !== "" && matches(folder, false) && !matches(folder, true));
}
