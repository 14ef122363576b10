import { existsSync, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run } from "./timing.js";

const VERSIONS = ["fallow@3.3.0", "jscpd@5.4.3"];

/** Times a peer; NaN if it is not there. */
export type Peer = (cwd: string, name: "fallow" | "jscpd", ...args: string[]) => number;

/** They are installed outside the project, once. */
export function installPeers(folder = join(tmpdir(), "heal-bench-peers")): Peer {
  const bin = (name: string) => join(folder, "node_modules/.bin", name);
  try {
    mkdirSync(folder, { recursive: true });
    if (!existsSync(bin("fallow")))
      run(folder, ["npm", "install", "--prefix", folder, "--no-audit", "--no-fund", ...VERSIONS]);
    console.log(
      ["fallow", "jscpd"].map((name) => run(folder, [bin(name), "--version"]).stdout.split("\n")[0]).join(", "),
    );
  } catch (error) {
    console.log(`The peers are left out, because they could not be installed: ${error}`);
    return () => NaN;
  }
  return (cwd, name, ...args) => run(cwd, [bin(name), ...args], { passing: [0, 1] }).ms;
}
