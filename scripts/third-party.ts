import type { Metafile } from "esbuild";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { LANGUAGES } from "../src/languages/index.js";

interface Manifest {
  name: string;
  version: string;
  license?: string;
  devDependencies: Record<string, string>;
}

const manifestOf = (folder: string): Manifest => JSON.parse(readFileSync(`${folder}/package.json`, "utf8")) as Manifest;

/** Copies the parser runtime and each language's grammars into dist/, and returns the folders they came from. */
export function copyGrammars(): string[] {
  const names = Object.keys(manifestOf(".").devDependencies).filter((name) => name.includes("tree-sitter"));
  const folders = names.map((name) => `node_modules/${name}`);
  const grammars = LANGUAGES.flatMap((language) => Object.values(language.grammars));
  const wanted = new Set(["web-tree-sitter.wasm", ...grammars.map((name) => `tree-sitter-${name}.wasm`)]);
  for (const folder of folders) {
    const files = readdirSync(folder).filter((name) => wanted.has(name));
    for (const file of files) copyFileSync(`${folder}/${file}`, `dist/grammars/${file}`);
  }
  return folders;
}

function notice(folder: string): string {
  const { name, version, license } = manifestOf(folder);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version}\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : `Licence: ${license}`}`;
}

export function writeLicences(metafiles: Metafile[], copied: string[]): void {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const bundled = inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  const notices = new Set([...new Set([...bundled, ...copied])].map(notice));
  writeFileSync("dist/THIRD-PARTY-LICENCES.txt", [...notices].sort().join(`\n${"-".repeat(80)}\n`));
}
