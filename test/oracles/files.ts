import { execFileSync } from "node:child_process";
import { conventionalRole } from "../../src/syntax/conventions.js";

export const productionFiles = (root: string) =>
  execFileSync("git", ["-C", root, "ls-files", "-z"], { encoding: "utf8", maxBuffer: 2 ** 28 })
    .split("\0")
    .filter((file) => conventionalRole(file) === "production");
