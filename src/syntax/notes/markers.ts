import { once } from "../../model/collections.js";
import { valuesOf, withoutValues } from "./credentials.js";
import { sighting, type Spotter } from "./rules.js";

// The word must open a line of the comment, so that prose about a TODO list is no marker.
const MARKER =
  /^[\s/*#!@-]*(?:(TODO|FIXME|HACK|XXX)(?![\w.'/-]|\s+(?:list|item)s?\b)|(todo|fixme|Todo|Fixme|hack|Hack)\s?[:(])/;

export const markers: Spotter = (file) => {
  const lines = once(() => file.root.source.split("\n"));
  return file
    .ofTypeLike(/comment$/)
    .filter((comment) => !comment.parent?.isComment)
    .flatMap((comment) =>
      comment.text.split("\n").flatMap((text, at) => {
        if (!MARKER.test(text)) return [];
        // The code before the comment may be all that shows a value in it to be a secret.
        const secrets = valuesOf(lines()[comment.line + at - 1] ?? "");
        const words = withoutValues(text, secrets)
          .slice(0, 2500)
          .replace(/^[\s/*#!@-]+|\*\/\s*$/g, "");
        return [sighting("marker_comment", { line: comment.line + at }, words.trim())];
      }),
    );
};
