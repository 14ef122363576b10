import type { Import } from "../../model/facts.js";
import { folderOf, foldersAbove } from "../../model/paths.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { unquoted } from "../../syntax/table.js";
import { joined, Namesakes, packageId, type Ecosystem } from "../shared/layout.js";
import { isNamed, namedManifests, reader } from "../shared/manifests.js";

export const isExported = (name: string): boolean => /^\p{Lu}/u.test(name);

function importOf(spec: SyntaxNode): Import {
  const specifier = unquoted(spec.get("path"));
  const local =
    spec.get("name")?.text ??
    specifier
      .replace(/\/v\d+$/, "")
      .split("/")
      .at(-1)!;
  return { specifier, line: spec.line, kind: "value", names: [["*", local === "." ? "*" : local]] };
}

export const importsOf = (node: SyntaxNode): Import[] =>
  node.collect(({ type }) => type === "import_spec").map(importOf);

const goMod = reader("go-manifest", async (text) => ({ name: /^[ \t]*module[ \t(\n]+"?([^\s"]+)/m.exec(text)?.[1] }));

function inGoWork(text: string): string[] {
  const uses = text.replace(/\/\/.*/g, "").matchAll(/^[ \t]*use\b[ \t]*(?:\(([^()]*)\)|(\S+))/gm);
  return [...uses]
    .flatMap(([, block, one]) => (block ?? one!).match(/"[^"\n]*"|`[^`\n]*`|\S+/g) ?? [])
    .map((folder) => folder.replace(/["`]/g, "").replace(/\\+/g, "/"));
}

export const ecosystem: Ecosystem = {
  name: "go",
  manifestReader: (path) => (isNamed(path, "go.mod") ? goMod : undefined),
  packageFile: /go\.mod/,
  workspaceLists: { "go.work": { manifest: "go.mod", read: inGoWork } },
  importsWholePackages: true,
  packageOf: ({ path }) => folderOf(path),
  resolver({ manifests }) {
    const modules = new Namesakes();
    for (const [path, name] of namedManifests(manifests, "go.mod")) modules.add(name, path);
    return (from, { specifier, names }) => {
      const module = [specifier, ...foldersAbove(specifier)].find((prefix) => modules.has(prefix));
      if (module === undefined) return [];
      const manifest = modules.nearest(module, from);
      if (manifest === undefined) return null;
      return [{ target: packageId("go", joined(folderOf(manifest), specifier.slice(module.length))), names }];
    };
  },
};
