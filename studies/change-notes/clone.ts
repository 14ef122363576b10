// What the scripts of this study share: git, scratch clones, and the shape of a replay's lines.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import type { Location } from "../../src/model/finding.js";
import { hashText } from "../../src/model/hash.js";

/** A note on a commit or, with the detector `gate`, a finding for which `heal check` fails it. */
export interface Item {
  commit: string;
  id: string;
  detector: string;
  message: string;
  location: Location;
  related: Location[];
  doubtful?: true;
}

export const GATE = "gate";

export const git = (root: string, ...args: string[]): string =>
  execFileSync("git", ["-C", root, "-c", "core.quotePath=false", ...args], { encoding: "utf8", maxBuffer: 2 ** 28 });

/** It stays for the next run from this checkout. */
export function scratchClone(clone: string, purpose: string): string {
  const source = resolve(clone);
  const scratch = join(tmpdir(), `heal-${purpose}`, `${basename(source)}-${hashText(source + import.meta.url)}`);
  if (!existsSync(scratch)) git(source, "clone", "--quiet", "--shared", source, scratch);
  return scratch;
}
