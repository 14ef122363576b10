import { folderOf } from "../../model/paths.js";
import { foldersAbove, joined, Namesakes, packageId, type Ecosystem } from "../shared/layout.js";
import { namedManifests } from "../shared/manifests.js";

export const go: Ecosystem = {
  name: "go",
  languages: ["go"],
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
