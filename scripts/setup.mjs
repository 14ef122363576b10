// Installs and builds. Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, statSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * Output goes to standard error, so that `npm start -- --json` and `npm pack --json` print only their result.
 * @param {string} command
 * @param {string[]} args
 * @param {boolean} shell
 * @returns {void}
 */
function run(command, args, shell) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], shell });
  if (status !== 0) process.exit(status ?? 2);
}

/**
 * @param {string} path
 * @returns {number} when the file, or anything in the folder, last changed; 0 if it is missing
 */
function changedAt(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(stats.mtimeMs, ...readdirSync(path).map((name) => changedAt(join(path, name))));
}

/**
 * @param {string} path
 * @returns {{ version?: string, devDependencies?: object, packages?: Record<string, { version: string }> }}
 */
function readJson(path) {
  return existsSync(join(root, path)) ? JSON.parse(readFileSync(join(root, path), "utf8")) : {};
}

/** @returns {boolean} */
function needsInstall() {
  const locked = readJson("package-lock.json").packages ?? {};
  const folders = Object.keys(readJson("package.json").devDependencies ?? {}).map((name) => `node_modules/${name}`);
  return folders.some((folder) => readJson(`${folder}/package.json`).version !== locked[folder]?.version);
}

/**
 * `npm install --global <git URL>` prepares its temporary clone with an inner install that is global too. That leaves
 * a link to the clone where heal is about to be unpacked, and the link dangles once npm deletes the clone.
 * @returns {void}
 */
function unlinkTemporaryClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInnerInstall } = process.env;
  if (!prefix || isInnerInstall || !/_cacache[\\/]tmp[\\/]git-clone/.test(root)) return;
  const place = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/heal");
  if (!existsSync(place) || realpathSync(place) !== realpathSync(root)) return;
  unlinkSync(place);
  mkdirSync(place);
}

unlinkTemporaryClone();

if (needsInstall()) {
  // The flags undo what an outer `npm pack --dry-run` or `npm install --global` passes down.
  const flags = ["--ignore-scripts", "--include=dev", "--no-audit", "--no-fund", "--global=false", "--dry-run=false"];
  run("npm", ["ci", ...flags], process.platform === "win32");
}

const sources = ["src", "scripts", "calibration", "package-lock.json"].map((name) => changedAt(join(root, name)));
const ifStale = process.argv.includes("--if-stale");
if (!ifStale || Math.max(...sources) > changedAt(join(root, "dist/heal.cjs"))) {
  run(process.execPath, ["--import", "tsx", "scripts/build.ts", ...(ifStale ? ["--no-types"] : [])], false);
}
