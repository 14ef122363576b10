import type { Rules } from "./detector.js";

export const markers = {
  marker_comment: {
    what: "A comment line that starts with `TODO`, `FIXME`, `HACK` or `XXX`.",
    why: "Its author left work undone here.",
    remedy: "Do the work, or move it to the issue tracker and delete the comment.",
    reads: "all code",
  },
} satisfies Rules;
