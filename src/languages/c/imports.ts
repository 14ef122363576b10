import { folderOf } from "../../model/paths.js";
import { byEnding, joined, linkTo, type Ecosystem } from "../shared/layout.js";

// The search path is set by a build, so a file is found by the end of its path.

const HEADER = /\.(h|hh|hpp|hxx|h\+\+|inl|ipp|tpp)$/i;

export const ecosystem: Ecosystem = {
  name: "native",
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
