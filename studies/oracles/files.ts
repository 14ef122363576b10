import { execFileSync } from "node:child_process";
import { conventionalRole } from "../../src/languages/roles.js";

export const trackedFiles = (root: string) =>
  execFileSync("git", ["-C", root, "ls-files", "-z"], { encoding: "utf8", maxBuffer: 2 ** 28 }).split("\0");

export const productionFiles = (root: string) =>
  trackedFiles(root).filter((file) => conventionalRole(file) === "production");
