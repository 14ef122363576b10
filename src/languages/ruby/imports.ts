import { folderOf } from "../../model/paths.js";
import { byEnding, joined, linkTo, type Ecosystem } from "../shared/layout.js";

// The search path is set at run time, so a file is found by the end of its path.
export const ecosystem: Ecosystem = {
  name: "ruby",
  packageFile: /Gemfile|.+\.gemspec/,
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
