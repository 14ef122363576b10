import { stringify } from "smol-toml";
import * as v from "valibot";
import type { Calibration } from "../model/settings.js";
import { FORMAT_VERSION, parseDocument, validate } from "./documents.js";
import { writeInCheckout } from "./files.js";

export const CALIBRATION_FILE = ".heal/calibration.toml";

const LaddersSchema = v.record(
  v.string(),
  v.object({ p75: v.number(), p90: v.number(), p95: v.number(), samples: v.optional(v.number(), 0) }),
);

const CalibrationSchema = v.object({
  version: v.literal(FORMAT_VERSION),
  commit: v.optional(v.string()),
  ladders: LaddersSchema,
  workspaces: v.optional(v.record(v.string(), LaddersSchema), {}),
});

export function parseCalibration(text: string): Calibration {
  const data = parseDocument(CALIBRATION_FILE, text);
  const { commit, ladders, workspaces } = validate(CALIBRATION_FILE, CalibrationSchema, data);
  return { commit: commit ?? null, ladders, workspaces };
}

const HEADER = `# This repository's percentiles, written by heal calibrate. Only heal calibrate --force replaces them.
# A scale with too few samples is left out, and heal's reference ladder stands in for it.
`;

export function writeCalibration(root: string, { commit, ladders, workspaces }: Calibration): void {
  const own = Object.keys(workspaces).length > 0 ? { workspaces } : {};
  const body = stringify({ version: FORMAT_VERSION, ...(commit && { commit }), ladders, ...own });
  writeInCheckout(root, CALIBRATION_FILE, `${HEADER}${body.trimEnd()}\n`);
}
