import { folderOf } from "../../model/paths.js";
import { foldersAbove, joined, linkTo, Namesakes, type Ecosystem, type Layout } from "../shared/layout.js";

// Languages whose search path is set by a build or at run time. A file is found by the end of its path.

/** Files by their path below each folder that could be on the search path. */
function byEnding({ modules }: Layout, file: RegExp, isRoot: (folder: string) => boolean): Namesakes {
  const endings = new Namesakes();
  for (const path of [...modules.keys()].filter((candidate) => file.test(candidate))) {
    for (const folder of foldersAbove(path).filter(isRoot))
      endings.add(folder === "" ? path : path.slice(folder.length + 1), path);
  }
  return endings;
}

const HEADER = /\.(h|hh|hpp|hxx|h\+\+|inl|ipp|tpp)$/i;

export const native: Ecosystem = {
  name: "native",
  languages: ["c", "cpp"],
  reachesBy: "name",
  resolver(layout) {
    const anywhere = byEnding(layout, HEADER, () => true);
    const published = byEnding(layout, HEADER, (folder) => /(^|\/)inc(lude)?$/.test(folder));
    return (from, imported) => {
      const angled = imported.specifier.startsWith("<");
      const name = imported.specifier.replace(/^<|>$/g, "");
      const beside = joined(folderOf(from), name);
      if (!angled && layout.modules.has(beside)) return linkTo(beside, imported);
      // `<time.h>` is the system's, even where some folder has a time.h.
      const headers = angled && !name.includes("/") ? published : anywhere;
      if (headers.has(name)) return linkTo(headers.nearest(name, from), imported);
      return angled ? [] : null;
    };
  },
};

export const ruby: Ecosystem = {
  name: "ruby",
  languages: ["ruby"],
  cyclesHarm: true,
  reachesBy: "name",
  resolver(layout) {
    const loadable = byEnding(layout, /\.rb$/, (folder) => /(^|\/)(lib|app\/\w+)$/.test(folder));
    return (from, imported) => {
      const name = `${imported.specifier.replace(/\.rb$/, "")}.rb`;
      if (!name.startsWith(".")) return loadable.has(name) ? linkTo(loadable.nearest(name, from), imported) : [];
      const beside = joined(folderOf(from), name);
      return layout.modules.has(beside) ? linkTo(beside, imported) : null;
    };
  },
};
