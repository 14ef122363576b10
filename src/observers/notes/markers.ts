import type { Detector } from "./detector.js";

export const markerComment: Detector = {
  name: "marker_comment",
  kind: "markers",
  what: "A comment line that starts with `TODO`, `FIXME`, `HACK` or `XXX`.",
  why: "Its author left work undone here.",
  remedy: "Do the work, or move it to the issue tracker and delete the comment.",
  reads: "all code",
};
